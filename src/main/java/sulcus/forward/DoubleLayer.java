package sulcus.forward;

import java.util.Arrays;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Vec3;

/**
 * Galerkin's matrix of the solid angle between two surfaces, Dᵢⱼ = ∫ φᵢ(x) ∫ φⱼ(y) dΩₓ(y) dS(x) /
 * 4π. Distant hats count as points; nearby ones are integrated triangle by triangle.
 */
final class DoubleLayer {
  /**
   * Hats are near within this many of their mean widths on a coarse surface, and within one more
   * for each doubling of its vertices. At a fixed number, those that count as points would come
   * ever closer, and cost a finer mesh more than it gains.
   */
  private static final double NEAR = 4;

  private static final double COARSE = 642;

  /** The inner integral is exact within this many of the triangle's longest edges. */
  private static final double EXACT = 1.3;

  private static final int BATCH = 64;

  /** Each hat's centre of area, ∫ φ n dS / 4π, and the edge of a regular mesh with its area. */
  private record Hats(float[][] centres, float[][] facings, float[] widths) {
    static Hats of(Boundary surface, Vec3 origin) {
      Hats hats =
          new Hats(new float[3][surface.size], new float[3][surface.size], new float[surface.size]);
      for (int v = 0; v < surface.size; v++) {
        Vec3 centre = surface.mesh.vertices().get(v).times(0.25).minus(origin);
        Vec3 facing = Vec3.ZERO;
        for (int t : surface.fans[v]) {
          Triangle triangle = surface.triangles[t];
          centre = centre.plus(triangle.centre.times(triangle.area / 4 / surface.areas[v]));
          facing = facing.plus(triangle.normal.times(triangle.area / (12 * Math.PI)));
        }
        for (int axis = 0; axis < 3; axis++) {
          hats.centres[axis][v] = (float) centre.get(axis);
          hats.facings[axis][v] = (float) facing.get(axis);
        }
        hats.widths[v] = (float) Math.sqrt(surface.areas[v] * 2 / Math.sqrt(3));
      }
      return hats;
    }
  }

  /** What one triangle adds to its corners' rows: three values for each of some columns. */
  private record Share(int[] columns, float[] values) {}

  private final Boundary seeing;
  private final Boundary seen;
  private final Hats rows;
  private final Hats columns;
  private final boolean same;
  private final double nearWidths;
  private final int[][] near;
  private final Share[] shares;

  DoubleLayer(Boundary seeing, Boundary seen, boolean same, Monitor monitor) {
    this.seeing = seeing;
    this.seen = seen;
    this.same = same;
    Vec3 origin = seen.mesh.vertices().centroid();
    rows = Hats.of(seeing, origin);
    columns = Hats.of(seen, origin);
    nearWidths =
        NEAR + Math.max(0, Math.log(Math.min(seeing.size, seen.size) / COARSE) / Math.log(2));
    near = new int[seeing.size][];
    shares = new Share[seeing.triangles.length];
    Parallel.loop(
        "",
        (near.length + BATCH - 1) / BATCH,
        monitor.quiet(),
        batch -> {
          float[] squares = new float[seen.size];
          int[] found = new int[seen.size];
          for (int i = batch * BATCH; i < Math.min(near.length, (batch + 1) * BATCH); i++) {
            near[i] = findNear(i, squares, found);
          }
        });
    Parallel.loop(
        "",
        (shares.length + BATCH - 1) / BATCH,
        monitor.quiet(),
        batch -> {
          Neighbourhood scratch = new Neighbourhood();
          for (int t = batch * BATCH; t < Math.min(shares.length, (batch + 1) * BATCH); t++) {
            shares[t] = scratch.share(t);
          }
        });
  }

  private void squaredDistances(int i, float[] out) {
    float[] xs = columns.centres[0];
    float[] ys = columns.centres[1];
    float[] zs = columns.centres[2];
    float x = rows.centres[0][i];
    float y = rows.centres[1][i];
    float z = rows.centres[2][i];
    for (int j = 0; j < out.length; j++) {
      out[j] = (xs[j] - x) * (xs[j] - x) + (ys[j] - y) * (ys[j] - y) + (zs[j] - z) * (zs[j] - z);
    }
  }

  private int[] findNear(int i, float[] squares, int[] found) {
    squaredDistances(i, squares);
    float[] widths = columns.widths;
    float own = rows.widths[i];
    int count = 0;
    for (int j = 0; j < squares.length; j++) {
      float reach = (float) (nearWidths / 2) * (own + widths[j]);
      if (squares[j] < reach * reach) {
        found[count++] = j;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** Gathers the triangles near one triangle after another. */
  private final class Neighbourhood {
    private final int[] vertexSeenBy = new int[seen.size];
    private final int[] triangleSeenBy = new int[seen.triangles.length];
    private final int[] found = new int[seen.size];
    private final double[] sums = new double[3 * seen.size];
    private final double[] angles = new double[9];

    Share share(int t) {
      int count = 0;
      for (int k = 0; k < 3; k++) {
        for (int j : near[seeing.corner(t, k)]) {
          if (vertexSeenBy[j] != t + 1) {
            vertexSeenBy[j] = t + 1;
            found[count++] = j;
            sums[3 * j] = 0;
            sums[3 * j + 1] = 0;
            sums[3 * j + 2] = 0;
          }
        }
      }
      Triangle own = seeing.triangles[t];
      for (int n = 0; n < count; n++) {
        for (int other : seen.fans[found[n]]) {
          if (triangleSeenBy[other] != t + 1 && !(same && other == t)) {
            triangleSeenBy[other] = t + 1;
            add(own, other);
          }
        }
      }
      float[] values = new float[3 * count];
      for (int n = 0; n < count; n++) {
        int at = 3 * found[n];
        for (int k = 0; k < 3; k++) {
          values[3 * n + k] =
              (float)
                  (own.area
                      / (12 * Math.PI)
                      * (Triangle.shape(k, 0) * sums[at]
                          + Triangle.shape(k, 1) * sums[at + 1]
                          + Triangle.shape(k, 2) * sums[at + 2]));
        }
      }
      return new Share(Arrays.copyOf(found, count), values);
    }

    private void add(Triangle own, int other) {
      Triangle triangle = seen.triangles[other];
      double reach = EXACT * triangle.longestEdge;
      for (int p = 0; p < 3; p++) {
        double x = own.points[3 * p];
        double y = own.points[3 * p + 1];
        double z = own.points[3 * p + 2];
        double dx = triangle.centre.x() - x;
        double dy = triangle.centre.y() - y;
        double dz = triangle.centre.z() - z;
        triangle.solidAngles(x, y, z, dx * dx + dy * dy + dz * dz < reach * reach, angles);
        for (int k = 0; k < 3; k++) {
          sums[3 * seen.corner(other, k) + p] += angles[k];
        }
      }
    }
  }

  /**
   * Writes a row of D over the hat's area.
   *
   * @param total what the row must add up to: 1 inside the surface that is seen, ½ on it, 0 outside
   */
  void row(int i, double total, float[] out, float[] scratch) {
    squaredDistances(i, scratch);
    Arrays.fill(out, 0);
    for (int axis = 0; axis < 3; axis++) {
      addHeights(columns.centres[axis], rows.centres[axis][i], columns.facings[axis], out);
    }
    divideByCubes(out, scratch);
    for (int j : near[i]) {
      scratch[j] = 0;
    }
    for (int t : seeing.fans[i]) {
      int k = seeing.corner(t, 0) == i ? 0 : seeing.corner(t, 1) == i ? 1 : 2;
      Share share = shares[t];
      for (int n = 0; n < share.columns.length; n++) {
        scratch[share.columns[n]] += share.values[3 * n + k];
      }
    }
    for (int j : near[i]) {
      out[j] = (float) (scratch[j] / seeing.areas[i]);
    }
    balance(out, total);
  }

  private static void addHeights(float[] places, float from, float[] facings, float[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] += (places[j] - from) * facings[j];
    }
  }

  private static void divideByCubes(float[] out, float[] squares) {
    for (int j = 0; j < out.length; j++) {
      out[j] /= squares[j] * (float) Math.sqrt(squares[j]);
    }
  }

  /** Shares out the quadrature's error, so that a constant potential drives no current. */
  private static void balance(float[] row, double total) {
    double sum = 0;
    double magnitude = 0;
    for (float value : row) {
      sum += value;
      magnitude += Math.abs(value);
    }
    float factor = (float) ((total - sum) / magnitude);
    for (int j = 0; j < row.length; j++) {
      row[j] += factor * Math.abs(row[j]);
    }
  }
}
