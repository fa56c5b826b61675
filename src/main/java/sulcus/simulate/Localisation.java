package sulcus.simulate;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeSpan;

/**
 * Scores maps on some sources against true patches, which may lie on another mesh. Distances are
 * straight.
 */
public final class Localisation {
  /** Inactive sources up to this far from a patch count as near. */
  private static final double NEAR_MM = 20;

  /** A patch below this share of the strongest is silent at the times that are scored. */
  private static final double SILENT = 0.1;

  /** Keeps a true source from being matched to the other bank of its sulcus. */
  private static final double OPPOSED_MM = 3;

  /**
   * One map's scores.
   *
   * @param errorsMm for each patch, from the map's peak among the sources nearest to that patch to
   *     the patch's nearest point
   * @param spreadMm the RMS distance from the patches, with the squared map as weights
   * @param aucNear the chance that a source in a patch is stronger than an inactive one within 20
   *     mm
   * @param aucFar the same against one beyond
   */
  public record Score(double[] errorsMm, double spreadMm, double aucNear, double aucFar) {
    public double errorMm() {
      return Arrays.stream(errorsMm).average().orElseThrow();
    }

    /** The area under the ROC curve, with near and far sources counting alike. */
    public double auc() {
      return (aucNear + aucFar) / 2;
    }
  }

  private final List<Points> patches;
  private final int[] nearestPatch;
  private final double[] distancesMm;
  private final boolean[] active;

  /** The patches are the truth's connected pieces that are active within a span of time. */
  public Localisation(SourceSpace sources, SourceEstimate truth, TimeSpan span) {
    if (sources.positions().frame() != truth.sources().positions().frame()) {
      throw new InputException(
          "‘estimate’ and ‘truth’ lie in different frames. Make the estimate on the simulation's"
              + " ‘head’.");
    }
    List<int[]> pieces = activePieces(truth, span);
    patches = pieces.stream().map(truth.sources().positions()::select).toList();
    nearestPatch = new int[sources.size()];
    distancesMm = new double[sources.size()];
    Arrays.fill(distancesMm, Double.POSITIVE_INFINITY);
    active = new boolean[sources.size()];
    for (int p = 0; p < pieces.size(); p++) {
      for (int row : pieces.get(p)) {
        Vec3 place = truth.sources().positions().get(row);
        Vec3 normal = truth.sources().normals().get(row);
        int match = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int s = 0; s < active.length; s++) {
          double distance = sources.positions().get(s).distance(place);
          if (distance < distancesMm[s]) {
            distancesMm[s] = distance;
            nearestPatch[s] = p;
          }
          double cost = distance + (sources.normals().get(s).dot(normal) < 0 ? OPPOSED_MM : 0);
          if (cost < least) {
            least = cost;
            match = s;
          }
        }
        active[match] = true;
      }
    }
  }

  private static List<int[]> activePieces(SourceEstimate truth, TimeSpan span) {
    Matrix during =
        truth
            .values()
            .selectColumns(
                IntStream.rangeClosed(
                        truth.nearestSample(span.from()), truth.nearestSample(span.to()))
                    .toArray());
    if (!(during.maxAbs() > 1e-3 * truth.values().maxAbs())) {
      throw new InputException(
          "‘truth’ is silent at the times of ‘estimate’, "
              + span
              + ". Image a ‘time range’ at which the sources are active.");
    }
    double[] power = during.rowDots(during);
    int[] rows = IntStream.range(0, power.length).filter(s -> power[s] > 0).toArray();
    int[] labels = pieces(truth.sources().select(rows));
    Collection<List<Integer>> pieces =
        IntStream.range(0, rows.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    k -> labels[k],
                    LinkedHashMap::new,
                    Collectors.mapping(k -> rows[k], Collectors.toList())))
            .values();
    ToDoubleFunction<List<Integer>> strength =
        piece -> piece.stream().mapToDouble(s -> Math.sqrt(power[s])).average().orElseThrow();
    double strongest = pieces.stream().mapToDouble(strength).max().orElseThrow();
    return pieces.stream()
        .filter(piece -> strength.applyAsDouble(piece) >= SILENT * strongest)
        .map(piece -> piece.stream().mapToInt(s -> s).toArray())
        .toList();
  }

  /** A label per source, which those that touch on their surface share. */
  private static int[] pieces(SourceSpace sources) {
    Mesh mesh = sources.surface();
    int[] labels = IntStream.range(0, sources.size()).toArray();
    if (mesh == null) {
      return labels;
    }
    int[] corners = mesh.triangles();
    int[] owner = new int[mesh.vertices().size()];
    Arrays.fill(owner, -1);
    if (sources.placement() == SourceSpace.Placement.TRIANGLES) {
      for (int k = 0; k < 3 * labels.length; k++) {
        int vertex = corners[3 * sources.indices()[k / 3] + k % 3];
        join(labels, k / 3, owner[vertex]);
        owner[vertex] = k / 3;
      }
    } else {
      IntStream.range(0, labels.length).forEach(s -> owner[sources.indices()[s]] = s);
      for (int k = 0; k < corners.length; k++) {
        join(labels, owner[corners[k]], owner[corners[k - k % 3 + (k + 1) % 3]]);
      }
    }
    return IntStream.range(0, labels.length).map(s -> root(labels, s)).toArray();
  }

  private static void join(int[] parents, int a, int b) {
    if (a >= 0 && b >= 0) {
      parents[root(parents, a)] = root(parents, b);
    }
  }

  private static int root(int[] parents, int start) {
    int at = start;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Each patch's sources, in the order of {@link Score#errorsMm}. */
  public List<Points> patches() {
    return patches;
  }

  /** Scores each source's RMS over time, or the root of its power. */
  public Score score(SourceEstimate estimate) {
    Matrix values = estimate.values();
    double[] power =
        estimate.quantity().endsWith("power") && !estimate.isSigned()
            ? values.rowMeans()
            : values.rowDots(values);
    double total = Arrays.stream(power).sum();
    if (!(total > 0)) {
      throw new InputException(
          "‘estimate’ is zero everywhere, so it has no peak to score. Check its ‘time range’ and"
              + " data.");
    }
    double[] errors = new double[patches.size()];
    double[] peaks = new double[patches.size()];
    // A patch with no activity on its side of the head is as far off as the map's one peak.
    int top =
        IntStream.range(0, power.length)
            .reduce((a, b) -> power[b] > power[a] ? b : a)
            .orElseThrow();
    Arrays.setAll(
        errors,
        p ->
            patches.get(p).list().stream()
                .mapToDouble(estimate.sources().positions().get(top)::distance)
                .min()
                .orElseThrow());
    double moment = 0;
    for (int s = 0; s < power.length; s++) {
      moment += power[s] * distancesMm[s] * distancesMm[s];
      if (power[s] > peaks[nearestPatch[s]]) {
        peaks[nearestPatch[s]] = power[s];
        errors[nearestPatch[s]] = distancesMm[s];
      }
    }
    double[] inside =
        IntStream.range(0, power.length)
            .filter(s -> active[s])
            .mapToDouble(s -> power[s])
            .toArray();
    return new Score(
        errors,
        Math.sqrt(moment / total),
        auc(inside, power, s -> distancesMm[s] <= NEAR_MM),
        auc(inside, power, s -> distancesMm[s] > NEAR_MM));
  }

  /**
   * Over all pairs, which is what drawing as many inactive as active sources gives on average; ½
   * with none.
   */
  private double auc(double[] inside, double[] power, IntPredicate rival) {
    return IntStream.range(0, power.length)
        .filter(s -> !active[s] && rival.test(s))
        .mapToDouble(
            s -> {
              double wins = 0;
              for (double value : inside) {
                wins += value > power[s] ? 1 : value == power[s] ? 0.5 : 0;
              }
              return wins / inside.length;
            })
        .average()
        .orElse(0.5);
  }
}
