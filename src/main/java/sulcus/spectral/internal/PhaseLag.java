package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import sulcus.linalg.Matrix;

/**
 * The imaginary part of coherency (Nolte et al., Clin Neurophysiol 115:2292, 2004) or the weighted
 * phase lag index (Vinck et al., NeuroImage 55:1548, 2011), averaged over frequencies. A surrogate
 * plays trials backwards, which turns every lag into a lead and leaves mixing alone.
 */
public final class PhaseLag implements LinkMeasure {
  private final Pairs pairs;
  private final @Nullable Matrix courses;
  private final Matrix basis;
  private final int frequencies;
  private final int width;
  private final boolean weighted;

  /** {@code courses} makes signals of the inputs, unless they are the signals. */
  public PhaseLag(
      Pairs pairs,
      @Nullable Matrix courses,
      Tapers tapers,
      double[] hertz,
      double rateHz,
      boolean weighted) {
    this.pairs = pairs;
    this.courses = courses;
    this.weighted = weighted;
    basis = tapers.fourier(hertz, rateHz);
    frequencies = hertz.length;
    width = 2 * tapers.count();
  }

  private int lags() {
    return pairs.size() * frequencies;
  }

  /** The imaginary cross-spectra; then their magnitudes, or the signals' powers. */
  @Override
  public int sums() {
    return Math.toIntExact(
        (long) frequencies * (pairs.size() + (weighted ? pairs.size() : pairs.signals())));
  }

  @Override
  public ObjIntConsumer<double[]> adder(List<Matrix> trials) {
    return (sums, i) -> {
      Matrix own = trials.get(i).timesTransposed(basis);
      add((courses == null ? own : courses.times(own)).data(), sums);
    };
  }

  private void add(double[] parts, double[] sums) {
    int lags = lags();
    for (int k = 0; k < pairs.size(); k++) {
      int a = pairs.from()[k] * frequencies * width;
      int b = pairs.to()[k] * frequencies * width;
      for (int f = 0; f < frequencies; f++) {
        double lag = 0;
        for (int at = f * width; at < (f + 1) * width; at += 2) {
          lag += parts[a + at + 1] * parts[b + at] - parts[a + at] * parts[b + at + 1];
        }
        sums[k * frequencies + f] += lag;
        if (weighted) {
          sums[lags + k * frequencies + f] += Math.abs(lag);
        }
      }
    }
    for (int at = 0; !weighted && at < parts.length; at++) {
      sums[lags + at / width] += parts[at] * parts[at];
    }
  }

  @Override
  public double[] values(double[] sums) {
    int lags = lags();
    double[] scales = new double[weighted ? 0 : sums.length - lags];
    Arrays.setAll(scales, at -> sums[lags + at] > 0 ? 1 / Math.sqrt(sums[lags + at]) : 0);
    double[] values = new double[pairs.size()];
    for (int k = 0; k < values.length; k++) {
      double sum = 0;
      for (int f = 0, at = k * frequencies; f < frequencies; f++, at++) {
        sum +=
            weighted
                ? Math.abs(sums[at]) / (sums[lags + at] + Double.MIN_NORMAL)
                : sums[at]
                    * scales[pairs.from()[k] * frequencies + f]
                    * scales[pairs.to()[k] * frequencies + f];
      }
      values[k] = sum / frequencies;
    }
    return values;
  }

  @Override
  public double[] surrogate(double[] sums) {
    double[] backwards = sums.clone();
    for (int at = 0; at < lags(); at++) {
      backwards[at] = -sums[at];
    }
    return backwards;
  }

  @Override
  public boolean isSigned() {
    return !weighted;
  }
}
