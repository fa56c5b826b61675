package sulcus.group;

import java.util.List;
import sulcus.core.Monitor;
import sulcus.group.internal.Corrections;
import sulcus.group.internal.Fit;
import sulcus.group.internal.Hypothesis;
import sulcus.group.internal.MapStore;
import sulcus.linalg.Matrix;

/**
 * Two-sided t-tests at every entry of people's maps, corrected for their number by permutation
 * (Nichols and Holmes 2002; Maris and Oostenveld 2007).
 */
public final class PermutationTest {
  /** A connected set of entries, with the sum of their t and its corrected p. */
  public record Cluster(int[] entries, double mass, double p) {}

  /**
   * What a test found.
   *
   * @param p each entry's corrected p, or its cluster's; 1 outside all clusters
   * @param clusters the greatest first; none if the correction is by the maximum
   */
  public record Result(double[] t, double[] p, List<Cluster> clusters) {}

  private final MapStore maps;
  private final Hypothesis hypothesis;

  /** Takes over {@code maps}, which is people × entries. */
  public PermutationTest(Matrix maps, Relabellings ways) {
    this.maps = MapStore.of(maps);
    hypothesis = Hypothesis.of(ways);
  }

  /** The |t| that one test alone passes with probability p. */
  public double threshold(double p) {
    return hypothesis.threshold(p);
  }

  /** Compares each |t| with the greatest of every relabelling. */
  public Result byMaximum(Monitor monitor) {
    return corrections(monitor).byMaximum();
  }

  /** Compares each cluster's sum of t with the greatest of every relabelling. */
  public Result byClusters(Neighbourhood touching, double threshold, Monitor monitor) {
    return corrections(monitor).byClusters(touching, threshold);
  }

  private Corrections corrections(Monitor monitor) {
    return new Corrections(new Fit(maps, hypothesis, monitor.quiet()), monitor);
  }
}
