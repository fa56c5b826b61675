package sulcus.decode;

import java.util.function.UnaryOperator;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/**
 * The equations for the weights of a lagged regression under a Gaussian prior, which conjugate
 * gradients solve. Neighbouring lags are much alike, so their cosine transforms are nearly
 * uncorrelated, and the diagonal in those makes a good preconditioner.
 */
final class LaggedSystem {
  private static final int MOST_STEPS = 200;

  private final Moments moments;
  private final int lags;
  private final int size;

  /** Frequencies × lags, orthonormal. */
  private final Matrix cosines;

  /** The components' products at each frequency, one below the other. */
  private final Matrix spectra;

  private final Matrix root;

  LaggedSystem(Moments moments, int lags) {
    this.moments = moments;
    this.lags = lags;
    size = moments.gram().rows() / lags;
    cosines =
        Matrix.of(
            lags,
            lags,
            (k, p) ->
                Math.sqrt((k == 0 ? 1.0 : 2.0) / lags) * Math.cos(Math.PI * k * (p + 0.5) / lags));
    spectra = Matrix.zeros(lags * size, size);
    Matrix pooled = Matrix.zeros(size, size);
    for (int i = 0; i < size; i++) {
      int row = i;
      for (int j = 0; j < size; j++) {
        int column = j;
        Matrix pair =
            Matrix.of(lags, lags, (p, q) -> moments.gram().get(p * size + row, q * size + column));
        double[] power = cosines.times(pair).rowDots(cosines);
        for (int k = 0; k < lags; k++) {
          spectra.set(k * size + i, j, power[k]);
        }
        pooled.set(i, j, pair.trace() / lags);
      }
    }
    root = pooled.eigen().scaledVectors(v -> Math.sqrt(Math.max(0, v)));
  }

  Moments moments() {
    return moments;
  }

  /** C, with C Cᵀ the components' sum of products, averaged over the lags. */
  Matrix root() {
    return root;
  }

  /** The sum of the squared errors, for weights as lags × components. */
  double squaredError(int target, Matrix weights) {
    return moments.squares()[target]
        - 2 * Vectors.dot(weights.data(), moments.cross().column(target))
        + Vectors.dot(weights.data(), moments.gram().times(weights.data()));
  }

  /**
   * The c that minimises β ‖y − X (c Lᵀ)‖² + ‖c‖², to within about {@code tolerance} of that sum.
   *
   * @param factor L, as components × directions
   * @param guess where to start, as lags × directions
   */
  Matrix solve(int target, double beta, Matrix factor, Matrix guess, double tolerance) {
    Matrix through = spectra.times(factor);
    Matrix diagonal = Matrix.of(lags, factor.columns(), (k, r) -> 1);
    for (int row = 0; row < through.rows(); row++) {
      for (int r = 0; r < factor.columns(); r++) {
        diagonal.data()[row / size * factor.columns() + r] +=
            beta * through.get(row, r) * factor.get(row % size, r);
      }
    }
    UnaryOperator<Matrix> system =
        c ->
            c.plus(
                Matrix.wrap(lags, size, moments.gram().times(c.timesTransposed(factor).data()))
                    .times(factor)
                    .times(beta));
    Matrix solution = guess.copy();
    Matrix residual =
        Matrix.wrap(lags, size, moments.cross().column(target))
            .times(factor)
            .times(beta)
            .minus(system.apply(guess));
    Matrix direction = Matrix.zeros(lags, factor.columns());
    double before = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      Matrix spectrum = cosines.times(residual);
      Matrix eased =
          cosines.transposedTimes(
              Matrix.of(
                  lags,
                  factor.columns(),
                  (k, r) -> spectrum.get(k, r) / Math.max(1, diagonal.get(k, r))));
      double left = Vectors.dot(residual.data(), eased.data());
      if (left <= (step == 0 ? 0 : tolerance)) {
        break;
      }
      eased.add(left / before, direction);
      direction = eased;
      before = left;
      Matrix change = system.apply(direction);
      double length = left / Vectors.dot(direction.data(), change.data());
      solution.add(length, direction);
      residual.add(-length, change);
    }
    return solution;
  }
}
