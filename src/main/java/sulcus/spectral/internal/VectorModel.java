package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import sulcus.linalg.ComplexMatrix;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * The model x(t) = Σ Aₖ x(t − k) + e(t).
 *
 * @param coefficients signals × (order × signals): A₁, then A₂, and so on
 * @param innovations the covariance of e
 */
public record VectorModel(Matrix coefficients, Matrix innovations) {
  /**
   * The share of each variance that is added to it, so that signals that are copies still have a
   * model.
   */
  private static final double LOADING = 1e-10;

  /**
   * Solves Yule and Walker's equations, whose model is always stable.
   *
   * @param lagged signals × (lags × signals): Σ x(t) x(t − k)ᵀ for k from 0 to the order at least
   */
  public static VectorModel fit(Matrix lagged, int order) {
    int size = lagged.rows();
    Matrix past = Matrix.zeros(order * size, order * size);
    for (int k = 0; k < order; k++) {
      for (int i = 0; i < size; i++) {
        int row = k * size + i;
        System.arraycopy(
            lagged.data(),
            i * lagged.columns(),
            past.data(),
            row * past.columns() + k * size,
            (order - k) * size);
        for (int column = 0; column < k * size; column++) {
          past.set(row, column, past.get(column, row));
        }
        past.set(row, row, past.get(row, row) * (1 + LOADING) + Double.MIN_NORMAL);
      }
    }
    Matrix ahead = lagged.columnRange(size, (order + 1) * size).transpose();
    Matrix coefficients = past.solve(ahead).transpose();
    return new VectorModel(
        coefficients, lagged.columnRange(0, size).minus(coefficients.times(ahead)));
  }

  int order() {
    return coefficients.columns() / coefficients.rows();
  }

  /** The logarithm of the determinant of the innovations' covariance. */
  double logVolume() {
    double[] values = innovations.eigen().values();
    return Arrays.stream(values).map(v -> Math.log(Math.max(v, 1e-14 * values[0]))).sum();
  }

  /** The model of y = M x, where {@code back} gives x from y. */
  VectorModel of(Matrix map, Matrix back) {
    int size = coefficients.rows();
    Matrix mapped = map.times(coefficients);
    Matrix all = Matrix.zeros(map.rows(), order() * map.rows());
    for (int k = 0; k < order(); k++) {
      all.set(0, k * map.rows(), mapped.columnRange(k * size, (k + 1) * size).times(back));
    }
    return new VectorModel(all, map.sandwich(innovations));
  }

  /**
   * The model of the nearest signals whose innovations are uncorrelated and of one size. Leakage
   * correlates innovations and a delayed link does not, so this undoes much of it (Pascual-Marqui
   * et al., arXiv:1708.05931, 2017).
   */
  VectorModel unmixed() {
    double[] sizes =
        Arrays.stream(innovations.diagonal()).map(v -> Math.sqrt(Math.max(v, 0))).toArray();
    double[] inverse = Arrays.stream(sizes).map(size -> size > 0 ? 1 / size : 0).toArray();
    Eigen eigen = innovations.scaleRows(inverse).scaleColumns(inverse).eigen();
    return of(
        eigen.map(v -> v > 1e-8 ? 1 / Math.sqrt(v) : 0).scaleColumns(inverse),
        eigen.map(v -> v > 1e-8 ? Math.sqrt(v) : 0).scaleRows(sizes));
  }

  /** The real and the imaginary part of I − Σ Aₖ exp(−iωk), at so many cycles a sample. */
  private List<Matrix> response(double cycles) {
    int size = coefficients.rows();
    Matrix real = Matrix.identity(size);
    Matrix imaginary = Matrix.zeros(size, size);
    double turnReal = Math.cos(2 * Math.PI * cycles);
    double turnImaginary = Math.sin(2 * Math.PI * cycles);
    double cosine = 1;
    double sine = 0;
    for (int k = 0; k < order(); k++) {
      double next = cosine * turnReal - sine * turnImaginary;
      sine = sine * turnReal + cosine * turnImaginary;
      cosine = next;
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          real.data()[i * size + j] -= cosine * coefficients.get(i, k * size + j);
          imaginary.data()[i * size + j] += sine * coefficients.get(i, k * size + j);
        }
      }
    }
    return List.of(real, imaginary);
  }

  /**
   * From × to, averaged over frequencies in cycles a sample: the squared directed transfer function
   * (Kamiński and Blinowska, 1991), which is a share of what a signal gets; or the squared partial
   * directed coherence (Baccalá and Sameshima, 2001), a share of what one sends directly.
   */
  public Matrix flow(double[] cycles, boolean transfer) {
    int size = coefficients.rows();
    Matrix mean = Matrix.zeros(size, size);
    for (double each : cycles) {
      List<Matrix> parts = response(each);
      ComplexMatrix whole = ComplexMatrix.of(parts.get(0), parts.get(1));
      Matrix sizes =
          transfer
              ? whole.solve(ComplexMatrix.of(Matrix.identity(size))).magnitude()
              : whole.magnitude().transpose();
      Matrix shares =
          sizes
              .map(v -> v * v)
              .scaleRows(Arrays.stream(sizes.rowDots(sizes)).map(sum -> 1 / sum).toArray());
      mean.add(1.0 / cycles.length, transfer ? shares.transpose() : shares);
    }
    return mean;
  }
}
