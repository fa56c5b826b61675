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

/**
 * A closed surface as linear elements, with a hat function φ at each vertex. Integrals against a
 * distant point use the vertices and the triangles' centres as nodes, a rule that is exact for
 * quadratics; nearby triangles are exact.
 */
final class Boundary {
  /** A triangle is integrated exactly within this many of its longest edges. */
  private static final double NEAR = 2;

  private static final int USUAL_FAN = 6;

  final int size;
  final Mesh mesh;
  final Triangle[] triangles;

  /** ∫ φ dS, in mm². */
  final double[] areas;

  /** The triangles at each vertex. */
  final int[][] fans;

  private final int[] corners;
  private final MeshIndex index;

  /**
   * The nodes of six triangles at each vertex, padded with an idle one; then pairs of a vertex and
   * a further node.
   */
  private final int[] around;

  /** The nodes, vertices first, with their weights, and the weights times the normal. */
  private final double[][] nodes;

  private final double[] weights;
  private final double[][] facings;

  /** The weighted normals crossed with the places. */
  private final double[][] twists;

  /** The weighted places. */
  private final double[][] levers;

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
    levers = new double[3][size + triangles.length];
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
    around = around();
  }

  private int[] around() {
    IntStream.Builder usual = IntStream.builder();
    IntStream.Builder further = IntStream.builder();
    for (int v = 0; v < size; v++) {
      for (int k = 0; k < Math.max(USUAL_FAN, fans[v].length); k++) {
        (k < USUAL_FAN ? usual : further.add(v))
            .add(size + (k < fans[v].length ? fans[v][k] : triangles.length));
      }
    }
    return IntStream.concat(usual.build(), further.build()).toArray();
  }

  private void addNode(int node, Vec3 place, double weight, Vec3 normal) {
    weights[node] += weight;
    for (int axis = 0; axis < 3; axis++) {
      nodes[axis][node] = place.get(axis);
      levers[axis][node] += weight * place.get(axis);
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
    private final double[] values = new double[weights.length + 1];
    private final double[] field = new double[9];

    /** Writes ∫ φ m·(y − p) / R³ dS for each vertex, in a row of {@code out} for each moment m. */
    void dipoles(Vec3 point, List<Vec3> moments, double[] out, int offset) {
      look(point);
      for (int m = 0; m < moments.size(); m++) {
        project(levers, moments.get(m));
        weigh(point.dot(moments.get(m)));
        Arrays.fill(out, offset + m * size, offset + (m + 1) * size, 0);
        spread(out, offset + m * size);
      }
      for (int t = 0; t < limits.length; t++) {
        if (inverseCubes[size + t] > limits[t]) {
          missed(t, point);
          for (int m = 0; m < moments.size(); m++) {
            addMissed(t, moments.get(m), out, offset + m * size);
          }
        }
      }
    }

    /**
     * Adds ∫ φ (e × n)·(y − p) / R³ dS for each vertex: what a potential there adds to the magnetic
     * field along e.
     */
    void addCoil(Vec3 point, Vec3 along, double[] out, int offset) {
      look(point);
      // (e × n)·(y − p) = e·(n × y) − n·(p × e)
      project(twists, along);
      Vec3 arm = point.cross(along);
      for (int axis = 0; axis < 3; axis++) {
        subtract(facings[axis], arm.get(axis));
      }
      multiply(inverseCubes);
      spread(out, offset);
      for (int t = 0; t < limits.length; t++) {
        if (inverseCubes[size + t] > limits[t]) {
          missed(t, point);
          addMissed(t, along.cross(triangles[t].normal), out, offset);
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

    private void project(double[][] vectors, Vec3 on) {
      double[] xs = vectors[0];
      double[] ys = vectors[1];
      double[] zs = vectors[2];
      double[] out = values;
      double x = on.x();
      double y = on.y();
      double z = on.z();
      for (int q = 0; q < weights.length; q++) {
        out[q] = xs[q] * x + ys[q] * y + zs[q] * z;
      }
    }

    private void subtract(double[] parts, double factor) {
      double[] out = values;
      for (int q = 0; q < weights.length; q++) {
        out[q] -= factor * parts[q];
      }
    }

    /** Subtracts the weights times a constant, and divides by R³. */
    private void weigh(double constant) {
      double[] out = values;
      double[] parts = weights;
      double[] factors = inverseCubes;
      for (int q = 0; q < weights.length; q++) {
        out[q] = (out[q] - constant * parts[q]) * factors[q];
      }
    }

    private void multiply(double[] factors) {
      double[] out = values;
      for (int q = 0; q < weights.length; q++) {
        out[q] *= factors[q];
      }
    }

    private void spread(double[] out, int offset) {
      double[] from = values;
      int[] nodesOf = around;
      for (int v = 0, at = 0; v < size; v++, at += USUAL_FAN) {
        out[offset + v] +=
            (from[v] + from[nodesOf[at]] + from[nodesOf[at + 1]])
                + (from[nodesOf[at + 2]] + from[nodesOf[at + 3]])
                + (from[nodesOf[at + 4]] + from[nodesOf[at + 5]]);
      }
      for (int at = USUAL_FAN * size; at < nodesOf.length; at += 2) {
        out[offset + nodesOf[at]] += from[nodesOf[at + 1]];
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

    private void addMissed(int t, Vec3 along, double[] out, int offset) {
      for (int k = 0; k < 3; k++) {
        out[offset + corner(t, k)] += along.dot(Vec3.of(field, 3 * k));
      }
    }
  }
}
