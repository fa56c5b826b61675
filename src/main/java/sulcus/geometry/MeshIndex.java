package sulcus.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Answers questions of nearness and crossing about a mesh quickly, from a tree of boxes. Any thread
 * may ask.
 */
public final class MeshIndex {
  private static final int LEAF = 4;

  /** Along no axis or diagonal, so that it grazes no edge of a regular mesh. */
  private static final Vec3 ANY_WAY = new Vec3(0.3713, 0.5571, 0.7428).unit();

  /** A point of the mesh, its triangle, and its distance from the point that was asked about. */
  public record Hit(Vec3 point, int triangle, double distance) {}

  private record Node(double[] box, int[] triangles, List<Node> children) {}

  private final Mesh mesh;
  private final Node root;

  public MeshIndex(Mesh mesh) {
    this.mesh = mesh;
    root = build(IntStream.range(0, mesh.triangleCount()).toArray());
  }

  public Mesh mesh() {
    return mesh;
  }

  private Node build(int[] triangles) {
    double far = Double.POSITIVE_INFINITY;
    double[] box = {far, far, far, -far, -far, -far};
    for (int t : triangles) {
      for (int k = 0; k < 9; k++) {
        double value = mesh.corner(t, k / 3).get(k % 3);
        box[k % 3] = Math.min(box[k % 3], value);
        box[3 + k % 3] = Math.max(box[3 + k % 3], value);
      }
    }
    if (triangles.length <= LEAF) {
      return new Node(box, triangles, List.of());
    }
    int axis =
        IntStream.range(0, 3)
            .boxed()
            .max(Comparator.comparingDouble(a -> box[3 + a] - box[a]))
            .orElseThrow();
    // The position in the high bits and the triangle in the low ones sort as one number.
    double scale = Integer.MAX_VALUE / Math.max(box[3 + axis] - box[axis], 1e-9);
    int[] sorted =
        Arrays.stream(triangles)
            .mapToLong(t -> (long) ((mesh.centroid(t).get(axis) - box[axis]) * scale) << 32 | t)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray();
    return new Node(
        box,
        new int[0],
        List.of(
            build(Arrays.copyOf(sorted, sorted.length / 2)),
            build(Arrays.copyOfRange(sorted, sorted.length / 2, sorted.length))));
  }

  /** The point of the mesh that is nearest. */
  public Hit nearest(Vec3 point) {
    return nearest(root, point, new Hit(point, -1, Double.POSITIVE_INFINITY));
  }

  private Hit nearest(Node node, Vec3 point, Hit soFar) {
    Hit best = soFar;
    for (int t : node.triangles) {
      Vec3 found = nearestOn(t, point);
      best =
          found.distance(point) < best.distance ? new Hit(found, t, found.distance(point)) : best;
    }
    if (!node.children.isEmpty()) {
      double[] gaps = {gap(node.children.get(0).box, point), gap(node.children.get(1).box, point)};
      int first = gaps[0] <= gaps[1] ? 0 : 1;
      for (int child : new int[] {first, 1 - first}) {
        best = gaps[child] < best.distance ? nearest(node.children.get(child), point, best) : best;
      }
    }
    return best;
  }

  private static double gap(double[] box, Vec3 point) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double outside =
          Math.max(0, Math.max(box[axis] - point.get(axis), point.get(axis) - box[3 + axis]));
      sum += outside * outside;
    }
    return Math.sqrt(sum);
  }

  private Vec3 nearestOn(int triangle, Vec3 point) {
    double[] weights = weights(triangle, point);
    if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0) {
      return mesh.corner(triangle, 0)
          .times(weights[0])
          .plus(mesh.corner(triangle, 1).times(weights[1]))
          .plus(mesh.corner(triangle, 2).times(weights[2]));
    }
    Vec3 best = mesh.corner(triangle, 0);
    for (int side = 0; side < 3; side++) {
      Vec3 from = mesh.corner(triangle, side);
      Vec3 edge = mesh.corner(triangle, (side + 1) % 3).minus(from);
      Vec3 found =
          from.plus(
              edge.times(Math.max(0, Math.min(1, point.minus(from).dot(edge) / edge.dot(edge)))));
      best = found.distance(point) < best.distance(point) ? found : best;
    }
    return best;
  }

  /** The weights of a triangle's corners that give a point's foot in its plane. */
  public double[] weights(int triangle, Vec3 point) {
    Vec3 normal = mesh.areaVector(triangle);
    double[] weights = new double[3];
    for (int k = 0; k < 3; k++) {
      weights[k] =
          mesh.corner(triangle, (k + 1) % 3)
                  .minus(point)
                  .cross(mesh.corner(triangle, (k + 2) % 3).minus(point))
                  .dot(normal)
              / (2 * normal.dot(normal));
    }
    return weights;
  }

  /**
   * Where a ray meets the mesh within a distance, nearest first; {@code direction} is a unit
   * vector.
   */
  public List<Hit> crossings(Vec3 origin, Vec3 direction, double reach) {
    List<Hit> hits = new ArrayList<>();
    cross(root, origin, direction, reach, hits);
    hits.sort(Comparator.comparingDouble(Hit::distance));
    return hits;
  }

  private void cross(Node node, Vec3 origin, Vec3 direction, double reach, List<Hit> hits) {
    double enter = 0;
    double leave = reach;
    for (int axis = 0; axis < 3; axis++) {
      double low = (node.box[axis] - 1e-9 - origin.get(axis)) / direction.get(axis);
      double high = (node.box[3 + axis] + 1e-9 - origin.get(axis)) / direction.get(axis);
      enter = Math.max(enter, Math.min(low, high));
      leave = Math.min(leave, Math.max(low, high));
    }
    if (enter > leave) {
      return;
    }
    for (int t : node.triangles) {
      Vec3 normal = mesh.areaVector(t);
      double distance = mesh.corner(t, 0).minus(origin).dot(normal) / direction.dot(normal);
      Vec3 point = origin.plus(direction.times(distance));
      if (distance >= 0
          && distance <= reach
          && Arrays.stream(weights(t, point)).allMatch(w -> w >= -1e-12)) {
        hits.add(new Hit(point, t, distance));
      }
    }
    node.children.forEach(child -> cross(child, origin, direction, reach, hits));
  }

  /** Whether a closed mesh holds a point. */
  public boolean contains(Vec3 point) {
    return crossings(point, ANY_WAY, Double.MAX_VALUE).size() % 2 == 1;
  }
}
