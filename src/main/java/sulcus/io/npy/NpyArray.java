package sulcus.io.npy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.Formats;
import sulcus.io.NumberType;
import sulcus.linalg.Matrix;

/**
 * An {@code .npy} file of floating-point numbers, whose rows are read as they are asked for. A row
 * holds all entries of one first index.
 */
public final class NpyArray {
  static final String MAGIC = "\u0093NUMPY";
  static final int CHUNK = 1 << 16;
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\((\\d+,[\\d,\\s]*)\\)");
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>])f([48])'");

  private final BinaryFile file;
  private final FileTime written;
  private final List<Integer> shape;
  private final int width;
  private final int start;
  private final NumberType numbers;
  private final ByteOrder order;
  private final boolean byColumns;

  private NpyArray(Path path) throws IOException {
    file = BinaryFile.of(path);
    written = Files.getLastModifiedTime(path);
    ByteBuffer first = file.readLittleEndian(0, 12);
    start = first.get(6) == 1 ? 10 + Short.toUnsignedInt(first.getShort(8)) : 12 + first.getInt(8);
    String header = new String(file.read(0, start).array(), StandardCharsets.ISO_8859_1);
    Matcher sizes = SHAPE.matcher(header);
    Matcher type = TYPE.matcher(header);
    if (!header.startsWith(MAGIC) || !sizes.find() || !type.find()) {
      throw notAMatrix();
    }
    shape = Text.split(sizes.group(1), ",").stream().map(Integer::valueOf).toList();
    width = shape.stream().skip(1).reduce(1, Math::multiplyExact);
    numbers = type.group(2).equals("4") ? NumberType.FLOAT32 : NumberType.FLOAT64;
    order = type.group(1).equals("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    byColumns = header.contains("'fortran_order': True");
    if (byColumns && shape.size() > 2) {
      throw notAMatrix();
    }
    file.require(start, Math.multiplyExact((long) shape.get(0) * width, numbers.bytes()));
  }

  private InputException notAMatrix() {
    return InputException.in(
        file.path(),
        "this is not a NumPy matrix of floating-point numbers. Make the result again.");
  }

  public static NpyArray open(Path path) {
    return Formats.guarded(path, "NumPy", () -> new NpyArray(path));
  }

  public List<Integer> shape() {
    return shape;
  }

  /** All of a matrix; a vector becomes a column. */
  Matrix matrix() {
    if (shape.size() > 2) {
      throw notAMatrix();
    }
    Memory.require((double) Double.BYTES * shape.get(0) * width, "Reading it", "");
    Matrix stored =
        byColumns ? Matrix.zeros(width, shape.get(0)) : Matrix.zeros(shape.get(0), width);
    Parallel.ranges(
        stored.data().length, CHUNK, (from, to) -> read(from, stored.data(), from, to - from));
    return byColumns ? stored.transpose() : stored;
  }

  /** Refuses a file that has been replaced since it was opened. */
  public Matrix rows(int... rows) {
    return Formats.guarded(
        file.path(),
        "NumPy",
        () -> {
          if (!Files.getLastModifiedTime(file.path()).equals(written)) {
            throw InputException.in(
                file.path(), "it has been replaced since it was opened. Open the result again.");
          }
          if (byColumns) {
            return matrix().selectRows(rows);
          }
          Matrix values = Matrix.zeros(rows.length, width);
          for (int from = 0, to = 1; from < rows.length; from = to++) {
            while (to < rows.length
                && rows[to] == rows[to - 1] + 1
                && (long) (to - from) * width < CHUNK) {
              to++;
            }
            read((long) rows[from] * width, values.data(), from * width, (to - from) * width);
          }
          return values;
        });
  }

  private void read(long entry, double[] into, int at, int count) {
    ByteBuffer bytes =
        file.read(start + entry * numbers.bytes(), Math.multiplyExact(count, numbers.bytes()))
            .order(order);
    if (numbers == NumberType.FLOAT64) {
      bytes.asDoubleBuffer().get(0, into, at, count);
    } else {
      System.arraycopy(numbers.getAll(bytes, count), 0, into, at, count);
    }
  }
}
