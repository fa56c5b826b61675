package sulcus.core;

import java.util.Arrays;

/** Summaries that outliers do not sway. */
public final class Statistics {
  private Statistics() {}

  public static double median(double[] values) {
    return quantile(values, 0.5);
  }

  /** Interpolates linearly between the sorted values; {@code fraction} runs from 0 to 1. */
  public static double quantile(double[] values, double fraction) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double at = fraction * (sorted.length - 1);
    int below = (int) at;
    return at == below
        ? sorted[below]
        : sorted[below] + (at - below) * (sorted[below + 1] - sorted[below]);
  }

  /** The median absolute deviation, scaled to equal the standard deviation of a normal sample. */
  public static double spread(double[] values) {
    double median = median(values);
    return 1.4826 * median(Arrays.stream(values).map(v -> Math.abs(v - median)).toArray());
  }
}
