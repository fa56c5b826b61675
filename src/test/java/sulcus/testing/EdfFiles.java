package sulcus.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Writes small EDF and BDF files of one record, straight from the format's definition. */
public final class EdfFiles {
  /** {@code ranges} are the physical and then the digital limits. */
  public record Signal(String label, String unit, List<Number> ranges, int[] digital) {
    public static Signal plain(String label, String unit, int... digital) {
      return new Signal(label, unit, List.of(-32768, 32767, -32768, 32767), digital);
    }

    /** Noise of 10 units. */
    public static Signal noise(String label, String unit, int count) {
      return plain(
          label,
          unit,
          Arrays.stream(Fixtures.noise(1, count, label.hashCode()).data())
              .mapToInt(v -> (int) Math.round(10 * v))
              .toArray());
    }
  }

  private EdfFiles() {}

  /** At 100 Hz. */
  public static Path write(Path file, Signal... signals) throws IOException {
    boolean wide = file.toString().endsWith(".bdf");
    StringBuilder header =
        new StringBuilder(
            field(wide ? "\u00ffBIOSEMI" : "0", 168)
                + "01.01.0000.00.00"
                + field(256 * (signals.length + 1), 8)
                + field(wide ? "24BIT" : "", 44)
                + field(1, 8)
                + field(signals[0].digital().length / 100, 8)
                + field(signals.length, 4));
    List<Function<Signal, String>> fields =
        List.of(
            s -> field(s.label(), 16),
            s -> field("", 80),
            s -> field(s.unit(), 8),
            s -> field(s.ranges().get(0), 8),
            s -> field(s.ranges().get(1), 8),
            s -> field(s.ranges().get(2), 8),
            s -> field(s.ranges().get(3), 8),
            s -> field("", 80),
            s -> field(s.digital().length, 8),
            s -> field("", 32));
    fields.forEach(
        text -> Arrays.stream(signals).forEach(signal -> header.append(text.apply(signal))));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(header.toString().getBytes(StandardCharsets.ISO_8859_1));
    for (Signal signal : signals) {
      for (int value : signal.digital()) {
        for (int shift = 0; shift < (wide ? 24 : 16); shift += 8) {
          bytes.write(value >> shift);
        }
      }
    }
    return Files.write(file, bytes.toByteArray());
  }

  private static String field(Object value, int width) {
    return String.format(Locale.ROOT, "%-" + width + "s", value);
  }
}
