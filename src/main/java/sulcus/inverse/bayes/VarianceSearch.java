package sulcus.inverse.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.core.Monitor;

/** Finds a window's variances. The free energy has many local maxima, so the start matters. */
final class VarianceSearch {
  /** An artefact's size is not known beforehand, so its prior counts as one sample. */
  private static final double ARTIFACT_CONFIDENCE = 0.5;

  /** The first confidence, as a share of what the data tell of each source while all are alike. */
  private static final double FIRST_CONFIDENCE = 0.01;

  private static final double CONFIDENCE_GROWTH = 4;
  private static final int PASSES_PER_STAGE = 8;

  /** The ascent that ended highest. */
  record Found(Ascent ascent, boolean converged) {}

  private final Patterns patterns;
  private final double[] prior;
  private final double[] powers;
  private final MinimumNormFit scale;

  /**
   * {@code cortex} is v₀ of each source. An artefact's makes it as strong as the noise along its
   * own pattern.
   */
  VarianceSearch(Patterns patterns, double[] cortex) {
    this.patterns = patterns;
    powers = patterns.powers();
    prior =
        Arrays.stream(patterns.all())
            .mapToDouble(g -> g < cortex.length ? cortex[g] : powers[g] > 0 ? 1 / powers[g] : 1)
            .toArray();
    scale =
        new MinimumNormFit(patterns.scatter(IntStream.range(0, cortex.length).toArray(), prior));
  }

  double[] prior() {
    return prior;
  }

  double[] confidences(double gamma0) {
    return Arrays.stream(patterns.all())
        .mapToDouble(g -> g < patterns.sources() ? gamma0 : Math.min(gamma0, ARTIFACT_CONFIDENCE))
        .toArray();
  }

  /**
   * Starts from the prior, scaled to the data. A prior that outweighs a source's share of the data
   * would pull all of them back before any could stand out, so its confidence is first raised in
   * stages; the prior itself is then tried as a second start.
   */
  Found find(Observed data, double gamma0, int passes, double tolerance, Monitor monitor) {
    double least = tolerance * patterns.rank() * data.samples();
    double factor = scale.best(data, Math.max(1, scale.factorFor(1)));
    double[] start =
        Arrays.stream(patterns.all())
            .mapToDouble(
                g ->
                    prior[g]
                        * (g < patterns.sources()
                            ? factor
                            : patterns.rank() * factor / scale.factorFor(1)))
            .toArray();
    double first =
        FIRST_CONFIDENCE
            * data.samples()
            * Math.min(1, (double) patterns.rank() / patterns.sources());
    for (double gamma = first; gamma < gamma0; gamma *= CONFIDENCE_GROWTH) {
      Ascent stage = new Ascent(patterns, data, prior, confidences(gamma), start);
      stage.climb(PASSES_PER_STAGE, least, monitor);
      start = stage.variances();
    }
    Found found = from(start, data, gamma0, passes, least, monitor);
    if (gamma0 < first / FIRST_CONFIDENCE) {
      return found;
    }
    Found other = from(prior, data, gamma0, passes, least, monitor);
    return other.ascent.energy() > found.ascent.energy() ? other : found;
  }

  private Found from(
      double[] start, Observed data, double gamma0, int passes, double least, Monitor monitor) {
    Ascent ascent = new Ascent(patterns, data, prior, confidences(gamma0), start);
    return new Found(ascent, ascent.climb(passes, least, monitor));
  }
}
