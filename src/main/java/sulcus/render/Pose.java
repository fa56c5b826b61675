package sulcus.render;

import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;

/**
 * How a head is turned, enlarged and shifted on a picture. It is never mirrored.
 *
 * @param right the unit vector of the head's frame that points to the picture's right
 * @param up the one that points to its top
 * @param zoom 1 shows the whole head
 * @param across the shift to the right, in widths of the head
 * @param down the shift downwards
 */
public record Pose(Vec3 right, Vec3 up, double zoom, double across, double down) {
  private static final double LEAST_ZOOM = 0.4;
  private static final double MOST_ZOOM = 12;

  public Pose {
    right = right.unit();
    up = up.minus(right.times(right.dot(up))).unit();
    zoom = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, zoom));
  }

  public static Pose of(Side side) {
    return new Pose(side.right(), side.up(), 1, 0, 0);
  }

  /** In degrees: 0 looks from behind, 90 from the right, 180 from the front. */
  public double azimuth() {
    return (Math.toDegrees(Math.atan2(right.y(), right.x())) + 360) % 360;
  }

  /** In degrees: 90 looks from above. */
  public double elevation() {
    return Math.toDegrees(Math.atan2(right.cross(up).z(), up.z()));
  }

  /** As {@link #turned}, but the head stays upright, so that two angles say how it is seen. */
  public Pose orbited(double rightwards, double downwards) {
    double around = Math.toRadians(azimuth()) - rightwards;
    double above =
        Math.max(-Math.PI / 2, Math.min(Math.PI / 2, Math.toRadians(elevation()) + downwards));
    return new Pose(new Vec3(Math.cos(around), Math.sin(around), 0), Vec3.Z, zoom, across, down)
        .turned(0, above);
  }

  /** After the near side is drawn to the right and downwards, by angles in radians. */
  public Pose turned(double rightwards, double downwards) {
    Vec3 newRight =
        right.times(Math.cos(rightwards)).plus(right.cross(up).times(Math.sin(rightwards)));
    return new Pose(
        newRight,
        up.times(Math.cos(downwards)).minus(newRight.cross(up).times(Math.sin(downwards))),
        zoom,
        across,
        down);
  }

  /** Enlarged about the picture's middle. */
  public Pose zoomed(double factor) {
    return new Pose(right, up, zoom * factor, across, down);
  }

  /** Shifted by shares of the picture's width. */
  Pose shifted(double rightwards, double downwards) {
    return new Pose(right, up, zoom, across + rightwards / zoom, down + downwards / zoom);
  }

  /** A camera for a head that fills a ball. */
  Camera camera(Sphere ball, int width, int height) {
    double size = 2 * ball.radiusMm();
    return new Camera(
        right,
        up,
        ball.centre().minus(right.times(across * size)).plus(up.times(down * size)),
        size / zoom / Math.min(width, height),
        width,
        height);
  }
}
