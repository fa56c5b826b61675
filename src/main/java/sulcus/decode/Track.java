package sulcus.decode;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import sulcus.core.Statistics;

/** One coordinate from a motion tracker, with its own clock. */
public final class Track {
  /** A step of more than so many usual ones is a gap, across which nothing is interpolated. */
  private static final double GAP = 1.75;

  private final NavigableMap<Double, PolynomialSplineFunction> runs = new TreeMap<>();

  /** Takes rising times, and values that are not numbers where the tracker lost its marker. */
  public Track(double[] times, double[] values) {
    if (times.length < 2) {
      return;
    }
    double usual =
        Statistics.median(
            IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]).toArray());
    int from = 0;
    for (int to = 1; to <= times.length; to++) {
      if (to == times.length
          || !Double.isFinite(values[to] + values[to - 1])
          || times[to] - times[to - 1] > GAP * usual) {
        double[] x = Arrays.copyOfRange(times, from, to);
        double[] y = Arrays.copyOfRange(values, from, to);
        if (x.length > 1) {
          runs.put(
              x[0],
              x.length > 2
                  ? new SplineInterpolator().interpolate(x, y)
                  : new LinearInterpolator().interpolate(x, y));
        }
        from = to;
      }
    }
  }

  /** The value by a cubic spline, as in the paper; not a number in a gap or beyond the ends. */
  public double at(double time) {
    Map.Entry<Double, PolynomialSplineFunction> run = runs.floorEntry(time);
    return run != null && run.getValue().isValidPoint(time)
        ? run.getValue().value(time)
        : Double.NaN;
  }
}
