package sulcus.analysis;

import org.jspecify.annotations.Nullable;
import sulcus.core.UsageException;
import sulcus.inverse.Beamformer;
import sulcus.inverse.Estimate;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.signal.Band;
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
  private @Nullable Band band;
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

  /**
   * Makes it DICS (Gross et al., PNAS 98:694, 2001), with the real part of the cross-spectra in a
   * band, in Hz. It images power, so an amplitude becomes that; or log-power if it is set against
   * anything.
   */
  public Lcmv band(double lowHz, double highHz) {
    return with(
        copy -> copy.band = new Band(within("The start of ‘band’", lowHz, 0, highHz), highHz));
  }

  @Override
  public Estimate apply(Selection data) {
    return fit(data).map.estimate();
  }

  public Fit fit(Selection data) {
    if (band != null && covarianceTime != null) {
      throw new UsageException(
          "With ‘band’, the cross-spectra are those of ‘time range’ and of any baseline. Leave"
              + " ‘covariance time’ out.");
    }
    InverseInputs inputs =
        band == null ? inputs(data) : inputs(data.asPower()).inBand(band, monitor);
    Forward.Problem checked = field.problem(inputs, RhythmNoise.WHITE, monitor);
    InverseProblem problem = checked.problem();
    TimeAxis axis = problem.data().axis();
    TimeAxis.Range samples =
        band != null
            ? new TimeAxis.Range(inputs.spans().get(0).from(), inputs.range().to())
            : covarianceTime == null ? axis.all() : axis.range(covarianceTime, "‘covariance time’");
    Beamformer beamformer =
        band == null
            ? Beamformer.of(problem, samples, loading, scaling, monitor)
            : Beamformer.ofBand(problem, samples, loading, scaling, monitor);
    return new Fit(
        checked
            .image(beamformer.kept(), () -> beamformer.estimate(monitor), monitor)
            .withCheckedPeak(problem, monitor),
        problem,
        axis.slice(samples).span(),
        beamformer.loading());
  }
}
