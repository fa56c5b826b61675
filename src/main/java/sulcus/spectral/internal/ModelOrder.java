package sulcus.spectral.internal;

import org.apache.commons.math3.special.Gamma;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/**
 * An autoregressive model's order, and how well it fits.
 *
 * @param unexplained the share of the innovations' variance that further lags would explain, beyond
 *     what they do by chance
 * @param whiteness the p of the likelihood ratio against the model with those lags
 */
public record ModelOrder(int order, double unexplained, double whiteness) {
  public static final int HIGHEST = 30;

  /** The lags by which a model's innovations are checked. */
  static final int FURTHER = 8;

  private static final int SAMPLES_PER_WEIGHT = 10;
  private static final int MOST_WEIGHTS = 1600;

  /**
   * The highest order that the data bear.
   *
   * @param given the user's; 0 for none
   */
  static int highest(int signals, int length, long samples, int given) {
    int needed = Math.max(1, given);
    long borne = Math.min(samples / SAMPLES_PER_WEIGHT / signals, length / 3);
    if (borne < needed) {
      throw new InputException(
          "There are too few samples for the model: "
              + Text.count(signals, "signal")
              + " at order "
              + needed
              + " need "
              + (long) SAMPLES_PER_WEIGHT * signals * needed
              + " samples, in trials of "
              + 3 * needed
              + " or more, but there are "
              + samples
              + " in trials of "
              + length
              + ". Give more data, fewer regions in ‘atlas’"
              + (given > 1 ? ", or a lower ‘order’." : ", or a longer ‘time range’."));
    }
    return given > 0
        ? given
        : (int) Math.min(borne, Math.max(1, Math.min(HIGHEST, MOST_WEIGHTS / signals)));
  }

  /**
   * The order of least Bayesian information criterion, unless one is {@code given}.
   *
   * @param lagged as {@link VectorModel#fit} takes it, with {@link #FURTHER} lags beyond the
   *     highest order
   */
  static ModelOrder of(Matrix lagged, long samples, int given, Monitor monitor) {
    int size = lagged.rows();
    int highest = lagged.columns() / size - 1 - FURTHER;
    int best = highest;
    double least = Double.POSITIVE_INFINITY;
    for (int order = 1; given == 0 && order <= Math.min(highest, best + FURTHER); order++) {
      monitor.step("Choosing the model's order", order, highest);
      double criterion =
          VectorModel.fit(lagged, order).logVolume()
              + Math.log((double) samples) * order * size * size / samples;
      if (criterion < least) {
        least = criterion;
        best = order;
      }
    }
    double gain =
        VectorModel.fit(lagged, best).logVolume()
            - VectorModel.fit(lagged, best + FURTHER).logVolume();
    double weights = (double) FURTHER * size * size;
    double free = Math.max(1, samples - (best + FURTHER / 2.0 + 0.5) * size);
    return new ModelOrder(
        best,
        Math.max(0, -Math.expm1(-(gain - weights / free) / size)),
        Gamma.regularizedGammaQ(weights / 2, Math.max(0, free * gain / 2)));
  }
}
