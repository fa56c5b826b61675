package sulcus.inverse.internal;

import java.util.Arrays;
import sulcus.core.Monitor;

/**
 * A rhythm that rules its band leaks everywhere on both sides of a ratio, which is then the same
 * all over the cortex.
 */
public final class FlatRatio {
  private static final double NEARLY = 0.9;
  private static final double WIDESPREAD = 1.0 / 3;

  private FlatRatio() {}

  /**
   * Warns if a map in dB is so flat that its peak's place says nothing; {@code remedy} is what to
   * image instead.
   */
  public static void check(double[] decibels, String remedy, Monitor monitor) {
    double peak = Arrays.stream(decibels).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    double share =
        (double) Arrays.stream(decibels).filter(value -> value / peak > NEARLY).count()
            / decibels.length;
    if (share > WIDESPREAD) {
      monitor.warn(
          "The ratio is nearly the same in "
              + Math.round(100 * share)
              + " % of the sources, so its peak's place means little. One rhythm may rule the band,"
              + " or all power has changed. Compare with "
              + remedy
              + ".");
    }
  }
}
