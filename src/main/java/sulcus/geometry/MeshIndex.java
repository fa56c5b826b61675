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

  private final Mesh mesh;

  /** The triangles, so ordered that each node of the tree holds a run of them. */
  private final int[] order;

  /** Six bounds for each node; the children of node n are 2 n and 2 n + 1, and halve its run. */
  private final double[] boxes;

  /** x, y and z of each triangle's corners. */
  private final double[] corners;

  public MeshIndex(Mesh mesh) {
    this.mesh = mesh;
    int count = mesh.triangleCount();
    order = IntStream.range(0, count).toArray();
    corners = new double[9 * count];
    for (int k = 0; k < 3 * count; k++) {
      Vec3 corner = mesh.corner(k / 3, k % 3);
      corners[3 * k] = corner.x();
      corners[3 * k + 1] = corner.y();
      corners[3 * k + 2] = corner.z();
    }
    boxes = new double[6 * 4 * Integer.highestOneBit(count / LEAF + 1)];
    build(1, 0, count, new long[count]);
  }

  public Mesh mesh() {
    return mesh;
  }

  private void build(int node, int from, int to, long[] keys) {
    int box = 6 * node;
    int widest = 0;
    for (int axis = 0; axis < 3; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        for (int at = 9 * order[i] + axis; at < 9 * order[i] + 9; at += 3) {
          low = corners[at] < low ? corners[at] : low;
          high = corners[at] > high ? corners[at] : high;
        }
      }
      boxes[box + axis] = low;
      boxes[box + 3 + axis] = high;
      widest = high - low > boxes[box + 3 + widest] - boxes[box + widest] ? axis : widest;
    }
    if (to - from <= LEAF) {
      return;
    }
    // The position in the high bits and the triangle in the low ones sort as one number.
    double low = boxes[box + widest];
    double scale = Integer.MAX_VALUE / Math.max(boxes[box + 3 + widest] - low, 1e-9);
    for (int i = from; i < to; i++) {
      int at = 9 * order[i] + widest;
      keys[i] =
          (long) (((corners[at] + corners[at + 3] + corners[at + 6]) * (1.0 / 3) - low) * scale)
                  << 32
              | order[i];
    }
    Arrays.sort(keys, from, to);
    for (int i = from; i < to; i++) {
      order[i] = (int) keys[i];
    }
    build(2 * node, from, (from + to) >>> 1, keys);
    build(2 * node + 1, (from + to) >>> 1, to, keys);
  }

  /** The point of the mesh that is nearest. */
  public Hit nearest(Vec3 point) {
    return nearest(point, Double.POSITIVE_INFINITY);
  }

  /**
   * The same within a distance; if there is none, the point itself at that distance, in triangle
   * -1.
   */
  public Hit nearest(Vec3 point, double reach) {
    return nearest(1, 0, order.length, point, new Hit(point, -1, reach));
  }

  private Hit nearest(int node, int from, int to, Vec3 point, Hit soFar) {
    Hit best = soFar;
    if (to - from <= LEAF) {
      for (int i = from; i < to; i++) {
        Vec3 found = nearestOn(order[i], point);
        double distance = found.distance(point);
        best = distance < best.distance ? new Hit(found, order[i], distance) : best;
      }
      return best;
    }
    int middle = (from + to) >>> 1;
    double left = gap(2 * node, point);
    double right = gap(2 * node + 1, point);
    for (int turn = 0; turn < 2; turn++) {
      boolean goLeft = (left <= right) == (turn == 0);
      if ((goLeft ? left : right) < best.distance) {
        best =
            nearest(
                goLeft ? 2 * node : 2 * node + 1,
                goLeft ? from : middle,
                goLeft ? middle : to,
                point,
                best);
      }
    }
    return best;
  }

  private double gap(int node, Vec3 point) {
    double x = outside(6 * node, point.x());
    double y = outside(6 * node + 1, point.y());
    double z = outside(6 * node + 2, point.z());
    return Math.sqrt(x * x + y * y + z * z);
  }

  private double outside(int at, double value) {
    return value < boxes[at]
        ? boxes[at] - value
        : value > boxes[at + 3] ? value - boxes[at + 3] : 0;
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
    Ray ray = new Ray(origin, direction, reach);
    ray.follow(1, 0, order.length);
    ray.hits.sort(Comparator.comparingDouble(Hit::distance));
    return ray.hits;
  }

  private final class Ray {
    private final List<Hit> hits = new ArrayList<>();
    private final double[] origin;
    private final double[] direction;
    private final double[] slowness;
    private final double reach;

    Ray(Vec3 origin, Vec3 direction, double reach) {
      this.origin = origin.toArray();
      this.direction = direction.toArray();
      this.reach = reach;
      slowness = new double[] {1 / direction.x(), 1 / direction.y(), 1 / direction.z()};
    }

    void follow(int node, int from, int to) {
      double enter = 0;
      double leave = reach;
      for (int axis = 0; axis < 3; axis++) {
        double low = (boxes[6 * node + axis] - 1e-9 - origin[axis]) * slowness[axis];
        double high = (boxes[6 * node + 3 + axis] + 1e-9 - origin[axis]) * slowness[axis];
        double near = low < high ? low : high;
        double far = low < high ? high : low;
        enter = near > enter ? near : enter;
        leave = far < leave ? far : leave;
      }
      if (enter > leave) {
        return;
      }
      if (to - from > LEAF) {
        follow(2 * node, from, (from + to) >>> 1);
        follow(2 * node + 1, (from + to) >>> 1, to);
        return;
      }
      for (int i = from; i < to; i++) {
        meet(order[i]);
      }
    }

    /** Möller and Trumbore (1997). */
    private void meet(int triangle) {
      int at = 9 * triangle;
      double ax = corners[at + 3] - corners[at];
      double ay = corners[at + 4] - corners[at + 1];
      double az = corners[at + 5] - corners[at + 2];
      double bx = corners[at + 6] - corners[at];
      double by = corners[at + 7] - corners[at + 1];
      double bz = corners[at + 8] - corners[at + 2];
      double ox = origin[0] - corners[at];
      double oy = origin[1] - corners[at + 1];
      double oz = origin[2] - corners[at + 2];
      double px = direction[1] * bz - direction[2] * by;
      double py = direction[2] * bx - direction[0] * bz;
      double pz = direction[0] * by - direction[1] * bx;
      double scale = 1 / (ax * px + ay * py + az * pz);
      double u = (ox * px + oy * py + oz * pz) * scale;
      double qx = oy * az - oz * ay;
      double qy = oz * ax - ox * az;
      double qz = ox * ay - oy * ax;
      double v = (direction[0] * qx + direction[1] * qy + direction[2] * qz) * scale;
      double distance = (bx * qx + by * qy + bz * qz) * scale;
      if (u >= -1e-12 && v >= -1e-12 && u + v <= 1 + 1e-12 && distance >= 0 && distance <= reach) {
        hits.add(
            new Hit(
                Vec3.of(origin, 0).plus(Vec3.of(direction, 0).times(distance)),
                triangle,
                distance));
      }
    }
  }

  /** Whether a closed mesh holds a point. */
  public boolean contains(Vec3 point) {
    return crossings(point, ANY_WAY, Double.MAX_VALUE).size() % 2 == 1;
  }
}
