package sulcus.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import sulcus.signal.Band;

/**
 * A spectrum as a power law with peaks on it, after Donoghue et al. (Nat Neurosci 23:1655, 2020):
 * log₁₀ P = offset − exponent log₁₀ f + Gaussians.
 *
 * @param peaks by rising frequency
 * @param explained the share of the variance of log₁₀ P that the fit explains
 */
public record Aperiodic(double offset, double exponent, List<Peak> peaks, double explained) {
  /** Fewer frequencies do not tell a slope from a peak. */
  public static final int LEAST_FREQUENCIES = 8;

  private static final int MOST_PEAKS = 6;
  private static final double LEAST_HEIGHT = 0.1;
  private static final double WIDEST_DEVIATION_HZ = 4;
  private static final Band ALPHA = new Band(7, 14);

  /**
   * One Gaussian.
   *
   * @param height above the power law, in decades
   */
  public record Peak(double hertz, double height, double deviationHz) {}

  public Aperiodic {
    peaks = List.copyOf(peaks);
  }

  /**
   * From evenly spaced frequencies above 0; empty if they are too few, or a power is not above 0.
   */
  public static Optional<Aperiodic> fit(double[] hertz, double[] power) {
    double[] levels = Arrays.stream(power).map(Math::log10).toArray();
    if (hertz.length < LEAST_FREQUENCIES || !Arrays.stream(levels).allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    double[] decades = Arrays.stream(hertz).map(Math::log10).toArray();
    // Peaks only add, so what lies under a first line is taken for the power law.
    double[] above = over(line(decades, levels, f -> true), decades, levels);
    SimpleRegression floor = line(decades, levels, f -> above[f] <= 0);
    double[] flat =
        over(floor.getN() > 1 ? floor : line(decades, levels, f -> true), decades, levels);
    double[] bumps = refined(hertz, flat, guesses(hertz, flat));
    SimpleRegression law = line(decades, Bumps.rest(hertz, levels, bumps, null), f -> true);
    return Optional.of(
        new Aperiodic(
            law.getIntercept(),
            -law.getSlope(),
            IntStream.range(0, bumps.length / 3)
                .mapToObj(k -> new Peak(bumps[3 * k], bumps[3 * k + 1], bumps[3 * k + 2]))
                .sorted(Comparator.comparingDouble(Peak::hertz))
                .toList(),
            1
                - law.getSumSquaredErrors()
                    / (StatUtils.populationVariance(levels) * levels.length)));
  }

  private static SimpleRegression line(double[] decades, double[] levels, IntPredicate used) {
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, levels.length)
        .filter(used)
        .forEach(f -> line.addData(decades[f], levels[f]));
    return line;
  }

  private static double[] over(SimpleRegression line, double[] decades, double[] levels) {
    return IntStream.range(0, levels.length)
        .mapToDouble(f -> levels[f] - line.predict(decades[f]))
        .toArray();
  }

  private static double narrowest(double[] hertz) {
    return Math.min(WIDEST_DEVIATION_HZ / 2, Math.max(0.5, hertz[1] - hertz[0]));
  }

  /** The highest point, again and again, with the width of its steeper flank. */
  private static List<Peak> guesses(double[] hertz, double[] flat) {
    List<Peak> found = new ArrayList<>();
    double[] rest = flat;
    while (found.size() < MOST_PEAKS) {
      double[] left = rest;
      int top = IntStream.range(0, left.length).reduce(0, (a, b) -> left[b] > left[a] ? b : a);
      if (left[top] <= Math.max(LEAST_HEIGHT, 2 * Math.sqrt(StatUtils.populationVariance(left)))) {
        break;
      }
      int flank =
          IntStream.range(1, left.length)
              .filter(f -> left[f] <= left[top] / 2)
              .map(f -> Math.abs(f - top))
              .min()
              .orElse(left.length);
      double deviation =
          Math.max(
              narrowest(hertz),
              Math.min(
                  WIDEST_DEVIATION_HZ, flank * (hertz[1] - hertz[0]) / Math.sqrt(2 * Math.log(2))));
      found.add(new Peak(hertz[top], left[top], deviation));
      rest = Bumps.rest(hertz, left, new double[] {hertz[top], left[top], deviation}, null);
    }
    List<Peak> inside =
        found.stream()
            .filter(
                peak ->
                    Math.min(peak.hertz - hertz[0], hertz[hertz.length - 1] - peak.hertz)
                        > peak.deviationHz)
            .sorted(Comparator.comparingDouble(Peak::hertz))
            .toList();
    return IntStream.range(0, inside.size())
        .filter(k -> !isHidden(inside, k, k - 1) && !isHidden(inside, k, k + 1))
        .mapToObj(inside::get)
        .toList();
  }

  private static boolean isHidden(List<Peak> peaks, int own, int neighbour) {
    if (neighbour < 0 || neighbour == peaks.size()) {
      return false;
    }
    Peak peak = peaks.get(own);
    Peak other = peaks.get(neighbour);
    return other.height > peak.height
        && Math.abs(other.hertz - peak.hertz) < 0.75 * (other.deviationHz + peak.deviationHz);
  }

  private static double[] refined(double[] hertz, double[] flat, List<Peak> guesses) {
    Function<Function<Peak, DoubleStream>, double[]> each =
        numbers -> guesses.stream().flatMapToDouble(numbers).toArray();
    return guesses.isEmpty()
        ? new double[0]
        : new Bumps(
                hertz,
                flat,
                each.apply(
                    peak ->
                        DoubleStream.of(
                            Math.max(hertz[0], peak.hertz - 3 * peak.deviationHz),
                            0,
                            narrowest(hertz))),
                each.apply(
                    peak ->
                        DoubleStream.of(
                            Math.min(hertz[hertz.length - 1], peak.hertz + 3 * peak.deviationHz),
                            Double.POSITIVE_INFINITY,
                            WIDEST_DEVIATION_HZ)))
            .fit(each.apply(peak -> DoubleStream.of(peak.hertz, peak.height, peak.deviationHz)));
  }

  /**
   * The individual alpha frequency: the centre of the highest peak from 7 to 14 Hz, if there is
   * one.
   */
  public OptionalDouble alphaPeak() {
    return peaks.stream()
        .filter(
            peak ->
                peak.hertz >= ALPHA.lowHz()
                    && peak.hertz <= ALPHA.highHz()
                    && peak.height > LEAST_HEIGHT)
        .max(Comparator.comparingDouble(Peak::height))
        .stream()
        .mapToDouble(Peak::hertz)
        .findFirst();
  }

  /** The power law alone, at a frequency. */
  public double powerAt(double hertz) {
    return Math.pow(10, offset - exponent * Math.log10(hertz));
  }
}
