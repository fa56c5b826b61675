package sulcus.linalg;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import sulcus.core.Monitor;

/**
 * A square matrix, factored once in single precision for any number of solutions. That halves the
 * time and the memory, and leaves a relative error of about 1e-7 times the condition number. Any
 * thread may solve.
 */
public final class Lu {
  private final Backend backend;
  private final float[][] factors;
  private final int[] pivots;

  Lu(Backend backend, float[][] rows, Monitor monitor) {
    if (Arrays.stream(rows).anyMatch(row -> row.length != rows.length)) {
      throw new IllegalArgumentException("The matrix is not square");
    }
    this.backend = backend;
    factors = rows;
    pivots = backend.factor(rows, monitor);
    Backends.count(operations(rows.length));
  }

  private Lu(Backend backend, float[][] factors, int[] pivots) {
    this.backend = backend;
    this.factors = factors;
    this.pivots = pivots;
  }

  private static double operations(int size) {
    return Math.pow(size, 3) * 2 / 3;
  }

  /**
   * Takes over the rows, and overwrites them. Throws {@link ArithmeticException} if they are
   * singular.
   */
  public static Lu of(float[][] rows, Monitor monitor) {
    return new Lu(Backends.forWork(operations(rows.length)), rows, monitor);
  }

  /** The classes that factor a matrix of this size; each library has a layout of its own. */
  public static List<Class<?>> code(int size) {
    return List.of(
        Lu.class,
        Backends.forWork(operations(size)) instanceof EjmlBackend
            ? Elimination.class
            : NativeElimination.class);
  }

  /** The size of the factors, in memory or in a file. */
  public static long bytes(int size) {
    return (long) Float.BYTES * size * (size + 2);
  }

  /** Writes the factors, with a checksum. */
  public void write(FileChannel file) throws IOException {
    ByteBuffer row =
        ByteBuffer.allocate(Float.BYTES * pivots.length).order(ByteOrder.LITTLE_ENDIAN);
    CRC32C sum = new CRC32C();
    for (int i = 0; i < pivots.length + 2; i++) {
      if (i < pivots.length) {
        row.clear().asFloatBuffer().put(factors[i]);
      } else if (i == pivots.length) {
        row.clear().asIntBuffer().put(pivots);
      } else {
        row.clear().putInt(0, (int) sum.getValue());
      }
      sum.update(row.array());
      while (row.hasRemaining()) {
        file.write(row);
      }
    }
  }

  /** Reads what {@link #write} wrote with the same {@link #code}, or throws if that is damaged. */
  public static Lu read(FileChannel file, int size) throws IOException {
    ByteBuffer row = ByteBuffer.allocate(Float.BYTES * size).order(ByteOrder.LITTLE_ENDIAN);
    CRC32C sum = new CRC32C();
    float[][] factors = new float[size][size];
    int[] pivots = new int[size];
    for (int i = 0; i <= size; i++) {
      sum.update(fill(row, file).array());
      if (i < size) {
        row.asFloatBuffer().get(factors[i]);
      } else {
        row.asIntBuffer().get(pivots);
      }
    }
    if (fill(row, file).getInt() != (int) sum.getValue()) {
      throw new IOException("The checksum is wrong");
    }
    return new Lu(Backends.forWork(operations(size)), factors, pivots);
  }

  private static ByteBuffer fill(ByteBuffer buffer, FileChannel file) throws IOException {
    for (buffer.clear(); buffer.hasRemaining(); ) {
      if (file.read(buffer) < 0) {
        throw new IOException("The file ends early");
      }
    }
    return buffer.flip();
  }

  /** C A⁻¹. */
  public Matrix divide(Matrix c) {
    int size = factors.length;
    if (c.columns() != size) {
      throw new IllegalArgumentException("Shapes do not fit: " + c + " and " + size + " unknowns");
    }
    float[][] rows = new float[c.rows()][size];
    double[] scales = new double[c.rows()];
    for (int i = 0; i < rows.length; i++) {
      double[] row = c.row(i);
      // SI values can lie outside the range of a float.
      scales[i] = Double.MIN_NORMAL;
      for (double value : row) {
        scales[i] = Math.max(scales[i], Math.abs(value));
      }
      for (int j = 0; j < size; j++) {
        rows[i][j] = (float) (row[j] / scales[i]);
      }
    }
    if (rows.length > 0) {
      backend.substitute(factors, pivots, rows);
      Backends.count(2.0 * size * size * rows.length);
    }
    return Matrix.of(rows.length, size, (i, j) -> rows[i][j] * scales[i]);
  }
}
