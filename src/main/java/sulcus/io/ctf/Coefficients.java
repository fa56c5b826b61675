package sulcus.io.ctf;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sulcus.core.InputException;
import sulcus.io.BinaryFile;
import sulcus.io.internal.FixedText;
import sulcus.linalg.Matrix;
import sulcus.signal.Compensation;

/** The weights of the reference sensors, which end a header. */
final class Coefficients {
  private static final int RECORD_BYTES = 1992;
  private static final int MOST_REFERENCES = 50;
  private static final int LABEL_BYTES = 31;
  private static final int FIRST_LABEL = 42;
  private static final int FIRST_WEIGHT = FIRST_LABEL + MOST_REFERENCES * LABEL_BYTES;

  private Coefficients() {}

  /** For samples in tesla; the file's weights are for the stored numbers. */
  static List<Compensation> read(BinaryFile file, long at, List<String> names, double[] scales) {
    int count = Short.toUnsignedInt(file.read(at, 2).getShort());
    ByteBuffer records = file.read(at + 2, count * RECORD_BYTES);
    Map<String, Integer> rows = new HashMap<>();
    names.forEach(name -> rows.put(name, rows.size()));
    Map<Integer, Map<Integer, Map<Integer, Double>>> kinds = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      ByteBuffer record = records.slice(i * RECORD_BYTES, RECORD_BYTES);
      Integer row = rows.get(FixedText.at(record, 0, 32));
      if (row == null) {
        continue;
      }
      Map<Integer, Double> weights = new LinkedHashMap<>();
      for (int k = 0; k < Math.min(MOST_REFERENCES, record.getShort(40)); k++) {
        Integer reference =
            rows.get(FixedText.at(record, FIRST_LABEL + k * LABEL_BYTES, LABEL_BYTES));
        if (reference != null) {
          weights.put(
              reference, record.getDouble(FIRST_WEIGHT + 8 * k) * scales[row] / scales[reference]);
        }
      }
      if (!weights.isEmpty()) {
        kinds.computeIfAbsent(record.getInt(32), kind -> new TreeMap<>()).put(row, weights);
      }
    }
    return kinds.entrySet().stream()
        .map(kind -> table(file.path(), grade(kind.getKey()), kind.getValue(), names))
        .toList();
  }

  /** The letters G1BR to G3BR are the three grades; any other kind keeps its code, as in FIF. */
  private static int grade(int code) {
    return (code & 0xfffcffff) == 0x47304252 ? (code >> 16) & 3 : code;
  }

  private static Compensation table(
      Path path, int grade, Map<Integer, Map<Integer, Double>> byRow, List<String> names) {
    List<Map<Integer, Double>> weights = List.copyOf(byRow.values());
    List<Integer> references =
        weights.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    if (references.size() > 2 * MOST_REFERENCES) {
      throw InputException.in(
          path, "its compensation has more references than any system. Copy it again.");
    }
    return new Compensation(
        grade,
        byRow.keySet().stream().map(names::get).toList(),
        references.stream().map(names::get).toList(),
        Matrix.of(
            weights.size(),
            references.size(),
            (r, k) -> weights.get(r).getOrDefault(references.get(k), 0.0)));
  }
}
