package sulcus.inverse.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Geodesics;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** The sparse W of J = W Z: Wᵢⱼ ∝ exp(−dᵢⱼ²/R²) along the cortex, with rows that sum to 1. */
final class CorticalSmoothing {
  /** At this many half-maximum widths the weight is down to 0.2 %. */
  private static final double REACH = 1.5;

  private record Row(int[] sources, double[] weights) {}

  private final List<Row> rows;
  private final int components;

  private CorticalSmoothing(List<Row> rows, int components) {
    this.rows = rows;
    this.components = components;
  }

  static CorticalSmoothing of(SourceSpace sources, int components, double fwhmMm, Monitor monitor) {
    Mesh mesh = sources.surface();
    IntFunction<Map<Integer, Double>> distances =
        fwhmMm == 0
            ? s -> Map.of(s, 0.0)
            : mesh == null
                ? s -> straight(sources, s, REACH * fwhmMm, components == 1)
                : along(mesh, sources, REACH * fwhmMm);
    return new CorticalSmoothing(
        Parallel.map(
            "Smoothing along the cortex",
            sources.size(),
            monitor,
            s -> {
              Map<Integer, Double> near = distances.apply(s);
              double[] weights =
                  near.values().stream()
                      .mapToDouble(d -> d == 0 ? 1 : Math.pow(2, -4 * d * d / (fwhmMm * fwhmMm)))
                      .toArray();
              double sum = Arrays.stream(weights).sum();
              return new Row(
                  near.keySet().stream().mapToInt(Integer::intValue).toArray(),
                  Arrays.stream(weights).map(w -> w / sum).toArray());
            }),
        components);
  }

  /** Without a surface, sources that face away from each other are taken to lie across a sulcus. */
  private static Map<Integer, Double> straight(
      SourceSpace sources, int from, double reachMm, boolean oriented) {
    Map<Integer, Double> near = new TreeMap<>(Map.of(from, 0.0));
    Vec3 here = sources.positions().get(from);
    for (int s = 0; s < sources.size(); s++) {
      double distance = here.distance(sources.positions().get(s));
      if (distance <= reachMm
          && (!oriented || sources.normals().get(s).dot(sources.normals().get(from)) > 0)) {
        near.put(s, distance);
      }
    }
    return near;
  }

  /**
   * The straight distance plus the least detour between two sources' corners: for vertices, the
   * geodesic.
   */
  static IntFunction<Map<Integer, Double>> along(Mesh mesh, SourceSpace sources, double reachMm) {
    Geodesics geodesics = new Geodesics(mesh);
    IntFunction<int[]> corners =
        s ->
            sources.placement() == SourceSpace.Placement.TRIANGLES
                ? Arrays.copyOfRange(
                    mesh.triangles(), 3 * sources.indices()[s], 3 * sources.indices()[s] + 3)
                : new int[] {sources.indices()[s]};
    Map<Integer, List<Integer>> touching = new HashMap<>();
    for (int s = 0; s < sources.size(); s++) {
      for (int vertex : corners.apply(s)) {
        touching.computeIfAbsent(vertex, v -> new ArrayList<>()).add(s);
      }
    }
    return from -> {
      Map<Integer, Double> near = new TreeMap<>();
      for (int corner : corners.apply(from)) {
        Geodesics.Reach reach = geodesics.within(corner, reachMm);
        for (int k = 0; k < reach.vertices().length; k++) {
          int vertex = reach.vertices()[k];
          double detour =
              reach.distancesMm()[k]
                  - mesh.vertices().get(corner).distance(mesh.vertices().get(vertex));
          for (int s : touching.getOrDefault(vertex, List.of())) {
            near.merge(
                s,
                detour + sources.positions().get(from).distance(sources.positions().get(s)),
                Math::min);
          }
        }
      }
      return near;
    };
  }

  /** The sources whose Z makes up the J of the given ones, in rising order. */
  int[] support(int[] sources) {
    BitSet used = new BitSet();
    Arrays.stream(sources).forEach(s -> Arrays.stream(rows.get(s).sources).forEach(used::set));
    return used.stream().toArray();
  }

  /** Some sources' rows of W Z, from the rows of Z for their {@link #support}. */
  Matrix times(int[] sources, int[] support, Matrix z) {
    int[] place = new int[rows.size()];
    for (int k = 0; k < support.length; k++) {
      place[support[k]] = k;
    }
    Matrix result = Matrix.zeros(sources.length * components, z.columns());
    for (int i = 0; i < sources.length; i++) {
      Row row = rows.get(sources[i]);
      for (int k = 0; k < row.sources.length; k++) {
        add(row.weights[k], z, place[row.sources[k]], result, i);
      }
    }
    return result;
  }

  /** Wᵀ A. */
  Matrix transposedTimes(Matrix a) {
    Matrix result = Matrix.zeros(a.rows(), a.columns());
    // Each thread goes through all rows, and adds to its own targets.
    Parallel.ranges(
        rows.size(),
        1 + rows.size() / (2 * Parallel.threads()),
        (from, to) -> {
          for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            for (int k = 0; k < row.sources.length; k++) {
              if (row.sources[k] >= from && row.sources[k] < to) {
                add(row.weights[k], a, i, result, row.sources[k]);
              }
            }
          }
        });
    return result;
  }

  private void add(double weight, Matrix from, int source, Matrix to, int target) {
    int length = components * from.columns();
    double[] in = from.data();
    double[] out = to.data();
    for (int j = 0; j < length; j++) {
      out[target * length + j] += weight * in[source * length + j];
    }
  }
}
