package sulcus.inverse.patch;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;

/**
 * The patches that explain one condition.
 *
 * @param patches the strongest at the sensors first
 * @param estimate the current dipole moment of each triangle over time
 * @param probability that each source is active; for growth, the share of the fitting steps that
 *     hold it
 * @param fitted channels × times, before any reference or projector, with the nuisance maps' part
 * @param residualVariance the paper's: the share of the referenced data's energy that is left
 * @param misfit the residual over the noise, in amplitude; about 1 for a good fit
 * @param areasMm2 the total area of each draw, or after each step of growth
 * @param residuals the residual variance of each of those
 * @param logEvidences for one patch, two and so on, if their number was left to the data
 */
public record PatchFit(
    CorticalPatch.Search search,
    List<Patch> patches,
    SourceEstimate estimate,
    double[] probability,
    Matrix fitted,
    double residualVariance,
    double misfit,
    Verdict verdict,
    Interval areaIntervalMm2,
    double[] areasMm2,
    double[] residuals,
    List<Double> logEvidences) {
  /** Whether the area means anything. */
  public enum Verdict {
    FITS,
    /** Noise alone could give as good a fit. */
    NOISE,
    /** Much is left that is not noise. */
    UNEXPLAINED
  }

  public PatchFit {
    patches = List.copyOf(patches);
    logEvidences = List.copyOf(logEvidences);
  }

  /** Of all patches together. */
  public double areaMm2() {
    return patches.stream().mapToDouble(Patch::areaMm2).sum();
  }

  /**
   * For growth, the first step that fits better than the next: the paper's first local minimum. It
   * indexes {@link #areasMm2}.
   */
  public OptionalInt firstMinimum() {
    return search != CorticalPatch.Search.GROWTH
        ? OptionalInt.empty()
        : IntStream.range(0, residuals.length - 1)
            .filter(step -> residuals[step] < residuals[step + 1])
            .findFirst();
  }

  /** The rows of all patches. */
  public int[] rows() {
    return patches.stream().flatMapToInt(patch -> Arrays.stream(patch.rows())).sorted().toArray();
  }

  /** This area less that of an independent fit: a 90 % interval, or for growth the extremes. */
  public Interval areaOver(PatchFit other) {
    if (search == CorticalPatch.Search.GROWTH) {
      return new Interval(
          areaIntervalMm2.low() - other.areaIntervalMm2.high(),
          areaIntervalMm2.high() - other.areaIntervalMm2.low());
    }
    Interval central = Interval.central(differences(other));
    double ragged = CorticalPatch.RAGGED * Math.hypot(areaMm2(), other.areaMm2());
    return new Interval(central.low() - ragged, central.high() + ragged)
        .including(areaMm2() - other.areaMm2());
  }

  /** The probability that this area is the larger, for two refined fits. */
  public double probabilityOfExceeding(PatchFit other) {
    return Arrays.stream(differences(other)).map(d -> d > 0 ? 1 : 0).average().orElseThrow();
  }

  private double[] differences(PatchFit other) {
    double[] theirs = percentiles(other.areasMm2);
    return Arrays.stream(percentiles(areasMm2))
        .flatMap(own -> Arrays.stream(theirs).map(area -> own - area))
        .toArray();
  }

  private static double[] percentiles(double[] draws) {
    return IntStream.range(0, 200)
        .mapToDouble(i -> Statistics.quantile(draws, (i + 0.5) / 200))
        .toArray();
  }
}
