package sulcus.render;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.fold.FlatMesh;
import sulcus.anatomy.internal.fold.FoldLookup;
import sulcus.anatomy.internal.fold.Folding;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** Spreads what a reduced cortex has at its vertices over the fine one that it was reduced from. */
final class Refinement {
  private static final int INFLATED_PASSES = 12;

  private final Mesh fine;
  private final int[] homes;

  /** For each fine vertex, three reduced ones and their weights. */
  private final int[] corners;

  private final float[] weights;

  private Refinement(Mesh mesh, Mesh fine) {
    this.fine = fine;
    homes = Folding.homes(mesh, fine);
    corners = new int[3 * fine.vertices().size()];
    weights = new float[corners.length];
    int[] owners = owners(mesh);
    MeshIndex index = new MeshIndex(mesh);
    Map<Integer, List<Integer>> fans =
        IntStream.range(0, mesh.triangles().length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    k -> mesh.triangles()[k], Collectors.mapping(k -> k / 3, Collectors.toList())));
    Parallel.ranges(
        owners.length,
        4096,
        (from, to) -> {
          for (int v = from; v < to; v++) {
            Arrays.fill(corners, 3 * v, 3 * v + 3, owners[v]);
            weights[3 * v] = 1;
            settle(v, index, fans.getOrDefault(owners[v], List.of()));
          }
        });
  }

  /**
   * For each fine vertex the nearest reduced one, found by spreading along the mesh, so that it is
   * never across a sulcus.
   */
  private int[] owners(Mesh mesh) {
    int[][] neighbours = fine.neighbours();
    int[] owners = new int[neighbours.length];
    double[] distances = new double[owners.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    Deque<Integer> front = new ArrayDeque<>();
    for (int v = 0; v < homes.length; v++) {
      owners[homes[v]] = v;
      distances[homes[v]] = 0;
      front.add(homes[v]);
    }
    while (!front.isEmpty()) {
      int here = front.remove();
      for (int next : neighbours[here]) {
        double distance = mesh.vertices().get(owners[here]).distance(fine.vertices().get(next));
        if (distance < distances[next]) {
          distances[next] = distance;
          owners[next] = owners[here];
          front.add(next);
        }
      }
    }
    return owners;
  }

  /** Gives a fine vertex the nearest of some reduced triangles. */
  private void settle(int vertex, MeshIndex reduced, List<Integer> triangles) {
    Vec3 place = fine.vertices().get(vertex);
    double least = Double.POSITIVE_INFINITY;
    for (int triangle : triangles) {
      double[] shares = reduced.weights(triangle, place);
      double sum = Math.max(0, shares[0]) + Math.max(0, shares[1]) + Math.max(0, shares[2]);
      Vec3 foot = Vec3.ZERO;
      for (int k = 0; k < 3; k++) {
        shares[k] = Math.max(0, shares[k]) / sum;
        foot = foot.plus(reduced.mesh().corner(triangle, k).times(shares[k]));
      }
      if (foot.distance(place) < least) {
        least = foot.distance(place);
        for (int k = 0; k < 3; k++) {
          corners[3 * vertex + k] = reduced.mesh().triangles()[3 * triangle + k];
          weights[3 * vertex + k] = (float) shares[k];
        }
      }
    }
  }

  /**
   * Empty unless the sources are at the vertices of this cortex, and it has a fine mesh. Triangles
   * keep their own edges.
   */
  static Optional<Refinement> of(SourceSpace sources, @Nullable Cortex cortex) {
    Mesh mesh = sources.surface();
    if (cortex == null
        || mesh == null
        || cortex.fine() == null
        || sources.placement() != SourceSpace.Placement.VERTICES
        || !cortex.mesh().vertices().equals(mesh.vertices())) {
      return Optional.empty();
    }
    return Optional.of(new Refinement(mesh, cortex.fine()));
  }

  Mesh fine() {
    return fine;
  }

  /** The fine vertex that a reduced one is. */
  int home(int vertex) {
    return homes[vertex];
  }

  /** The reduced vertex that is nearest to a fine one. */
  int nearest(int vertex) {
    int best = 3 * vertex + (weights[3 * vertex + 1] > weights[3 * vertex] ? 1 : 0);
    return corners[weights[3 * vertex + 2] > weights[best] ? 3 * vertex + 2 : best];
  }

  /** Beside a vertex that has no value, the nearest one's holds. */
  double[] values(double[] reduced) {
    double[] values = new double[corners.length / 3];
    for (int v = 0, k = 0; v < values.length; v++, k += 3) {
      double value =
          weights[k] * reduced[corners[k]]
              + weights[k + 1] * reduced[corners[k + 1]]
              + weights[k + 2] * reduced[corners[k + 2]];
      values[v] = Double.isNaN(value) ? reduced[nearest(v)] : value;
    }
    return values;
  }

  int[] labels(int[] reduced) {
    return IntStream.range(0, corners.length / 3)
        .map(
            v ->
                new FoldLookup.Blend(
                        Arrays.copyOfRange(corners, 3 * v, 3 * v + 3),
                        new double[] {weights[3 * v], weights[3 * v + 1], weights[3 * v + 2]})
                    .vote(other -> reduced[other]))
        .toArray();
  }

  /** The fine mesh, laid smoothly over the reduced one's inflation. */
  Mesh inflated(Mesh reduced) {
    Matrix places = reduced.vertices().toMatrix();
    List<double[]> axes =
        IntStream.range(0, 3)
            .mapToObj(
                axis -> FlatMesh.of(fine).smoothed(values(places.column(axis)), INFLATED_PASSES))
            .toList();
    return new Mesh(
        new Points(
            fine.vertices().frame(),
            IntStream.range(0, fine.vertices().size())
                .mapToObj(v -> new Vec3(axes.get(0)[v], axes.get(1)[v], axes.get(2)[v]))
                .toList()),
        fine.triangles());
  }
}
