package sulcus.anatomy.internal.fold;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/** A mesh in flat arrays: each vertex's x, y and z, and each triangle's corners. */
public record FlatMesh(double[] xyz, int[] corners) {
  public static FlatMesh of(Mesh mesh) {
    return new FlatMesh(mesh.vertices().toMatrix().data(), mesh.triangles());
  }

  public int size() {
    return xyz.length / 3;
  }

  public Vec3 at(int vertex) {
    return Vec3.of(xyz, 3 * vertex);
  }

  void place(int vertex, Vec3 to) {
    xyz[3 * vertex] = to.x();
    xyz[3 * vertex + 1] = to.y();
    xyz[3 * vertex + 2] = to.z();
  }

  public FlatMesh with(double[] places) {
    return new FlatMesh(places, corners);
  }

  /** The same triangles, with each vertex at a distance of 1 from the origin. */
  FlatMesh unit() {
    FlatMesh sphere = with(new double[xyz.length]);
    for (int v = 0; v < size(); v++) {
      sphere.place(v, at(v).unit());
    }
    return sphere;
  }

  Mesh mesh(Frame frame, double scale) {
    return new Mesh(
        new Points(frame, IntStream.range(0, size()).mapToObj(v -> at(v).times(scale)).toList()),
        corners);
  }

  /** The place in {@code corners} of the next corner of the same triangle. */
  static int next(int k) {
    return k % 3 == 2 ? k - 2 : k + 1;
  }

  /** Six times the volume between a triangle and the origin; negative if it faces the origin. */
  double turn(int triangle) {
    return at(corners[3 * triangle])
        .dot(at(corners[3 * triangle + 1]).cross(at(corners[3 * triangle + 2])));
  }

  /** Three numbers for each vertex: its normal, as long as its share of the area. */
  public double[] areaVectors() {
    double[] sums = new double[xyz.length];
    for (int k = 0; k < corners.length; k += 3) {
      Vec3 first = at(corners[k]);
      Vec3 face = at(corners[k + 1]).minus(first).cross(at(corners[k + 2]).minus(first));
      for (int c = k; c < k + 3; c++) {
        sums[3 * corners[c]] += face.x() / 6;
        sums[3 * corners[c] + 1] += face.y() / 6;
        sums[3 * corners[c] + 2] += face.z() / 6;
      }
    }
    return sums;
  }

  /** Each vertex's share of the area. */
  double[] areas() {
    double[] sums = new double[size()];
    for (int k = 0; k < corners.length; k += 3) {
      Vec3 first = at(corners[k]);
      double third =
          at(corners[k + 1]).minus(first).cross(at(corners[k + 2]).minus(first)).norm() / 6;
      for (int c = k; c < k + 3; c++) {
        sums[corners[c]] += third;
      }
    }
    return sums;
  }

  /** Values, so many to a vertex, of which each pass moves each halfway to its neighbours' mean. */
  public double[] smoothed(double[] values, int passes) {
    int[] starts = new int[size() + 1];
    for (int corner : corners) {
      starts[corner + 1]++;
    }
    for (int v = 0; v < size(); v++) {
      starts[v + 1] += starts[v];
    }
    int width = values.length / size();
    int[] filled = starts.clone();
    int[] neighbours = new int[corners.length];
    for (int k = 0; k < corners.length; k++) {
      neighbours[filled[corners[k]]++] = width * corners[next(k)];
    }
    double[] now = values;
    double[][] both = new double[2][values.length];
    for (int pass = 0; pass < passes; pass++) {
      double[] before = now;
      double[] after = both[pass % 2];
      Parallel.ranges(
          size(),
          1 << 14,
          (from, to) -> {
            for (int v = from; v < to; v++) {
              halfway(before, after, width * v, width, neighbours, starts[v], starts[v + 1]);
            }
          });
      now = after;
    }
    return now;
  }

  /**
   * Moves one vertex's values; its neighbours' begin at the places that a range of a list holds.
   */
  private static void halfway(
      double[] before, double[] after, int at, int width, int[] neighbours, int from, int to) {
    for (int c = 0; c < width; c++) {
      double sum = 0;
      for (int k = from; k < to; k++) {
        sum += before[neighbours[k] + c];
      }
      after[at + c] = from == to ? before[at + c] : (before[at + c] + sum / (to - from)) / 2;
    }
  }

  /**
   * Each vertex's neighbours, anticlockwise; empty unless the mesh is one closed sheet with no
   * handle.
   */
  Optional<int[][]> rings() {
    int[] counts = new int[size()];
    for (int corner : corners) {
      counts[corner]++;
    }
    if (corners.length != 6 * (size() - 2) || Arrays.stream(counts).anyMatch(n -> n < 3)) {
      return Optional.empty();
    }
    int[][] fans = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int k = 0; k < corners.length; k++) {
      fans[corners[k]][--counts[corners[k]]] = next(k);
    }
    int[][] rings = new int[size()][];
    for (int v = 0; v < rings.length; v++) {
      int[] ring = new int[fans[v].length];
      int step = corners[fans[v][0]];
      for (int i = 0; i < ring.length; i++) {
        ring[i] = step;
        step = -1;
        for (int k : fans[v]) {
          step = corners[k] == ring[i] ? corners[next(k)] : step;
        }
        if (step < 0 || (step == ring[0]) != (i == ring.length - 1)) {
          return Optional.empty();
        }
      }
      rings[v] = ring;
    }
    return Optional.of(rings);
  }
}
