package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.util.CombinatoricsUtils;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;

/**
 * Each link's value, and its p corrected for the number of links. Trials are summed up in runs,
 * which a surrogate changes as wholes. Every link is set against its own surrogates' mean and
 * spread, and then against the greatest such score of each surrogate.
 *
 * @param p the upper confidence limit of the share of surrogates that reach a link; not numbers if
 *     there are no surrogates
 * @param leastP the least that the runs and surrogates allow
 */
public record LinkTest(double[] values, double[] p, double leastP) {
  private static final double CONFIDENCE = 0.95;
  private static final int MOST_RUNS = 64;
  private static final int FEWEST_RUNS = 16;
  private static final long HELD = 1 << 24;

  /** Of one condition, or of the first less the second. */
  public static LinkTest of(
      LinkMeasure measure, List<Batches> sides, int surrogates, long seed, Monitor monitor) {
    int most = (int) Math.max(FEWEST_RUNS, Math.min(MOST_RUNS, HELD / measure.sums()));
    int all = sides.stream().mapToInt(side -> side.trials().size()).sum();
    // Runs that change places between conditions must be equally long.
    int[] counts =
        sides.stream()
            .mapToInt(
                side ->
                    (int)
                        Math.max(
                            1,
                            Math.round(side.trials().size() / Math.max(1.0, (double) all / most))))
            .toArray();
    Memory.require(
        3.0 * Double.BYTES * most * measure.sums(),
        "Connectivity among so many signals",
        "Take regions with ‘atlas’, or a narrower ‘band’");
    Matrix runs = Matrix.zeros(Arrays.stream(counts).sum(), measure.sums());
    for (int side = 0; side < sides.size(); side++) {
      runs.set(side * counts[0], 0, sum(measure, sides.get(side), counts[side], monitor));
    }
    double[] total = Matrix.of(1, runs.rows(), (i, run) -> 1).times(runs).data();
    SplittableRandom random = new SplittableRandom(seed);
    Matrix weights = Matrix.zeros(surrogates + 1, runs.rows());
    if (sides.size() == 1) {
      for (int run = 0; run < runs.rows(); run++) {
        double[] own = runs.row(run);
        runs.set(
            run,
            0,
            Matrix.wrap(1, own.length, measure.surrogate(own))
                .minus(Matrix.wrap(1, own.length, own)));
      }
      Arrays.setAll(weights.data(), k -> k >= runs.rows() && random.nextBoolean() ? 1 : 0);
      return test(
          runs,
          weights,
          change -> measure.values(combined(total, 1, change)),
          measure.isSigned(),
          measure::evened,
          Math.pow(2, (measure.isSigned() ? 1 : 0) - runs.rows()),
          monitor);
    }
    for (int way = 0; way < weights.rows(); way++) {
      int row = way;
      (way == 0
              ? IntStream.range(0, counts[0])
              : random.ints(0, runs.rows()).distinct().limit(counts[0]))
          .forEach(run -> weights.set(row, run, 1));
    }
    return test(
        runs,
        weights,
        first -> combined(measure.values(first), -1, measure.values(combined(total, -1, first))),
        true,
        value -> value,
        1 / CombinatoricsUtils.binomialCoefficientDouble(runs.rows(), counts[0]),
        monitor);
  }

  private static double[] combined(double[] first, double factor, double[] second) {
    double[] sums = new double[first.length];
    for (int k = 0; k < sums.length; k++) {
      sums[k] = first[k] + factor * second[k];
    }
    return sums;
  }

  private static Matrix sum(LinkMeasure measure, Batches data, int count, Monitor monitor) {
    double[][] runs = new double[count][measure.sums()];
    int[] done = {0};
    data.forEach(
        "Measuring the links",
        Integer.MAX_VALUE,
        monitor,
        batch -> {
          ObjIntConsumer<double[]> adder = measure.adder(batch);
          Parallel.loop(
              "Measuring the links",
              count,
              monitor,
              run ->
                  IntStream.range(0, batch.size())
                      .filter(i -> (long) (done[0] + i) * count / data.trials().size() == run)
                      .forEach(i -> adder.accept(runs[run], i)));
          done[0] += batch.size();
        });
    return Matrix.of(count, measure.sums(), (run, k) -> runs[run][k]);
  }

  /** The first row of {@code weights} gives the data as they are. */
  private static LinkTest test(
      Matrix runs,
      Matrix weights,
      UnaryOperator<double[]> valuesOf,
      boolean bothSides,
      DoubleUnaryOperator evened,
      double finest,
      Monitor monitor) {
    double[] values = valuesOf.apply(weights.selectRows(0).times(runs).data());
    int ways = weights.rows();
    if (ways == 1) {
      return new LinkTest(
          values, Arrays.stream(values).map(value -> Double.NaN).toArray(), Double.NaN);
    }
    Memory.require(
        (double) Float.BYTES * ways * values.length,
        "So many surrogates of so many links",
        "Lower ‘surrogates’");
    float[][] all = new float[ways][values.length];
    Parallel.ranges(
        "Drawing surrogates",
        ways,
        (int) Math.max(1, Math.min(32, HELD / 16 / runs.columns())),
        monitor,
        (from, to) -> {
          Matrix sums = weights.selectRows(IntStream.range(from, to).toArray()).times(runs);
          for (int way = from; way < to; way++) {
            double[] own = valuesOf.apply(sums.row(way - from));
            for (int link = 0; link < own.length; link++) {
              all[way][link] = (float) evened.applyAsDouble(own[link]);
            }
          }
        });
    standardise(all, bothSides);
    double[] greatest =
        Parallel.values(
            ways,
            way ->
                IntStream.range(0, values.length)
                    .mapToDouble(link -> all[way][link])
                    .max()
                    .orElseThrow());
    double[] bounds = Parallel.values(ways, reached -> upperBound(reached, ways - 1));
    return new LinkTest(
        values,
        Parallel.values(
            values.length,
            link ->
                bounds[
                    (int)
                        Arrays.stream(greatest, 1, ways)
                            .filter(most -> most >= all[0][link] - 1e-5)
                            .count()]),
        Math.max(finest, bounds[0]));
  }

  /** Clopper and Pearson's, so that no link is significant by the luck of the draw. */
  private static double upperBound(int reached, int drawn) {
    return reached == drawn
        ? 1
        : new BetaDistribution(null, reached + 1, drawn - reached)
            .inverseCumulativeProbability(CONFIDENCE);
  }

  private static void standardise(float[][] all, boolean bothSides) {
    int links = all[0].length;
    double[] means = new double[links];
    double[] scales = new double[links];
    for (float[] way : all) {
      for (int link = 0; link < links; link++) {
        means[link] += (double) way[link] / all.length;
        scales[link] += (double) way[link] * way[link] / all.length;
      }
    }
    Arrays.setAll(
        scales, link -> 1 / Math.sqrt(Math.max(1e-12, scales[link] - means[link] * means[link])));
    for (float[] way : all) {
      for (int link = 0; link < links; link++) {
        double score = (way[link] - means[link]) * scales[link];
        way[link] = (float) (bothSides ? Math.abs(score) : score);
      }
    }
  }
}
