package sulcus.render;

import sulcus.geometry.Vec3;

/**
 * A parallel projection on a picture.
 *
 * @param right the unit vector that points to the picture's right
 * @param up the one that points to its top
 * @param centre the point in the picture's middle
 * @param pixelMm a pixel's width
 */
record Camera(Vec3 right, Vec3 up, Vec3 centre, double pixelMm, int width, int height) {
  /** The unit vector towards the viewer. */
  Vec3 towards() {
    return right.cross(up);
  }

  /** A point's column, row and nearness. */
  Vec3 project(Vec3 point) {
    Vec3 offset = point.minus(centre);
    return new Vec3(
        width / 2.0 + offset.dot(right) / pixelMm,
        height / 2.0 - offset.dot(up) / pixelMm,
        offset.dot(towards()));
  }
}
