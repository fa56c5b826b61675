package sulcus.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import sulcus.core.Parallel;
import sulcus.linalg.internal.Vectors;

/**
 * A dense matrix of doubles, stored by rows. Only {@link #set}, {@link #add}, {@link #multiplyRows}
 * and writes to {@link #data} change it; every other method returns a new matrix.
 */
public final class Matrix {
  /** An entry as a function of its place. */
  @FunctionalInterface
  public interface Entries {
    double at(int row, int column);
  }

  /** The entries that one thread takes at a time. */
  private static final int SHARE = 1 << 17;

  /** A transposition reads this many rows side by side. */
  private static final int BAND = 16;

  private final int rows;
  private final int columns;
  private final double[] data;

  private Matrix(int rows, int columns, double[] data) {
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  public static Matrix zeros(int rows, int columns) {
    if ((long) rows * columns > Integer.MAX_VALUE - 8) {
      throw new OutOfMemoryError(rows + " x " + columns + " matrix");
    }
    return new Matrix(rows, columns, new double[rows * columns]);
  }

  /** Wraps the array, which is not copied. */
  public static Matrix wrap(int rows, int columns, double... data) {
    if ((long) rows * columns != data.length) {
      throw new IllegalArgumentException(data.length + " values for " + rows + " x " + columns);
    }
    return new Matrix(rows, columns, data);
  }

  public static Matrix of(int rows, int columns, Entries entries) {
    Matrix matrix = zeros(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        matrix.data[i * columns + j] = entries.at(i, j);
      }
    }
    return matrix;
  }

  public static Matrix identity(int size) {
    return of(size, size, (i, j) -> i == j ? 1 : 0);
  }

  public static Matrix diagonalOf(double[] values) {
    return of(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** The storage itself, row after row, for tight loops. */
  public double[] data() {
    return data;
  }

  public double get(int row, int column) {
    return data[row * columns + column];
  }

  public void set(int row, int column, double value) {
    data[row * columns + column] = value;
  }

  /** Copies a block in, with its first entry at the given place. */
  public void set(int row, int column, Matrix block) {
    for (int i = 0; i < block.rows; i++) {
      System.arraycopy(
          block.data, i * block.columns, data, (row + i) * columns + column, block.columns);
    }
  }

  /** Adds {@code factor} times the other matrix to this one. */
  public void add(double factor, Matrix other) {
    require(rows == other.rows && columns == other.columns, other);
    for (int i = 0; i < data.length; i++) {
      data[i] += factor * other.data[i];
    }
  }

  public double[] row(int row) {
    return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
  }

  public double[] column(int column) {
    return IntStream.range(0, rows).mapToDouble(i -> get(i, column)).toArray();
  }

  public double[] diagonal() {
    return IntStream.range(0, rows).mapToDouble(i -> get(i, i)).toArray();
  }

  public Matrix copy() {
    return new Matrix(rows, columns, data.clone());
  }

  public Matrix selectRows(int... indices) {
    Matrix result = zeros(indices.length, columns);
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(data, indices[i] * columns, result.data, i * columns, columns);
    }
    return result;
  }

  public Matrix selectColumns(int... indices) {
    Matrix result = zeros(rows, indices.length);
    eachRow(
        i -> {
          for (int j = 0; j < indices.length; j++) {
            result.data[i * indices.length + j] = data[i * columns + indices[j]];
          }
        });
    return result;
  }

  /** Large matrices are gone through on all cores. */
  private void eachRow(IntConsumer pass) {
    Parallel.ranges(
        rows,
        Math.max(1, SHARE / Math.max(1, columns)),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            pass.accept(i);
          }
        });
  }

  /** The same rows and columns of a square matrix. */
  public Matrix select(int... indices) {
    return selectRows(indices).selectColumns(indices);
  }

  /** The columns from {@code from} up to, but without, {@code to}. */
  public Matrix columnRange(int from, int to) {
    Objects.checkFromToIndex(from, to, columns);
    Matrix result = zeros(rows, to - from);
    for (int i = 0; i < rows; i++) {
      System.arraycopy(data, i * columns + from, result.data, i * (to - from), to - from);
    }
    return result;
  }

  public Matrix transpose() {
    Matrix result = zeros(columns, rows);
    double[] out = result.data;
    Parallel.ranges(
        columns,
        Math.max(BAND, SHARE / Math.max(1, rows)),
        (from, to) -> {
          for (int top = 0; top < rows; top += BAND) {
            int bottom = Math.min(rows, top + BAND);
            for (int j = from; j < to; j++) {
              for (int i = top; i < bottom; i++) {
                out[j * rows + i] = data[i * columns + j];
              }
            }
          }
        });
    return result;
  }

  public Matrix map(DoubleUnaryOperator function) {
    Matrix result = zeros(rows, columns);
    Arrays.setAll(result.data, i -> function.applyAsDouble(data[i]));
    return result;
  }

  public Matrix plus(Matrix other) {
    Matrix sum = copy();
    sum.add(1, other);
    return sum;
  }

  public Matrix minus(Matrix other) {
    Matrix difference = copy();
    difference.add(-1, other);
    return difference;
  }

  public Matrix times(double factor) {
    Matrix result = zeros(rows, columns);
    for (int i = 0; i < data.length; i++) {
      result.data[i] = data[i] * factor;
    }
    return result;
  }

  /** A B. */
  public Matrix times(Matrix other) {
    require(columns == other.rows, other);
    return Backends.product(this, false, other, false);
  }

  /** A x. */
  public double[] times(double[] vector) {
    return times(wrap(vector.length, 1, vector)).data;
  }

  /** A Bᵀ. */
  public Matrix timesTransposed(Matrix other) {
    require(columns == other.columns, other);
    return Backends.product(this, false, other, true);
  }

  /** Aᵀ B. */
  public Matrix transposedTimes(Matrix other) {
    require(rows == other.rows, other);
    return Backends.product(this, true, other, false);
  }

  /** A Aᵀ. */
  public Matrix gram() {
    return timesTransposed(this);
  }

  /** A C Aᵀ: the covariance C after this map. */
  public Matrix sandwich(Matrix covariance) {
    return times(covariance).timesTransposed(this);
  }

  /** diag(factors) A. */
  public Matrix scaleRows(double[] factors) {
    Matrix result = copy();
    result.multiplyRows(factors);
    return result;
  }

  /** Multiplies each row of this matrix by its factor. */
  public void multiplyRows(double[] factors) {
    eachRow(
        i -> {
          double factor = factors[i];
          if (factor != 1) {
            for (int k = i * columns, end = k + columns; k < end; k++) {
              data[k] *= factor;
            }
          }
        });
  }

  /** A diag(factors). */
  public Matrix scaleColumns(double[] factors) {
    Matrix result = zeros(rows, columns);
    eachRow(
        i -> {
          for (int j = 0; j < columns; j++) {
            result.data[i * columns + j] = data[i * columns + j] * factors[j];
          }
        });
    return result;
  }

  /** The diagonal of A Bᵀ: each row's dot product with the same row of the other. */
  public double[] rowDots(Matrix other) {
    require(rows == other.rows && columns == other.columns, other);
    double[] dots = new double[rows];
    eachRow(i -> dots[i] = Vectors.dot(data, i * columns, other.data, i * columns, columns));
    return dots;
  }

  public double[] rowMeans() {
    double[] means = new double[rows];
    for (int i = 0; i < rows; i++) {
      for (int k = i * columns; k < (i + 1) * columns; k++) {
        means[i] += data[k];
      }
      means[i] /= columns;
    }
    return means;
  }

  /** Each row less its own offset. */
  public Matrix minusPerRow(double[] offsets) {
    Matrix result = copy();
    for (int i = 0; i < rows; i++) {
      for (int k = i * columns; k < (i + 1) * columns; k++) {
        result.data[k] -= offsets[i];
      }
    }
    return result;
  }

  public double trace() {
    return Arrays.stream(diagonal()).sum();
  }

  /** The Frobenius norm. */
  public double norm() {
    return Math.sqrt(Arrays.stream(rowDots(this)).sum());
  }

  public double maxAbs() {
    double most = 0;
    for (double value : data) {
      // Math.max takes three times as long.
      if (!(Math.abs(value) <= most)) {
        most = Math.max(most, Math.abs(value));
      }
    }
    return most;
  }

  public boolean isFinite() {
    for (double value : data) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** X with A X = B, for a square A. Throws {@link ArithmeticException} if A is singular. */
  public Matrix solve(Matrix right) {
    require(rows == columns && rows == right.rows, right);
    return Backends.forWork((double) rows * rows * (rows + 3.0 * right.columns)).solve(this, right);
  }

  /** The eigenvalues and eigenvectors of a symmetric matrix. */
  public Eigen eigen() {
    require(rows == columns, this);
    Matrix symmetric = plus(transpose()).times(0.5);
    // Solvers test for convergence against absolute limits, and covariances in T² are near 1e-26.
    double scale = symmetric.maxAbs();
    if (scale == 0) {
      return new Eigen(new double[rows], identity(rows));
    }
    // EJML is so much slower at this that OpenBLAS pays from 100 rows on.
    Eigen unit = Backends.forWork(20.0 * rows * rows * rows).eigen(symmetric.times(1 / scale));
    return new Eigen(Arrays.stream(unit.values()).map(v -> v * scale).toArray(), unit.vectors());
  }

  /** The thin singular value decomposition. */
  public Svd svd() {
    return Backends.forWork(20.0 * rows * columns * Math.min(rows, columns)).svd(this);
  }

  private void require(boolean shapesFit, Matrix other) {
    if (!shapesFit) {
      throw new IllegalArgumentException("Shapes do not fit: " + this + " and " + other);
    }
  }

  @Override
  public String toString() {
    return rows + " x " + columns + " matrix";
  }
}
