package sulcus.linalg;

import java.util.Arrays;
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
  }

  /**
   * Takes over the rows, and overwrites them. Throws {@link ArithmeticException} if they are
   * singular.
   */
  public static Lu of(float[][] rows, Monitor monitor) {
    return new Lu(Backends.forWork(Math.pow(rows.length, 3) * 2 / 3), rows, monitor);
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
    }
    return Matrix.of(rows.length, size, (i, j) -> rows[i][j] * scales[i]);
  }
}
