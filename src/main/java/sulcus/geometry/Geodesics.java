package sulcus.geometry;

import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;

/**
 * Distances along a mesh, in mm. A front marches over the triangles, and crosses each in a straight
 * line from where the start would lie if the mesh were unfolded. Several threads may share one.
 */
public final class Geodesics {
  /** Vertices with their distances, nearest first. */
  public record Reach(int[] vertices, double[] distancesMm) {}

  private record Arrival(int vertex, double distance) implements Comparable<Arrival> {
    @Override
    public int compareTo(Arrival other) {
      return Double.compare(distance, other.distance);
    }
  }

  /** Arrays for the vertices' distances, which are all NaN between searches. */
  private final Deque<double[]> spare = new ConcurrentLinkedDeque<>();

  private final Points points;

  /** For each vertex, the other two corners of each of its triangles. */
  private final int[][] fans;

  public Geodesics(Mesh mesh) {
    points = mesh.vertices();
    int[] corners = mesh.triangles();
    int[] left = new int[points.size()];
    for (int vertex : corners) {
      left[vertex] += 2;
    }
    fans = Arrays.stream(left).mapToObj(int[]::new).toArray(int[][]::new);
    for (int k = 0; k < corners.length; k++) {
      for (int step = 1; step <= 2; step++) {
        fans[corners[k]][--left[corners[k]]] = corners[k - k % 3 + (k + step) % 3];
      }
    }
  }

  /** The distance to every vertex; infinite on another piece of the mesh. */
  public double[] from(int start) {
    double[] all = new double[points.size()];
    Arrays.fill(all, Double.POSITIVE_INFINITY);
    Reach reach = within(start, Double.POSITIVE_INFINITY);
    for (int i = 0; i < reach.vertices.length; i++) {
      all[reach.vertices[i]] = reach.distancesMm[i];
    }
    return all;
  }

  /** The vertices up to a distance, at a cost that depends on their number alone. */
  public Reach within(int start, double radiusMm) {
    double[] settled = Objects.requireNonNullElseGet(spare.poll(), this::unreached);
    IntStream.Builder order = IntStream.builder();
    PriorityQueue<Arrival> front = new PriorityQueue<>();
    front.add(new Arrival(start, 0));
    while (!front.isEmpty()) {
      Arrival here = front.remove();
      if (!Double.isNaN(settled[here.vertex])) {
        continue;
      }
      settled[here.vertex] = here.distance;
      order.add(here.vertex);
      int[] fan = fans[here.vertex];
      for (int k = 0; k < fan.length; k++) {
        if (!Double.isNaN(settled[fan[k]])) {
          continue;
        }
        Vec3 target = points.get(fan[k]);
        double distance = here.distance + points.get(here.vertex).distance(target);
        double beside = settled[fan[k ^ 1]];
        if (!Double.isNaN(beside)) {
          distance = Math.min(distance, across(here, new Arrival(fan[k ^ 1], beside), target));
        }
        if (distance <= radiusMm) {
          front.add(new Arrival(fan[k], Math.max(distance, here.distance)));
        }
      }
    }
    int[] vertices = order.build().toArray();
    double[] distances = new double[vertices.length];
    for (int k = 0; k < vertices.length; k++) {
      distances[k] = settled[vertices[k]];
      settled[vertices[k]] = Double.NaN;
    }
    spare.push(settled);
    return new Reach(vertices, distances);
  }

  private double[] unreached() {
    double[] distances = new double[points.size()];
    Arrays.fill(distances, Double.NaN);
    return distances;
  }

  /**
   * The way to a triangle's third corner through the edge ab; infinite if no straight one crosses
   * it.
   */
  private double across(Arrival a, Arrival b, Vec3 target) {
    Vec3 edge = points.get(b.vertex).minus(points.get(a.vertex));
    Vec3 side = target.minus(points.get(a.vertex));
    double length = edge.norm();
    double x = side.dot(edge) / length;
    double y = side.cross(edge).norm() / length;
    double startX =
        (a.distance * a.distance - b.distance * b.distance + length * length) / (2 * length);
    double startY = Math.sqrt(a.distance * a.distance - startX * startX);
    double crossing = startX + (x - startX) * startY / (startY + y);
    return crossing >= 0 && crossing <= length
        ? Math.hypot(x - startX, y + startY)
        : Double.POSITIVE_INFINITY;
  }
}
