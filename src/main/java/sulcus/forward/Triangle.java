package sulcus.forward;

import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/**
 * A flat element, with the exact integrals of its three linear shape functions φ. Lengths are in
 * mm.
 */
final class Triangle {
  /** The corners' weights in each of the three points. */
  private static final double OWN = 2.0 / 3;

  private static final double OTHER = 1.0 / 6;

  final Vec3 normal;
  final Vec3 centre;
  final double area;
  final double longestEdge;

  /** x, y and z of the three points of a rule that is exact for quadratics. */
  final double[] points = new double[9];

  private final double[] corners = new double[9];

  /** Edge k runs from corner k + 1 to corner k + 2, opposite corner k. */
  private final double[] lengths = new double[3];

  private final double[] outwards = new double[9];

  Triangle(Mesh mesh, int index) {
    Vec3 areaVector = mesh.areaVector(index);
    normal = areaVector.unit();
    area = areaVector.norm();
    centre = mesh.centroid(index);
    for (int k = 0; k < 3; k++) {
      Vec3 corner = mesh.corner(index, k);
      Vec3 edge = mesh.corner(index, (k + 2) % 3).minus(mesh.corner(index, (k + 1) % 3));
      lengths[k] = edge.norm();
      System.arraycopy(corner.toArray(), 0, corners, 3 * k, 3);
      System.arraycopy(edge.cross(normal).unit().toArray(), 0, outwards, 3 * k, 3);
      System.arraycopy(corner.plus(centre).times(0.5).toArray(), 0, points, 3 * k, 3);
    }
    longestEdge = Math.max(lengths[0], Math.max(lengths[1], lengths[2]));
  }

  /** The shape function of a corner at one of the three points. */
  static double shape(int corner, int point) {
    return corner == point ? OWN : OTHER;
  }

  /**
   * ∫ φₖ (y − p) / |y − p|³ dS(y) for each corner k, as x, y and z in {@code out}. With h the
   * height of the plane over p, Ω the solid angle, and for each edge m its outward normal, d its
   * distance from p's foot and γ = ∫ dl / R:
   *
   * <pre>n (φₖ(foot) Ω − h ∇φₖ·Σ m γ) + ∇φₖ (Σ d γ − h Ω) − Σ m ∫ φₖ dl / R</pre>
   */
  void field(double x, double y, double z, double[] out) {
    double ax = corners[0] - x;
    double ay = corners[1] - y;
    double az = corners[2] - z;
    double bx = corners[3] - x;
    double by = corners[4] - y;
    double bz = corners[5] - z;
    double cx = corners[6] - x;
    double cy = corners[7] - y;
    double cz = corners[8] - z;
    double a = Math.sqrt(ax * ax + ay * ay + az * az);
    double b = Math.sqrt(bx * bx + by * by + bz * bz);
    double c = Math.sqrt(cx * cx + cy * cy + cz * cz);
    double height = ax * normal.x() + ay * normal.y() + az * normal.z();
    // Van Oosterom and Strackee (1983).
    double angle =
        2
            * Angles.atan2(
                2 * area * height,
                a * b * c
                    + (ax * bx + ay * by + az * bz) * c
                    + (ax * cx + ay * cy + az * cz) * b
                    + (bx * cx + by * cy + bz * cz) * a);
    double gammaA = lineIntegral(0, b, c);
    double gammaB = lineIntegral(1, c, a);
    double gammaC = lineIntegral(2, a, b);
    double toA = outward(0, bx, by, bz);
    double toB = outward(1, cx, cy, cz);
    double toC = outward(2, ax, ay, az);
    double single = toA * gammaA + toB * gammaB + toC * gammaC - height * angle;
    double sumX = outwards[0] * gammaA + outwards[3] * gammaB + outwards[6] * gammaC;
    double sumY = outwards[1] * gammaA + outwards[4] * gammaB + outwards[7] * gammaC;
    double sumZ = outwards[2] * gammaA + outwards[5] * gammaB + outwards[8] * gammaC;
    for (int k = 0; k < 3; k++) {
      double slope = lengths[k] / (2 * area);
      double across =
          slope
              * ((k == 0 ? toA : k == 1 ? toB : toC) * angle
                  + height * outward(k, sumX, sumY, sumZ));
      out[3 * k] = across * normal.x() - slope * single * outwards[3 * k];
      out[3 * k + 1] = across * normal.y() - slope * single * outwards[3 * k + 1];
      out[3 * k + 2] = across * normal.z() - slope * single * outwards[3 * k + 2];
    }
    subtractEdge(0, b, c, gammaA, out);
    subtractEdge(1, c, a, gammaB, out);
    subtractEdge(2, a, b, gammaC, out);
  }

  private double outward(int edge, double x, double y, double z) {
    return outwards[3 * edge] * x + outwards[3 * edge + 1] * y + outwards[3 * edge + 2] * z;
  }

  private double lineIntegral(int edge, double start, double end) {
    return Math.log((start + end + lengths[edge]) / Math.max(start + end - lengths[edge], 1e-14));
  }

  private void subtractEdge(int edge, double start, double end, double gamma, double[] out) {
    double length = lengths[edge];
    double foot = (start * start - end * end + length * length) / (2 * length);
    double ofEnd = (end - start + foot * gamma) / length;
    int first = 3 * ((edge + 1) % 3);
    int second = 3 * ((edge + 2) % 3);
    for (int axis = 0; axis < 3; axis++) {
      out[first + axis] -= (gamma - ofEnd) * outwards[3 * edge + axis];
      out[second + axis] -= ofEnd * outwards[3 * edge + axis];
    }
  }

  /** ∫ φₖ dΩ as seen from a point, for each corner k, in the first three of nine places. */
  void solidAngles(double x, double y, double z, boolean exactly, double[] out) {
    if (exactly) {
      field(x, y, z, out);
      for (int k = 0; k < 3; k++) {
        out[k] =
            out[3 * k] * normal.x() + out[3 * k + 1] * normal.y() + out[3 * k + 2] * normal.z();
      }
      return;
    }
    double scale =
        area
            / 3
            * ((corners[0] - x) * normal.x()
                + (corners[1] - y) * normal.y()
                + (corners[2] - z) * normal.z());
    double a = cubedDistance(0, x, y, z);
    double b = cubedDistance(3, x, y, z);
    double c = cubedDistance(6, x, y, z);
    double common = scale / (a * b * c);
    double shared = OTHER * (b * c + a * c + a * b);
    out[0] = common * (shared + (OWN - OTHER) * b * c);
    out[1] = common * (shared + (OWN - OTHER) * a * c);
    out[2] = common * (shared + (OWN - OTHER) * a * b);
  }

  private double cubedDistance(int at, double x, double y, double z) {
    double dx = points[at] - x;
    double dy = points[at + 1] - y;
    double dz = points[at + 2] - z;
    double square = dx * dx + dy * dy + dz * dz;
    return square * Math.sqrt(square);
  }
}
