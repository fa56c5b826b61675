package sulcus.inverse.bayes;

import org.jspecify.annotations.Nullable;
import sulcus.core.Monitor;
import sulcus.forward.LeadField;
import sulcus.inverse.Looseness;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * All that a hierarchical Bayesian filter needs besides its variances.
 *
 * @param leadField with a row for each channel in use
 * @param noise Φ, the noise covariance of the samples that were fitted
 * @param whitener rank × channels: whitens Φ, and holds reference and projectors
 * @param fwhmMm the width of the smoothing along the cortex; 0 for none
 * @param loose the variance across a free source's normal, as a share of that along it
 */
public record SourceModel(
    LeadField leadField,
    Matrix noise,
    Matrix whitener,
    double fwhmMm,
    @Nullable ArtifactDipoles artifacts,
    double loose) {
  /** With the lead field's orientation as it is. */
  public SourceModel(
      LeadField leadField,
      Matrix noise,
      Matrix whitener,
      double fwhmMm,
      @Nullable ArtifactDipoles artifacts) {
    this(leadField, noise, whitener, fwhmMm, artifacts, 1);
  }

  public SourceModel {
    int channels = leadField.channels().size();
    if (noise.rows() != channels
        || noise.columns() != channels
        || whitener.columns() != channels
        || !(fwhmMm >= 0)
        || (artifacts != null && artifacts.gain().rows() != channels)) {
      throw new IllegalArgumentException(
          "Lead field, noise, whitener and artefacts need the same channels");
    }
  }

  int components() {
    return leadField.orientation().components();
  }

  int sources() {
    return leadField.sources().size();
  }

  /** The number of variances: one per source, then one per moment of an artefact dipole. */
  int variances() {
    return sources() + (artifacts == null ? 0 : artifacts.moments().size());
  }

  /**
   * The model that is fitted. A learnt pattern may come at any time, so the data along it count for
   * nothing.
   */
  SourceModel withoutLearnt() {
    if (artifacts == null || artifacts.learnt() == 0) {
      return this;
    }
    Eigen seen = whitener.times(artifacts.patterns()).svd().u().gram().times(-1).eigen();
    return new SourceModel(
        leadField,
        noise,
        seen.leading(whitener.rows() - artifacts.learnt()).vectors().transposedTimes(whitener),
        fwhmMm,
        artifacts.dipoles().orElse(null),
        loose);
  }

  /** That model's variances, with ones for the learnt patterns that have the same effect. */
  Matrix withLearnt(Matrix fitted) {
    if (artifacts == null || artifacts.learnt() == 0) {
      return fitted;
    }
    Matrix rows = whitener.times(artifacts.patterns()).transpose();
    double[] powers = rows.rowDots(rows);
    return Matrix.of(
        fitted.rows(),
        variances(),
        (w, g) -> g < fitted.columns() ? fitted.get(w, g) : 1e9 / powers[g - fitted.columns()]);
  }

  /**
   * Overwrites some sources' rows of W Z with their currents, in which loose sources lean to their
   * normals.
   */
  Matrix currents(int[] sources, Matrix smoothed) {
    return loose == 1
        ? smoothed
        : new Looseness(loose, false).weaken(leadField.sources().select(sources), smoothed);
  }

  CorticalSmoothing smoothing(Monitor monitor) {
    return CorticalSmoothing.of(leadField.sources(), components(), fwhmMm, monitor);
  }

  /** The whitened field of each smoothed source, then of each artefact's moment. */
  Patterns patterns(CorticalSmoothing smoothing) {
    Matrix cortex =
        smoothing.transposedTimes(
            new Looseness(loose, false)
                .weaken(
                    leadField.sources(), leadField.gain().transposedTimes(whitener.transpose())));
    Matrix all = cortex;
    if (artifacts != null) {
      all = Matrix.zeros(cortex.rows() + artifacts.moments().size(), cortex.columns());
      all.set(0, 0, cortex);
      all.set(cortex.rows(), 0, whitener.times(artifacts.gain()).transpose());
    }
    return new Patterns(all, sources(), components());
  }
}
