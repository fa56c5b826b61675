package sulcus.inverse.bayes;

import sulcus.core.InputException;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * The Bayesian minimum norm: the variances' common factor of greatest evidence, with β fitted too.
 */
final class MinimumNormFit {
  private static final int STEPS_PER_DECADE = 20;
  private static final int DECADES = 8;

  private final Eigen eigen;
  private final double mean;

  /** {@code scatter} is G V Gᵀ for a factor of 1. */
  MinimumNormFit(Matrix scatter) {
    eigen = scatter.eigen();
    mean = scatter.trace() / scatter.rows();
    if (!(mean > 0 && Double.isFinite(mean))) {
      throw new InputException(
          "‘lead field’ is zero, or not a number, at the channels in use. Compute it again.");
    }
  }

  /** The factor at which the sources' power is this share of the noise's. */
  double factorFor(double share) {
    return share / mean;
  }

  /** The best factor from {@code least} up, to within 6 %. */
  double best(Observed data, double least) {
    Matrix turned = eigen.vectors().transposedTimes(data.root());
    double[] powers = turned.rowDots(turned);
    double best = least;
    double lowest = Double.POSITIVE_INFINITY;
    for (int step = 0; step <= DECADES * STEPS_PER_DECADE && data.power() > 0; step++) {
      double factor = least * Math.pow(10, (double) step / STEPS_PER_DECADE);
      double logDeterminant = 0;
      double misfit = 0;
      for (int k = 0; k < powers.length; k++) {
        double variance = 1 + factor * Math.max(0, eigen.values()[k]);
        logDeterminant += Math.log(variance);
        misfit += powers[k] / variance;
      }
      double cost = logDeterminant + powers.length * Math.log(misfit);
      if (cost < lowest) {
        lowest = cost;
        best = factor;
      }
    }
    return best;
  }
}
