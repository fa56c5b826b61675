package sulcus.linalg;

import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** A dense matrix of complex numbers, such as a cross-spectrum. No method changes it. */
public final class ComplexMatrix {
  private final ZMatrixRMaj entries;

  private ComplexMatrix(ZMatrixRMaj entries) {
    this.entries = entries;
  }

  /** From two parts of one size. */
  public static ComplexMatrix of(Matrix real, Matrix imaginary) {
    if (real.rows() != imaginary.rows() || real.columns() != imaginary.columns()) {
      throw new IllegalArgumentException("The real and the imaginary part differ in size");
    }
    ZMatrixRMaj entries = new ZMatrixRMaj(real.rows(), real.columns());
    Arrays.setAll(entries.data, k -> (k % 2 == 0 ? real : imaginary).data()[k / 2]);
    return new ComplexMatrix(entries);
  }

  public static ComplexMatrix of(Matrix real) {
    return of(real, Matrix.zeros(real.rows(), real.columns()));
  }

  public int rows() {
    return entries.numRows;
  }

  public int columns() {
    return entries.numCols;
  }

  public Matrix real() {
    return Matrix.of(rows(), columns(), entries::getReal);
  }

  public Matrix imaginary() {
    return Matrix.of(rows(), columns(), entries::getImag);
  }

  /** Each entry's absolute value. */
  public Matrix magnitude() {
    return Matrix.of(
        rows(), columns(), (i, j) -> Math.hypot(entries.getReal(i, j), entries.getImag(i, j)));
  }

  /** Each entry's angle, from −π to π. */
  public Matrix phase() {
    return Matrix.of(
        rows(), columns(), (i, j) -> Math.atan2(entries.getImag(i, j), entries.getReal(i, j)));
  }

  public ComplexMatrix plus(ComplexMatrix other) {
    return made(rows(), columns(), sum -> CommonOps_ZDRM.add(entries, other.entries, sum));
  }

  public ComplexMatrix minus(ComplexMatrix other) {
    return plus(other.times(-1, 0));
  }

  /** Times the number with these parts. */
  public ComplexMatrix times(double real, double imaginary) {
    return made(
        rows(),
        columns(),
        product -> CommonOps_ZDRM.elementMultiply(entries, real, imaginary, product));
  }

  /** A B. */
  public ComplexMatrix times(ComplexMatrix other) {
    return made(
        rows(), other.columns(), product -> CommonOps_ZDRM.mult(entries, other.entries, product));
  }

  /** Aᴴ. */
  public ComplexMatrix conjugateTranspose() {
    return made(columns(), rows(), result -> CommonOps_ZDRM.transposeConjugate(entries, result));
  }

  /** A Aᴴ. */
  public ComplexMatrix gram() {
    return times(conjugateTranspose());
  }

  /** X with A X = B, for a square A. Throws {@link ArithmeticException} if A is singular. */
  public ComplexMatrix solve(ComplexMatrix right) {
    if (rows() != columns() || right.rows() != rows()) {
      throw new IllegalArgumentException("The system is not square, or its sides do not fit");
    }
    return made(
        columns(),
        right.columns(),
        solution -> {
          if (!CommonOps_ZDRM.solve(entries, right.entries, solution)
              || !Arrays.stream(solution.data).allMatch(Double::isFinite)) {
            throw new ArithmeticException("The matrix is singular");
          }
        });
  }

  private static ComplexMatrix made(int rows, int columns, Consumer<ZMatrixRMaj> fill) {
    ZMatrixRMaj result = new ZMatrixRMaj(rows, columns);
    fill.accept(result);
    return new ComplexMatrix(result);
  }
}
