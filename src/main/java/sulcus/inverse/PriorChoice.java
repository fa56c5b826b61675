package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import sulcus.core.Monitor;
import sulcus.fmri.Prior;
import sulcus.linalg.Matrix;

/**
 * The form in which an fMRI prior enters the linear inverse, where the evidence may choose it.
 *
 * @param blurMm as in {@link Prior#blurred}
 * @param coupledShare the share of an active source's variance that follows the coupling
 * @param evidence for each of {@link LinearInverse#STRENGTHS}, in this form
 * @param misfit of the prior as it was given
 */
public record PriorChoice(
    LinearInverse inverse,
    double blurMm,
    double coupledShare,
    double strength,
    double[] evidence,
    Optional<PriorMisfit> misfit) {
  private static final List<Double> BLURS_MM = List.of(0.0, 3.0, 6.0, 10.0, 15.0, 30.0);
  private static final List<Double> SHARES = List.of(0.0, 0.5, 0.98);

  /** What is fixed; the evidence chooses the rest. */
  public record Given(OptionalDouble strength, OptionalDouble blurMm, OptionalDouble coupledShare) {
    public static final Given NOTHING =
        new Given(OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty());

    /** The paper's form: the map as it is, and all of its coupling. */
    public static Given paper(double strength) {
      return new Given(OptionalDouble.of(strength), OptionalDouble.of(0), OptionalDouble.of(1));
    }
  }

  private record Form(LinearInverse inverse, double blurMm, double share, double evidence) {}

  /**
   * Of equals, the sharpest and least coupled form is taken. The evidence for an amplitude would
   * also blur a right prior, to take up the head model's error or to reach a source far away. So it
   * has that choice only where a source is lacking nearby.
   *
   * @param noiseKnown false if the noise covariance has an arbitrary scale
   */
  public static PriorChoice of(
      LinearInverse plain,
      Prior fmri,
      LinearInverse.Metric metric,
      Given given,
      boolean noiseKnown,
      Monitor monitor) {
    InverseProblem problem = plain.problem();
    Prior prior = fmri.on(problem.leadField().sources());
    Optional<PriorMisfit> misfit = PriorMisfit.of(problem, prior, noiseKnown);
    Matrix weighed = plain.weighed(monitor);
    List<Double> blurs =
        among(
            given.blurMm,
            problem.data().measure().isPower() || misfit.filter(PriorMisfit::isNear).isPresent()
                ? BLURS_MM
                : List.of(0.0));
    List<Double> shares =
        metric == LinearInverse.Metric.CORR ? among(given.coupledShare, SHARES) : List.of(0.0);
    List<Double> strengths = among(given.strength, LinearInverse.STRENGTHS);
    Form best = null;
    for (double blur : blurs) {
      LinearInverse blurred = plain.with(prior.blurred(blur), metric);
      for (double share : shares) {
        LinearInverse own = blurred.coupledBy(share);
        double top = Arrays.stream(own.evidence(strengths, weighed, monitor)).max().orElseThrow();
        if (best == null || top > best.evidence) {
          best = new Form(own, blur, share, top);
        }
      }
    }
    double[] evidence =
        Objects.requireNonNull(best).inverse.evidence(LinearInverse.STRENGTHS, weighed, monitor);
    return new PriorChoice(
        best.inverse,
        best.blurMm,
        best.share,
        given.strength.orElse(LinearInverse.bestStrength(evidence)),
        evidence,
        misfit);
  }

  private static List<Double> among(OptionalDouble fixed, List<Double> all) {
    return fixed.isPresent() ? List.of(fixed.getAsDouble()) : all;
  }
}
