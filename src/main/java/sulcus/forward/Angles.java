package sulcus.forward;

import java.util.stream.IntStream;

/** The arctangent, which the solid angles of near triangles spend most of their time in. */
final class Angles {
  private static final int STEPS = 64;
  private static final double[] KNOWN =
      IntStream.rangeClosed(0, STEPS).mapToDouble(k -> Math.atan((double) k / STEPS)).toArray();

  private Angles() {}

  /**
   * As {@link Math#atan2} to within 10⁻¹⁵: a short series from the nearest of a few known angles.
   */
  static double atan2(double y, double x) {
    boolean steep = Math.abs(y) > Math.abs(x);
    double ratio = Math.abs(steep ? x / y : y / x);
    if (Double.isNaN(ratio)) {
      return Math.atan2(y, x);
    }
    int step = (int) (ratio * STEPS + 0.5);
    double near = (double) step / STEPS;
    double rest = (ratio - near) / (1 + ratio * near);
    double square = rest * rest;
    double angle =
        KNOWN[step] + rest * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7))));
    angle = steep ? Math.PI / 2 - angle : angle;
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }
}
