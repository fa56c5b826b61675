package sulcus.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.linalg.Matrix;

/**
 * How near decoded paths come to the measured ones. A score that is undefined is not a number.
 *
 * @param error the distance over the measured targets, averaged over each trial and then over the
 *     trials
 * @param rmsError the same with each trial's root mean square
 */
public record Accuracy(double error, double rmsError, List<Axis> axes) {
  /**
   * A target hardly moves in a trial if its deviation there is below this share of its usual one.
   */
  private static final double STILL = 0.2;

  /**
   * One target's correlation and R² over all samples, and their means over the trials in which it
   * moves.
   */
  public record Axis(double r, double r2, double trialR, double trialR2) {}

  /**
   * The correlation of a target when the trials are shuffled: its mean, and its 95th percentile.
   */
  public record Chance(double mean, double upper) {}

  /** Sums over the times at which both paths are known. */
  private record Pair(int count, double measured, double decoded, double shared, double error) {
    static Pair of(List<Trajectory> paths, int target) {
      double[] truth =
          paths.stream().flatMapToDouble(p -> Arrays.stream(p.measured().row(target))).toArray();
      double[] found =
          paths.stream().flatMapToDouble(p -> Arrays.stream(p.decoded().row(target))).toArray();
      int[] known =
          IntStream.range(0, truth.length)
              .filter(t -> Double.isFinite(truth[t] + found[t]))
              .toArray();
      Matrix both = Matrix.of(2, known.length, (row, t) -> (row == 0 ? truth : found)[known[t]]);
      Matrix sums = both.minusPerRow(both.rowMeans()).gram();
      return new Pair(
          known.length,
          sums.get(0, 0),
          sums.get(1, 1),
          sums.get(0, 1),
          Arrays.stream(known).mapToDouble(t -> Math.pow(truth[t] - found[t], 2)).sum());
    }

    double r() {
      return measured > 0 ? shared / Math.sqrt(measured * decoded + Double.MIN_NORMAL) : Double.NaN;
    }

    double r2() {
      return measured > 0 ? 1 - error / measured : Double.NaN;
    }
  }

  public Accuracy {
    axes = List.copyOf(axes);
  }

  public static Accuracy of(List<Trajectory> paths) {
    int targets = paths.get(0).decoded().rows();
    int[] known =
        IntStream.range(0, targets).filter(k -> paths.stream().anyMatch(p -> p.knows(k))).toArray();
    List<double[]> squares =
        paths.stream()
            .map(
                p ->
                    IntStream.range(0, known.length == 0 ? 0 : p.times().length)
                        .mapToDouble(
                            t ->
                                Arrays.stream(known)
                                    .mapToDouble(
                                        k ->
                                            Math.pow(
                                                p.decoded().get(k, t) - p.measured().get(k, t), 2))
                                    .sum())
                        .filter(Double::isFinite)
                        .toArray())
            .toList();
    return new Accuracy(
        mean(squares.stream().mapToDouble(own -> mean(Arrays.stream(own).map(Math::sqrt)))),
        mean(squares.stream().mapToDouble(own -> Math.sqrt(mean(Arrays.stream(own))))),
        IntStream.range(0, targets).mapToObj(k -> axis(paths, k)).toList());
  }

  private static Axis axis(List<Trajectory> paths, int target) {
    Pair all = Pair.of(paths, target);
    List<Pair> trials =
        paths.stream().map(p -> Pair.of(List.of(p), target)).filter(p -> p.count() > 2).toList();
    double usual = mean(trials.stream().mapToDouble(p -> p.measured() / p.count()));
    List<Pair> moving =
        trials.stream().filter(p -> p.measured() / p.count() > STILL * STILL * usual).toList();
    return new Axis(
        all.r(),
        all.r2(),
        mean(moving.stream().mapToDouble(Pair::r)),
        mean(moving.stream().mapToDouble(Pair::r2)));
  }

  /** The mean of the values that are numbers. */
  public static double mean(DoubleStream values) {
    return values.filter(Double::isFinite).average().orElse(Double.NaN);
  }

  /** The paths with the measured ones dealt out anew, which leaves only what all trials share. */
  static List<Trajectory> shuffled(List<Trajectory> paths, Random random) {
    List<Trajectory> others = new ArrayList<>(paths);
    Collections.shuffle(others, random);
    return IntStream.range(0, paths.size())
        .mapToObj(i -> paths.get(i).against(others.get(i)))
        .toList();
  }

  /** A target's correlation over all samples in 200 shuffles, which are always the same. */
  public static Chance chance(List<Trajectory> paths, int target) {
    Random random = new Random(1);
    double[] found =
        IntStream.range(0, 200)
            .mapToDouble(i -> Pair.of(shuffled(paths, random), target).r())
            .filter(Double::isFinite)
            .toArray();
    return new Chance(
        mean(Arrays.stream(found)),
        found.length == 0 ? Double.NaN : Statistics.quantile(found, 0.95));
  }
}
