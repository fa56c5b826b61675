package sulcus.analysis;

import org.jspecify.annotations.Nullable;
import sulcus.inverse.Beamformer;
import sulcus.inverse.Estimate;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/** The minimum-variance beamformer, whose one filter serves both conditions. */
public final class Lcmv extends InverseMethod<Lcmv> implements Imaging {
  /**
   * A map, and how its filter was made.
   *
   * @param covarianceTime the samples that gave the data's covariance
   * @param loading what was added to its diagonal, which is raised if it has no inverse
   */
  public record Fit(Imaged map, InverseProblem problem, TimeSpan covarianceTime, double loading) {}

  private final Forward field;
  private @Nullable TimeSpan covarianceTime;
  private double loading = Beamformer.USUAL_LOADING;
  private Beamformer.Scaling scaling = Beamformer.Scaling.UNIT_NOISE_GAIN;

  public Lcmv(Forward field) {
    this.field = field;
    monitor = field.monitor();
  }

  /** The samples that give the data's covariance; by default all. */
  public Lcmv covarianceTime(double from, double to) {
    return with(copy -> copy.covarianceTime = span("‘covariance time’", from, to));
  }

  /** What is added to the whitened covariance's diagonal, as a share of its mean. */
  public Lcmv regularisation(double share) {
    return with(copy -> copy.loading = within("‘regularisation’", share, 0, 1000));
  }

  public Lcmv scaling(Beamformer.Scaling weights) {
    return with(copy -> copy.scaling = weights);
  }

  @Override
  public Estimate apply(Selection data) {
    return fit(data).map.estimate();
  }

  public Fit fit(Selection data) {
    Forward.Problem checked = field.problem(inputs(data), RhythmNoise.WHITE, monitor);
    InverseProblem problem = checked.problem();
    TimeAxis axis = problem.data().axis();
    TimeAxis.Range samples =
        covarianceTime == null ? axis.all() : axis.range(covarianceTime, "‘covariance time’");
    Beamformer beamformer = Beamformer.of(problem, samples, loading, scaling, monitor);
    return new Fit(
        checked
            .image(beamformer.kept(), () -> beamformer.estimate(monitor), monitor)
            .withCheckedPeak(problem, monitor),
        problem,
        axis.slice(samples).span(),
        beamformer.loading());
  }
}
