package sulcus.geometry;

import java.util.stream.IntStream;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;

/** Maps that only turn and shift. */
public final class RigidMotion {
  private RigidMotion() {}

  /** The turn and shift of least squared distances between paired points (Kabsch 1976). */
  public static Transform fit(Points from, Points to) {
    Vec3 start = from.centroid();
    Vec3 end = to.centroid();
    Svd svd =
        to.map(p -> p.minus(end))
            .toMatrix()
            .transposedTimes(from.map(p -> p.minus(start)).toMatrix())
            .svd();
    double handedness =
        Math.signum(
            Transform.of(from.frame(), to.frame(), svd.u().timesTransposed(svd.v()), Vec3.ZERO)
                .determinant());
    Matrix turn = svd.u().scaleColumns(new double[] {1, 1, handedness}).timesTransposed(svd.v());
    return Transform.of(
        from.frame(), to.frame(), turn, end.minus(Vec3.of(turn.times(start.toArray()), 0)));
  }

  /** How far from its partner a map leaves the point that it fits worst. */
  public static double worstMisfit(Transform map, Points from, Points to) {
    return IntStream.range(0, from.size())
        .mapToDouble(i -> map.apply(from.get(i)).distance(to.get(i)))
        .max()
        .orElseThrow();
  }

  /**
   * A right-handed turn about a centre, then a shift; {@code turn} lies along the axis and is as
   * long as the angle in radians.
   */
  public static Transform of(Frame frame, Vec3 centre, Vec3 turn, Vec3 shift) {
    return new Transform(
        frame,
        frame,
        turned(Vec3.X, turn),
        turned(Vec3.Y, turn),
        turned(Vec3.Z, turn),
        centre.plus(shift).minus(turned(centre, turn)));
  }

  /** Rodrigues's formula. */
  private static Vec3 turned(Vec3 point, Vec3 turn) {
    Vec3 axis = turn.unit();
    double cos = Math.cos(turn.norm());
    return point
        .times(cos)
        .plus(axis.cross(point).times(Math.sin(turn.norm())))
        .plus(axis.times(axis.dot(point) * (1 - cos)));
  }
}
