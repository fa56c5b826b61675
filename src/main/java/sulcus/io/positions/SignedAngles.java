package sulcus.io.positions;

import sulcus.geometry.Vec3;

/**
 * A direction as BESA and BrainVision give it, in degrees.
 *
 * @param theta from the vertex; negative on the left
 * @param phi anticlockwise from the line through the ears, within ±90
 */
public record SignedAngles(double theta, double phi) {
  /** The angles of a point in the head frame. */
  public static SignedAngles of(Vec3 point) {
    double side = point.x() < 0 ? -1 : 1;
    return new SignedAngles(
        side * Math.toDegrees(point.angle(Vec3.Z)),
        Math.toDegrees(Math.atan2(side * point.y(), Math.abs(point.x()))));
  }

  /** The unit vector in the head frame. */
  public Vec3 direction() {
    return Vec3.spherical(Math.toRadians(theta), Math.toRadians(phi));
  }
}
