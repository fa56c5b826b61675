package sulcus.group;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import sulcus.anatomy.Folds;
import sulcus.anatomy.Labelling;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/**
 * Carries values from a person's sources to a common cortex. Each vertex takes a Gaussian mean of
 * the sources of its own hemisphere that lie around it.
 */
public final class Morph {
  /**
   * At this many half-maximum widths beyond the nearest source, the weight is under 0.2 % of that
   * one's.
   */
  static final double REACH = 1.5;

  record Row(int[] sources, double[] weights, double gapMm) {}

  private final List<Row> rows;

  private Morph(List<Row> rows) {
    this.rows = rows;
  }

  /**
   * Finds the weights by straight distances in the common space.
   *
   * @param toCommon from the sources' frame to that of {@code common}
   * @param fwhmMm the Gaussian's full width at half its height; 0 takes the nearest source
   */
  public static Morph of(
      SourceSpace sources, Transform toCommon, SourceSpace common, double fwhmMm, Monitor monitor) {
    Points places = toCommon.apply(sources.positions());
    boolean[] left = Labelling.left(sources, toCommon);
    boolean[] commonLeft = Labelling.left(common);
    int[] lefts = IntStream.range(0, left.length).filter(s -> left[s]).toArray();
    int[] rights = IntStream.range(0, left.length).filter(s -> !left[s]).toArray();
    if (lefts.length == 0 || rights.length == 0) {
      throw new InputException(
          "The sources do not cover both hemispheres. Image the whole cortex.");
    }
    double[] flat = places.toMatrix().data();
    return new Morph(
        Parallel.map(
            "Matching the cortices",
            common.size(),
            monitor.quiet(),
            v -> row(flat, commonLeft[v] ? lefts : rights, common.positions().get(v), fwhmMm)));
  }

  /**
   * Finds the weights along the folds, by distances along the person's own cortex, so that nothing
   * crosses a sulcus. Sources on the medial wall have no say.
   *
   * @param sources on a cortex that has its {@link SourceSpace#folds}, as {@code common} has
   * @param fwhmMm 0 only interpolates between the nearest sources
   */
  public static Morph alongFolds(
      SourceSpace sources, SourceSpace common, double fwhmMm, Monitor monitor) {
    SurfaceKernels kernels = new SurfaceKernels(sources, fwhmMm);
    Folds target = Objects.requireNonNull(common.folds());
    return new Morph(
        Parallel.map(
            "Matching the cortices",
            common.size(),
            monitor.quiet(),
            v -> kernels.around(target.onLeft(common, v), target.place(common, v))));
  }

  private static Row row(double[] places, int[] side, Vec3 vertex, double fwhmMm) {
    double[] squares = new double[side.length];
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < side.length; k++) {
      double x = places[3 * side[k]] - vertex.x();
      double y = places[3 * side[k] + 1] - vertex.y();
      double z = places[3 * side[k] + 2] - vertex.z();
      squares[k] = x * x + y * y + z * z;
      least = squares[k] < least ? squares[k] : least;
    }
    double nearest = least;
    double most = nearest + Math.pow(REACH * fwhmMm, 2);
    int[] near = IntStream.range(0, side.length).filter(k -> squares[k] <= most).toArray();
    double[] weights =
        Arrays.stream(near)
            .mapToDouble(
                k -> fwhmMm == 0 ? 1 : Math.pow(2, -4 * (squares[k] - nearest) / (fwhmMm * fwhmMm)))
            .toArray();
    double sum = Arrays.stream(weights).sum();
    return new Row(
        Arrays.stream(near).map(k -> side[k]).toArray(),
        Arrays.stream(weights).map(w -> w / sum).toArray(),
        Math.sqrt(nearest));
  }

  /** How far a vertex lies from its nearest source, in the median. */
  public double medianGapMm() {
    return Statistics.median(rows.stream().mapToDouble(Row::gapMm).toArray());
  }

  /** From sources × times to vertices × times. */
  public Matrix apply(Matrix values) {
    int times = values.columns();
    Matrix result = Matrix.zeros(rows.size(), times);
    // Loops over arrays of their own are vectorised.
    double[][] courses =
        IntStream.range(0, values.rows()).mapToObj(values::row).toArray(double[][]::new);
    Parallel.ranges(
        rows.size(),
        64,
        (from, to) -> {
          double[] sum = new double[times];
          for (int v = from; v < to; v++) {
            Row row = rows.get(v);
            Arrays.fill(sum, 0);
            for (int k = 0; k < row.sources.length; k++) {
              Vectors.add(sum, row.weights[k], courses[row.sources[k]]);
            }
            System.arraycopy(sum, 0, result.data(), v * times, times);
          }
        });
    return result;
  }
}
