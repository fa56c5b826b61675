package sulcus.group.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.linalg.Matrix;

/**
 * Corrects a {@link Fit}'s tests for their number, by the greatest that any shuffle makes of its
 * whole map (Nichols and Holmes 2002; Maris and Oostenveld 2007).
 */
public record Corrections(Fit fit, Monitor monitor) {
  /** Shuffles that are equal but for the rounding of single precision count as equal. */
  private static final double TIE = 1 - 1e-6;

  private static final int WAYS_AT_ONCE = 128;

  /** By each entry's own statistic. */
  public PermutationTest.Result byMaximum() {
    return pointwise(fit.statistic(), distribution(0, 0, () -> Corrections::greatest));
  }

  /** By each cluster's sum. */
  public PermutationTest.Result byClusters(Neighbourhood touching, double threshold) {
    double[] rising =
        distribution(
            TIE * threshold,
            0,
            () -> {
              ClusterSearch search = new ClusterSearch(touching);
              return map -> search.greatest(map, threshold);
            });
    List<PermutationTest.Cluster> clusters =
        clusters(
            new ClusterSearch(touching).all(observed(), threshold),
            (entries, mass) -> p(rising, mass));
    double[] p = new double[fit.statistic().length];
    Arrays.fill(p, 1);
    clusters.forEach(cluster -> Arrays.stream(cluster.entries()).forEach(e -> p[e] = cluster.p()));
    return new PermutationTest.Result(fit.statistic(), p, clusters);
  }

  /** By each entry's threshold-free cluster enhancement. */
  public PermutationTest.Result byEnhancement(Neighbourhood touching) {
    Supplier<Enhancement> fresh =
        () -> new Enhancement(touching, fit.statistic().length, fit.hypothesis().tested() > 1);
    double[] rising =
        distribution(
            0,
            Enhancement.BYTES,
            () -> {
              Enhancement enhancement = fresh.get();
              return map -> Matrix.wrap(1, map.length, enhancement.of(map)).maxAbs();
            });
    return pointwise(fresh.get().of(observed()), rising);
  }

  /** Adds the connected sets of significant entries to a result that has a p for each entry. */
  public PermutationTest.Result withFindings(
      PermutationTest.Result result, Neighbourhood touching, double alpha) {
    float[] map = observed();
    for (int e = 0; e < map.length; e++) {
      map[e] = result.p()[e] <= alpha ? map[e] : 0;
    }
    return new PermutationTest.Result(
        result.t(),
        result.p(),
        clusters(
            new ClusterSearch(touching).all(map, 0),
            (entries, mass) ->
                Arrays.stream(entries).mapToDouble(e -> result.p()[e]).min().orElseThrow()));
  }

  private List<PermutationTest.Cluster> clusters(
      List<int[]> sets, ToDoubleBiFunction<int[], Double> p) {
    return sets.stream()
        .map(
            entries -> {
              double mass = Arrays.stream(entries).mapToDouble(e -> fit.statistic()[e]).sum();
              return new PermutationTest.Cluster(entries, mass, p.applyAsDouble(entries, mass));
            })
        .sorted(
            Comparator.comparingDouble(PermutationTest.Cluster::p)
                .thenComparingDouble(cluster -> -Math.abs(cluster.mass())))
        .toList();
  }

  private PermutationTest.Result pointwise(double[] values, double[] rising) {
    return new PermutationTest.Result(
        fit.statistic(), Parallel.values(values.length, e -> p(rising, values[e])), List.of());
  }

  private float[] observed() {
    float[] map = new float[fit.statistic().length];
    for (int e = 0; e < map.length; e++) {
      map[e] = (float) fit.statistic()[e];
    }
    return map;
  }

  /**
   * A figure of every shuffle's map, in rising order. As many maps are made at once as fit into a
   * third of the memory, and each thread has a measure of its own.
   *
   * @param floor values below it do not count
   * @param bytes what a measure takes for each entry
   */
  private double[] distribution(
      double floor, int bytes, Supplier<ToDoubleFunction<float[]>> measure) {
    int entries = fit.statistic().length;
    double[] values = new double[fit.hypothesis().shuffles().count()];
    double room = Math.min(1 << 29, Runtime.getRuntime().maxMemory() / 3.0) / entries;
    int atOnce =
        (int) Math.max(1, Math.min(Math.min(WAYS_AT_ONCE, values.length), room / Float.BYTES));
    int workers =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(atOnce, Parallel.threads()),
                    Runtime.getRuntime().maxMemory() / 6.0 / entries / (bytes + 1)));
    List<float[]> maps = Stream.generate(() -> new float[entries]).limit(atOnce).toList();
    List<ToDoubleFunction<float[]>> measures = Stream.generate(measure).limit(workers).toList();
    for (int from = 0; from < values.length; from += atOnce) {
      int first = from;
      List<float[]> used = maps.subList(0, Math.min(atOnce, values.length - from));
      Runnable alive = () -> monitor.step("Permuting", first, values.length);
      // From such a thread, no product needs a hand-over to another.
      Parallel.onDeepStack(
          () -> {
            fit.shuffle(first, used, floor, alive);
            return true;
          });
      AtomicInteger next = new AtomicInteger();
      Parallel.loop(
          workers,
          worker -> {
            for (int k = next.getAndIncrement(); k < used.size(); k = next.getAndIncrement()) {
              alive.run();
              values[first + k] = measures.get(worker).applyAsDouble(used.get(k));
            }
          });
    }
    Arrays.sort(values);
    return values;
  }

  private static double greatest(float[] map) {
    float greatest = 0;
    for (float value : map) {
      greatest = Math.abs(value) > greatest ? Math.abs(value) : greatest;
    }
    return greatest;
  }

  /** The share of the shuffles, the true one among them, that reach a value. */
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
