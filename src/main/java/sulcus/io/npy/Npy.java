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
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.io.Formats;
import sulcus.linalg.Matrix;

/** Matrices as {@code .npy} files. */
public final class Npy {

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
          (NpyArray.MAGIC + "\1\0" + (char) header.length() + "\0" + header)
              .getBytes(StandardCharsets.ISO_8859_1));

      ByteBuffer bytes = ByteBuffer.allocate(8 * NpyArray.CHUNK).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < parts; i++) {
        double[] data = part.apply(i).data();
        for (int from = 0; from < data.length; from += NpyArray.CHUNK) {
          int count = Math.min(NpyArray.CHUNK, data.length - from);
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
    return Formats.guarded(path, "NumPy", () -> NpyArray.open(path).matrix());
  }
}
