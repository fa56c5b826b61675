package sulcus.group.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.group.Neighbourhood;
import sulcus.group.PermutationTest;
import sulcus.linalg.internal.Vectors;

/**
 * Corrects a {@link Fit}'s tests for their number, by the greatest that any shuffle makes of its
 * whole map (Nichols and Holmes 2002; Maris and Oostenveld 2007).
 */
public record Corrections(Fit fit, Monitor monitor) {
  /** Shuffles that are equal but for the rounding of single precision count as equal. */
  private static final double TIE = 1 - 1e-6;

  /** By each entry's own statistic. */
  public PermutationTest.Result byMaximum() {
    return pointwise(fit.statistic(), new NullMaxima(fit, monitor).ofStatistic());
  }

  /** By each cluster's sum. */
  public PermutationTest.Result byClusters(Neighbourhood touching, double threshold) {
    double[] rising = new NullMaxima(fit, monitor).ofClusters(touching, threshold);
    List<PermutationTest.Cluster> clusters =
        clusters(
            new ClusterSearch(touching, threshold).all(observed()),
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
    double[] rising = new NullMaxima(fit, monitor).ofEnhancement(fresh);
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
            new ClusterSearch(touching, 0).all(map),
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
    return Vectors.rounded(fit.statistic());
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
