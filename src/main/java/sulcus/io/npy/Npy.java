package sulcus.io.npy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Parallel;
import sulcus.io.BinaryFile;
import sulcus.io.Formats;
import sulcus.io.NumberType;
import sulcus.linalg.Matrix;

/** Matrices as {@code .npy} files. */
public final class Npy {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int CHUNK = 1 << 16;
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\((\\d+),\\s*(\\d*),?\\s*\\)");
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>])f([48])'");

  private Npy() {}

  /** Writes little-endian float64, by rows. */
  public static void write(Path file, Matrix matrix) {
    write(file, List.of(matrix.rows(), matrix.columns()), 1, part -> matrix);
  }

  /** Writes an array of one dimension. */
  public static void write(Path file, double[] vector) {
    write(file, List.of(vector.length), 1, part -> Matrix.wrap(1, vector.length, vector));
  }

  /** Writes an array of any shape from parts that are made one at a time. */
  public static void write(Path file, List<Integer> sizes, int parts, IntFunction<Matrix> part) {
    String shape =
        sizes.stream().map(String::valueOf).collect(Collectors.joining(", "))
            + (sizes.size() == 1 ? "," : "");
    String text = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
    String header = text + " ".repeat(63 - (10 + text.length()) % 64) + "\n";
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(
          (MAGIC + "\1\0" + (char) header.length() + "\0" + header)
              .getBytes(StandardCharsets.ISO_8859_1));

      ByteBuffer bytes = ByteBuffer.allocate(8 * CHUNK).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < parts; i++) {
        double[] data = part.apply(i).data();
        for (int from = 0; from < data.length; from += CHUNK) {
          int count = Math.min(CHUNK, data.length - from);
          bytes.asDoubleBuffer().put(data, from, count);
          out.write(bytes.array(), 0, 8 * count);
        }
      }
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  /** Reads floating-point values of one or two dimensions; a vector becomes a column. */
  public static Matrix read(Path path) {
    return Formats.guarded(
        path,
        "NumPy",
        () -> {
          BinaryFile file = BinaryFile.of(path);
          ByteBuffer start = file.readLittleEndian(0, 12);
          int offset = start.get(6) == 1 ? 10 : 12;
          int length = offset == 10 ? Short.toUnsignedInt(start.getShort(8)) : start.getInt(8);
          String header =
              new String(file.read(0, offset + length).array(), StandardCharsets.ISO_8859_1);
          Matcher shape = SHAPE.matcher(header);
          Matcher type = TYPE.matcher(header);
          if (!header.startsWith(MAGIC) || !shape.find() || !type.find()) {
            throw InputException.in(
                path,
                "this is not a NumPy matrix of floating-point numbers. Make the result again.");
          }
          int rows = Integer.parseInt(shape.group(1));
          int columns = shape.group(2).isEmpty() ? 1 : Integer.parseInt(shape.group(2));
          NumberType numbers = type.group(2).equals("4") ? NumberType.FLOAT32 : NumberType.FLOAT64;
          file.require(header.length(), Math.multiplyExact((long) rows * columns, numbers.bytes()));
          Memory.require((double) Double.BYTES * rows * columns, "Reading it", "");
          double[] data = Matrix.zeros(rows, columns).data();
          ByteOrder order =
              type.group(1).equals("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
          Parallel.ranges(
              data.length,
              CHUNK,
              (from, to) -> {
                ByteBuffer bytes =
                    file.read(
                            header.length() + (long) from * numbers.bytes(),
                            (to - from) * numbers.bytes())
                        .order(order);
                if (numbers == NumberType.FLOAT64) {
                  bytes.asDoubleBuffer().get(0, data, from, to - from);
                } else {
                  System.arraycopy(numbers.getAll(bytes, to - from), 0, data, from, to - from);
                }
              });
          return header.contains("'fortran_order': True")
              ? Matrix.wrap(columns, rows, data).transpose()
              : Matrix.wrap(rows, columns, data);
        });
  }
}
