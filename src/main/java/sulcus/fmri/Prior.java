package sulcus.fmri;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Folds;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * What the fMRI says about each source.
 *
 * @param values α ≥ 0 at each source: the map's value, and 0 below the threshold
 * @param coupling a factor F, sources × few, such that F_i · F_j is the correlation of two active
 *     sources' responses; its rows have length 1 where α is above 0, and are zero elsewhere
 */
public record Prior(SourceSpace sources, double[] values, @Nullable Matrix coupling) {
  /** Positions are stored in single precision. */
  private static final double SAME_PLACE_MM = 0.01;

  /** A blur ends at this share of the greatest value. */
  private static final double FAINT = 1e-3;

  public Prior {
    if (values.length != sources.size()
        || !Arrays.stream(values).allMatch(v -> v >= 0 && Double.isFinite(v))) {
      throw new IllegalArgumentException("A prior needs a finite value of at least 0 per source");
    }
    if (coupling != null) {
      double[] squares = coupling.rowDots(coupling);
      if (squares.length != values.length
          || !IntStream.range(0, values.length)
              .allMatch(s -> Math.abs(squares[s] - (values[s] > 0 ? 1 : 0)) < 1e-5)) {
        throw new IllegalArgumentException(
            "A coupling needs a unit row per active source, and a zero row per other source");
      }
    }
  }

  /** The rows whose value is above 0. */
  public int[] active() {
    return IntStream.range(0, values.length).filter(s -> values[s] > 0).toArray();
  }

  /**
   * The prior on a lead field's sources: the same ones, some of them, or the triangles between
   * them. A triangle takes after its median corner, so it is active when two corners are.
   */
  public Prior on(SourceSpace other) {
    Map<Integer, Integer> rowOfIndex = new HashMap<>();
    IntStream.range(0, values.length).forEach(s -> rowOfIndex.put(sources.indices()[s], s));
    Mesh mesh =
        sources.placement() == SourceSpace.Placement.VERTICES
                && other.placement() == SourceSpace.Placement.TRIANGLES
            ? other.surface()
            : null;
    if (other.positions().frame() != sources.positions().frame()) {
      throw madeForOthers(other);
    }
    Folds folds = other.folds();
    int[] rows = new int[other.size()];
    for (int s = 0; s < rows.length; s++) {
      int index = other.indices()[s];
      if (mesh == null) {
        rows[s] = row(rowOfIndex.get(index), other.positions().get(s), other);
        continue;
      }
      // A triangle at the medial wall's edge has a corner without a source.
      List<Integer> corners =
          Arrays.stream(other.corners(s))
              .filter(v -> rowOfIndex.containsKey(v) || folds == null || !folds.wall()[v])
              .mapToObj(v -> row(rowOfIndex.get(v), mesh.vertices().get(v), other))
              .sorted(Comparator.comparingDouble(row -> values[row]))
              .toList();
      if (corners.size() < 2) {
        throw madeForOthers(other);
      }
      rows[s] = corners.get(corners.size() - 2);
    }
    return new Prior(
        other,
        Arrays.stream(rows).mapToDouble(row -> values[row]).toArray(),
        coupling == null ? null : coupling.selectRows(rows));
  }

  private int row(@Nullable Integer candidate, Vec3 position, SourceSpace other) {
    if (candidate == null
        || sources.positions().get(candidate).minus(position).norm() > SAME_PLACE_MM) {
      throw madeForOthers(other);
    }
    return candidate;
  }

  private InputException madeForOthers(SourceSpace other) {
    return new InputException(
        "‘prior’ was made for other sources: its "
            + sources.size()
            + " do not lie where the lead field's "
            + other.size()
            + " do. Run fmri-prior again with the lead field's ‘head’, and with ‘lead field’ if"
            + " that has sources of its own.");
  }

  /**
   * The row of the highest value. A mask or a saturated map has many, and then it is the one
   * nearest to their centre.
   */
  public int peak() {
    double most = Arrays.stream(values).max().orElseThrow();
    int[] top =
        IntStream.range(0, values.length).filter(s -> values[s] >= most * (1 - 1e-4)).toArray();
    Vec3 centre = sources.positions().select(top).centroid();
    return Arrays.stream(top)
        .boxed()
        .min(Comparator.comparingDouble(s -> sources.positions().get(s).distance(centre)))
        .orElseThrow();
  }

  /**
   * The prior when each active place is uncertain by a Gaussian of this standard deviation, in
   * straight distance. A source takes the greatest value that reaches it, and the coupling of the
   * source which that comes from.
   */
  public Prior blurred(double deviationMm) {
    int[] active = active();
    if (deviationMm == 0 || active.length == 0) {
      return this;
    }
    double least = FAINT * Arrays.stream(values).max().orElseThrow();
    double[] logs = Arrays.stream(values).map(Math::log).toArray();
    double[] wider = new double[values.length];
    int[] from = new int[values.length];
    Parallel.loop(
        values.length,
        s -> {
          double best = Double.NEGATIVE_INFINITY;
          for (int own : active) {
            double steps =
                sources.positions().get(s).distance(sources.positions().get(own)) / deviationMm;
            double log = logs[own] - steps * steps / 2;
            if (log > best) {
              best = log;
              from[s] = own;
            }
          }
          wider[s] = Math.exp(best) < least ? 0 : Math.exp(best);
        });
    return new Prior(
        sources,
        wider,
        coupling == null
            ? null
            : coupling
                .selectRows(from)
                .scaleRows(Arrays.stream(wider).map(Math::signum).toArray()));
  }
}
