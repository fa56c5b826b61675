package sulcus.inverse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.linalg.Matrix;

/**
 * The matrix P of {@link LinearInverse} for every strength K. A free source's x, y and z are each
 * coupled to the same of the others.
 */
final class PriorCovariance {
  /** α / max α for each of the gain's columns. */
  private final double[] shares;

  private final int components;
  private final int[] active;
  private final Matrix activeGain;

  /** A Aᵀ and A diag(α / max α) Aᵀ over the active columns. */
  private final Matrix plainGram;

  private final Matrix sharedGram;
  private final @Nullable Matrix coupling;
  private final double coupledShare;

  /** With no coupling, from the weighted gain and each source's α / max α. */
  PriorCovariance(Matrix gain, double[] ofSources) {
    components = gain.columns() / ofSources.length;
    shares =
        IntStream.range(0, gain.columns()).mapToDouble(c -> ofSources[c / components]).toArray();
    active = IntStream.range(0, shares.length).filter(c -> shares[c] > 0).toArray();
    activeGain = gain.selectColumns(active);
    Matrix none = Matrix.zeros(gain.rows(), gain.rows());
    plainGram = active.length == 0 ? none : activeGain.gram();
    sharedGram =
        active.length == 0
            ? none
            : activeGain
                .scaleColumns(
                    Arrays.stream(active).mapToDouble(c -> Math.sqrt(shares[c])).toArray())
                .gram();
    coupling = null;
    coupledShare = 0;
  }

  private PriorCovariance(PriorCovariance other, @Nullable Matrix coupling, double coupledShare) {
    shares = other.shares;
    components = other.components;
    active = other.active;
    activeGain = other.activeGain;
    plainGram = other.plainGram;
    sharedGram = other.sharedGram;
    this.coupling = coupling;
    this.coupledShare = coupledShare;
  }

  /** The correlation of two active sources is then this share of their coupling. */
  PriorCovariance coupled(@Nullable Matrix factor, double share) {
    return new PriorCovariance(this, factor, share);
  }

  PriorCovariance coupledBy(double share) {
    return coupled(coupling, share);
  }

  SourceCovariance at(double strength) {
    double[] variances = Arrays.stream(shares).map(share -> 1 + (strength - 1) * share).toArray();
    // K = 1 disregards the fMRI, and so its coupling too.
    if (coupling == null || coupledShare == 0 || strength == 1) {
      return SourceCovariance.diagonal(variances);
    }
    Matrix factor = Matrix.zeros(active.length, coupling.columns() * components);
    for (int row = 0; row < active.length; row++) {
      int column = active[row];
      double size = Math.sqrt(coupledShare * variances[column]);
      for (int k = 0; k < coupling.columns(); k++) {
        factor.set(
            row, k * components + column % components, size * coupling.get(column / components, k));
      }
      variances[column] *= 1 - coupledShare;
    }
    return new SourceCovariance(variances, active, factor);
  }

  /** A (P − I) Aᵀ. */
  Matrix addedGram(double strength) {
    SourceCovariance sources = at(strength);
    Matrix added = sharedGram.times(strength - 1);
    return sources.coupled().length == 0
        ? added
        : added
            .times(1 - coupledShare)
            .minus(plainGram.times(coupledShare))
            .plus(activeGain.times(sources.factor()).gram());
  }
}
