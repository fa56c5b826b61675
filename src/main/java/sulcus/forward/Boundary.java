package sulcus.forward;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/**
 * A closed surface as linear elements, with a hat function φ at each vertex. Integrals against a
 * distant point use the vertices and the triangles' centres as nodes, a rule that is exact for
 * quadratics; nearby triangles are exact.
 */
final class Boundary {
  /** A triangle is integrated exactly within this many of its longest edges. */
  private static final double NEAR = 2;

  final int size;
  final Mesh mesh;
  final Triangle[] triangles;

  /** ∫ φ dS, in mm². */
  final double[] areas;

  /** The triangles at each vertex. */
  final int[][] fans;

  private final int[] corners;
  private final MeshIndex index;

  /** The nodes, vertices first, with their weights, and the weights times the normal. */
  private final double[][] nodes;

  private final double[] weights;
  private final double[][] facings;

  /** The weighted normals crossed with the places. */
  private final double[][] twists;

  /** The value of 1 / R³ from which each triangle is near. */
  private final double[] limits;

  Boundary(Mesh mesh) {
    this.mesh = mesh;
    size = mesh.vertices().size();
    corners = mesh.triangles();
    index = new MeshIndex(mesh);
    triangles =
        IntStream.range(0, mesh.triangleCount())
            .mapToObj(t -> new Triangle(mesh, t))
            .toArray(Triangle[]::new);
    areas = new double[size];
    fans = new int[size][0];
    nodes = new double[3][size + triangles.length];
    facings = new double[3][size + triangles.length];
    twists = new double[3][size + triangles.length];

    weights = new double[size + triangles.length];
    limits = new double[triangles.length];
    for (int t = 0; t < triangles.length; t++) {
      Triangle triangle = triangles[t];
      if (!(triangle.area > 0)) {
        throw new InputException(
            "A surface of the head has a triangle with no area at "
                + triangle.centre
                + ". Remesh the surface.");
      }
      limits[t] = Math.pow(NEAR * triangle.longestEdge, -3);
      addNode(size + t, triangle.centre, triangle.area / 4, triangle.normal);
      for (int k = 0; k < 3; k++) {
        int v = corners[3 * t + k];
        addNode(v, mesh.corner(t, k), triangle.area / 12, triangle.normal);
        areas[v] += triangle.area / 3;
        fans[v] = Arrays.copyOf(fans[v], fans[v].length + 1);
        fans[v][fans[v].length - 1] = t;
      }
    }
    for (int v = 0; v < size; v++) {
      if (fans[v].length == 0) {
        throw new InputException(
            "A surface of the head has a vertex in no triangle at "
                + mesh.vertices().get(v)
                + ". Remove it.");
      }
    }
  }

  private void addNode(int node, Vec3 place, double weight, Vec3 normal) {
    weights[node] += weight;
    for (int axis = 0; axis < 3; axis++) {
      nodes[axis][node] = place.get(axis);

      facings[axis][node] += weight * normal.get(axis);
      twists[axis][node] += weight * normal.cross(place).get(axis);
    }
  }

  MeshIndex index() {
    return index;
  }

  int corner(int triangle, int k) {
    return corners[3 * triangle + k];
  }

  /** The first columns of each row times the mass matrix ∫ φᵢ φⱼ dS. */
  Matrix timesMass(Matrix rows) {
    Matrix result = Matrix.zeros(rows.rows(), size);
    double[] out = result.data();
    Parallel.loop(
        rows.rows(),
        r -> {
          for (int t = 0; t < triangles.length; t++) {
            double sum =
                rows.get(r, corner(t, 0)) + rows.get(r, corner(t, 1)) + rows.get(r, corner(t, 2));
            for (int k = 0; k < 3; k++) {
              out[r * size + corner(t, k)] +=
                  triangles[t].area / 12 * (sum + rows.get(r, corner(t, k)));
            }
          }
        });
    return result;
  }

  /** Integrals over the surface as seen from one point after another. It belongs to one thread. */
  final class View {
    private final double[] inverseCubes = new double[weights.length];
    private final double[] values = new double[weights.length];

    /** ∫ φ (y − p) / R³ dS for each vertex, as x, y and z. */
    private final double[] vectors = new double[3 * size];

    private final double[] field = new double[9];

    /** Writes ∫ φ m·(y − p) / R³ dS for each vertex, in a row of {@code out} for each moment m. */
    void dipoles(Vec3 point, List<Vec3> moments, double[] out, int offset) {
      look(point);
      sumVectors(point.x(), point.y(), point.z());
      for (int t = nextNear(0); t < limits.length; t = nextNear(t + 1)) {
        missed(t, point);
        for (int k = 0; k < field.length; k++) {
          vectors[3 * corner(t, k / 3) + k % 3] += field[k];
        }
      }
      for (int m = 0; m < moments.size(); m++) {
        writeAlong(moments.get(m), out, offset + m * size);
      }
    }

    private void sumVectors(double x, double y, double z) {
      double[] xs = nodes[0];
      double[] ys = nodes[1];
      double[] zs = nodes[2];
      double[] sums = vectors;
      for (int v = 0; v < size; v++) {
        double factor = weights[v] * inverseCubes[v];
        sums[3 * v] = factor * (xs[v] - x);
        sums[3 * v + 1] = factor * (ys[v] - y);
        sums[3 * v + 2] = factor * (zs[v] - z);
      }
      for (int q = size, at = 0; q < weights.length; q++, at += 3) {
        double factor = weights[q] * inverseCubes[q];
        double dx = factor * (xs[q] - x);
        double dy = factor * (ys[q] - y);
        double dz = factor * (zs[q] - z);
        add(sums, 3 * corners[at], dx, dy, dz);
        add(sums, 3 * corners[at + 1], dx, dy, dz);
        add(sums, 3 * corners[at + 2], dx, dy, dz);
      }
    }

    private static void add(double[] sums, int at, double x, double y, double z) {
      sums[at] += x;
      sums[at + 1] += y;
      sums[at + 2] += z;
    }

    private void writeAlong(Vec3 moment, double[] out, int offset) {
      double[] from = vectors;
      double x = moment.x();
      double y = moment.y();
      double z = moment.z();
      for (int v = 0; v < size; v++) {
        out[offset + v] = x * from[3 * v] + y * from[3 * v + 1] + z * from[3 * v + 2];
      }
    }

    private int nextNear(int from) {
      for (int t = from; t < limits.length; t++) {
        if (inverseCubes[size + t] > limits[t]) {
          return t;
        }
      }
      return limits.length;
    }

    /**
     * Adds ∫ φ (e × n)·(y − p) / R³ dS for each vertex: what a potential there adds to the magnetic
     * field along e.
     */
    void addCoil(Vec3 point, Vec3 along, double[] out, int offset) {
      look(point);
      // (e × n)·(y − p) = e·(n × y) − n·(p × e)
      project(along);
      Vec3 arm = point.cross(along);
      for (int axis = 0; axis < 3; axis++) {
        Vectors.add(values, -arm.get(axis), facings[axis]);
      }

      spread(out, offset);
      for (int t = nextNear(0); t < limits.length; t = nextNear(t + 1)) {
        missed(t, point);
        Vec3 across = along.cross(triangles[t].normal);
        for (int k = 0; k < 3; k++) {
          out[offset + corner(t, k)] += across.dot(Vec3.of(field, 3 * k));
        }
      }
    }

    private void look(Vec3 point) {
      double[] xs = nodes[0];
      double[] ys = nodes[1];
      double[] zs = nodes[2];
      double[] out = inverseCubes;
      double x = point.x();
      double y = point.y();
      double z = point.z();
      for (int q = 0; q < out.length; q++) {
        double dx = xs[q] - x;
        double dy = ys[q] - y;
        double dz = zs[q] - z;
        out[q] = dx * dx + dy * dy + dz * dz;
      }
      invertCubes(out);
    }

    /**
     * The small term keeps a point on a node finite; the exact integral then replaces that node.
     */
    private static void invertCubes(double[] squares) {
      for (int q = 0; q < squares.length; q++) {
        double square = squares[q];
        squares[q] = 1 / (square * Math.sqrt(square) + 1e-9);
      }
    }

    private void project(Vec3 on) {
      double[] xs = twists[0];
      double[] ys = twists[1];
      double[] zs = twists[2];
      double[] out = values;
      double x = on.x();
      double y = on.y();
      double z = on.z();
      for (int q = 0; q < weights.length; q++) {
        out[q] = xs[q] * x + ys[q] * y + zs[q] * z;
      }
    }

    /** Adds each node's value over R³ to its vertices. */
    private void spread(double[] out, int offset) {
      for (int v = 0; v < size; v++) {
        out[offset + v] += values[v] * inverseCubes[v];
      }
      for (int q = size, at = 0; q < values.length; q++, at += 3) {
        double value = values[q] * inverseCubes[q];
        out[offset + corners[at]] += value;
        out[offset + corners[at + 1]] += value;
        out[offset + corners[at + 2]] += value;
      }
    }

    /** A triangle's exact field, less what the nodes gave for it. */
    private void missed(int t, Vec3 point) {
      Triangle triangle = triangles[t];
      triangle.field(point.x(), point.y(), point.z(), field);
      for (int axis = 0; axis < 3; axis++) {
        double from = point.get(axis);
        double middle = 3 * (nodes[axis][size + t] - from) * inverseCubes[size + t];
        for (int k = 0; k < 3; k++) {
          int v = corner(t, k);
          field[3 * k + axis] -=
              triangle.area / 12 * (middle + (nodes[axis][v] - from) * inverseCubes[v]);
        }
      }
    }
  }
}
