package sulcus.group;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;

/**
 * Two-sided t-tests at every entry of people's maps, corrected for their number by permutation
 * (Nichols and Holmes 2002; Maris and Oostenveld 2007). With s a relabelling's weighted sum of the
 * maps and q their sum of squares, which no relabelling changes,
 *
 * <pre>t = s √(c ν / (q − c s²))</pre>
 *
 * For one sample c = 1/n. For two, the maps are taken about their common mean, and c = 1/n₁ + 1/n₂.
 * So all relabellings together are one matrix product.
 */
public final class PermutationTest {
  private static final int VALUES_AT_ONCE = 1 << 22;

  /** Relabellings that are equal but for rounding count as equal. */
  private static final double TIE = 1 - 1e-9;

  /** A connected set of entries, with the sum of their t and its corrected p. */
  public record Cluster(int[] entries, double mass, double p) {}

  /**
   * What a test found.
   *
   * @param p each entry's corrected p, or its cluster's; 1 outside all clusters
   * @param clusters the greatest first; none if the correction is by the maximum
   */
  public record Result(double[] t, double[] p, List<Cluster> clusters) {}

  private final Matrix maps;
  private final Relabellings ways;
  private final double[] squares;
  private final double share;

  /** Takes over {@code maps}, which is people × entries. */
  public PermutationTest(Matrix maps, Relabellings ways) {
    this.maps = maps;
    this.ways = ways;
    int people = maps.rows();
    share = ways.first() == 0 ? 1.0 / people : 1.0 / ways.first() + 1.0 / (people - ways.first());
    double[] means =
        Matrix.of(1, people, (i, p) -> ways.first() == 0 ? 0 : 1.0 / people).times(maps).data();
    squares = new double[means.length];
    for (int p = 0; p < people; p++) {
      for (int e = 0; e < means.length; e++) {
        double value = maps.get(p, e) - means[e];
        // What is left of a value that everyone shares is rounding, and no effect.
        maps.set(p, e, Math.abs(value) > 1e-13 * Math.abs(means[e]) ? value : 0);
        squares[e] += maps.get(p, e) * maps.get(p, e);
      }
    }
  }

  /** The |t| that one test alone passes with probability p. */
  public double threshold(double p) {
    return new TDistribution(null, ways.degreesOfFreedom()).inverseCumulativeProbability(1 - p / 2);
  }

  /** Compares each |t| with the greatest of every relabelling. */
  public Result byMaximum(Monitor monitor) {
    double[] greatest = distribution(() -> PermutationTest::greatest, monitor);
    double[] t = observed();
    return new Result(t, Arrays.stream(t).map(value -> p(greatest, value)).toArray(), List.of());
  }

  /** Compares each cluster's sum of t with the greatest of every relabelling. */
  public Result byClusters(Neighbourhood touching, double threshold, Monitor monitor) {
    int size = squares.length;
    double[] greatest =
        distribution(
            () -> {
              int[] labels = new int[size];
              int[] stack = new int[size];
              return t -> greatest(touching.clusters(t, threshold, labels, stack));
            },
            monitor);
    double[] t = observed();
    int[] labels = new int[size];
    double[] masses = touching.clusters(t, threshold, labels, new int[size]);
    List<IntStream.Builder> members =
        Stream.generate(IntStream::builder).limit(masses.length).toList();
    double[] p = new double[size];
    for (int e = 0; e < size; e++) {
      p[e] = labels[e] == 0 ? 1 : p(greatest, masses[labels[e] - 1]);
      if (labels[e] > 0) {
        members.get(labels[e] - 1).add(e);
      }
    }
    return new Result(
        t,
        p,
        IntStream.range(0, masses.length)
            .mapToObj(
                c ->
                    new Cluster(
                        members.get(c).build().toArray(), masses[c], p(greatest, masses[c])))
            .sorted(Comparator.comparingDouble(cluster -> -Math.abs(cluster.mass)))
            .toList());
  }

  private double[] observed() {
    return toT(ways.weights().selectRows(0).times(maps).data());
  }

  private double[] toT(double[] sums) {
    double scale = share * ways.degreesOfFreedom();
    for (int e = 0; e < sums.length; e++) {
      // Where people do not differ at all, t stays finite.
      double rest = Math.max(squares[e] - share * sums[e] * sums[e], 1e-12 * squares[e]);
      sums[e] = rest > 0 ? sums[e] * Math.sqrt(scale / rest) : 0;
    }
    return sums;
  }

  /** A statistic of every relabelling's t, in rising order. Each thread makes its own statistic. */
  private double[] distribution(Supplier<ToDoubleFunction<double[]>> statistic, Monitor monitor) {
    double[] values = new double[ways.count()];
    Parallel.ranges(
        "Permuting",
        values.length,
        Math.max(1, Math.min(64, VALUES_AT_ONCE / squares.length)),
        monitor,
        (from, to) -> {
          Matrix sums = ways.weights().selectRows(IntStream.range(from, to).toArray()).times(maps);
          ToDoubleFunction<double[]> own = statistic.get();
          for (int way = from; way < to; way++) {
            values[way] = own.applyAsDouble(toT(sums.row(way - from)));
          }
        });
    Arrays.sort(values);
    return values;
  }

  private static double greatest(double[] values) {
    return Matrix.wrap(1, values.length, values).maxAbs();
  }

  /** The share of the relabellings, the true one among them, that reach a value. */
  private static double p(double[] rising, double value) {
    int low = 0;
    for (int high = rising.length - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (rising[middle] < TIE * Math.abs(value)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return (double) (rising.length - low) / rising.length;
  }
}
