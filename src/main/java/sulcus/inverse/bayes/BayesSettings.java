package sulcus.inverse.bayes;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/**
 * The choices of a hierarchical Bayesian fit.
 *
 * @param m0 the prior variance of the fMRI's most active source over an inactive one's
 * @param baseline where the inactive sources' variance is found; absent for all before 0
 * @param windowSeconds the length of each filter's window; 0 for one over the whole range
 * @param fwhmMm the width of the smoothing along the cortex; 0 for none
 * @param toAverage whether to fit the average although there are trials
 * @param passes the most passes for a window
 * @param tolerance the free energy's gain per pass, sample and dimension at which a fit stops
 */
public record BayesSettings(
    double m0,
    Confidence confidence,
    @Nullable TimeSpan baseline,
    double windowSeconds,
    double overlapSeconds,
    double fwhmMm,
    boolean toAverage,
    int passes,
    double tolerance) {
  /** The paper's values. */
  public static final BayesSettings DEFAULT =
      new BayesSettings(100, new Confidence.Gamma(10), null, 0.1, 0.05, 6, false, 1000, 1e-6);

  public BayesSettings {
    if (!(m0 >= 1
        && windowSeconds >= 0
        && overlapSeconds >= 0
        && fwhmMm >= 0
        && passes >= 1
        && tolerance >= 0)) {
      throw new IllegalArgumentException(
          "m0 and the passes must be at least 1, and no setting negative");
    }
    if (windowSeconds > 0 && overlapSeconds >= windowSeconds) {
      throw new UsageException(
          "‘overlap’ "
              + Text.number(overlapSeconds)
              + " must be shorter than ‘window’ "
              + Text.number(windowSeconds)
              + ". Give both in seconds.");
    }
  }

  public BayesSettings withBaseline(@Nullable TimeSpan span) {
    return new BayesSettings(
        m0, confidence, span, windowSeconds, overlapSeconds, fwhmMm, toAverage, passes, tolerance);
  }

  public BayesSettings withWindows(double seconds, double overlap) {
    return new BayesSettings(
        m0, confidence, baseline, seconds, overlap, fwhmMm, toAverage, passes, tolerance);
  }

  public BayesSettings with(Confidence other) {
    return new BayesSettings(
        m0, other, baseline, windowSeconds, overlapSeconds, fwhmMm, toAverage, passes, tolerance);
  }

  /**
   * The windows that touch a range. They lie on a grid over the whole epoch, so that the range
   * changes no value.
   */
  List<TimeAxis.Range> windows(TimeAxis axis, TimeAxis.Range wanted) {
    if (windowSeconds == 0) {
      return List.of(wanted);
    }
    int width =
        (int) Math.max(1, Math.min(axis.count(), Math.round(windowSeconds * axis.rateHz())));
    int hop =
        (int)
            Math.max(
                1, Math.min(width, Math.round((windowSeconds - overlapSeconds) * axis.rateHz())));
    int last = (int) Math.round((double) (axis.count() - width) / hop);
    return IntStream.rangeClosed(0, last)
        .mapToObj(w -> new TimeAxis.Range(w * hop, w == last ? axis.count() : w * hop + width))
        .filter(w -> w.to() > wanted.from() && w.from() < wanted.to())
        .toList();
  }
}
