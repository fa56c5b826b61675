package sulcus.render;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;

/**
 * A sphere seen from above and unrolled into a disc, nose up and the person's left on the left.
 * Distance from the disc's middle is distance from the vertex along the sphere.
 *
 * @param extent the polar angle at the disc's rim, in radians
 * @param size the disc's width in pixels
 */
record TopView(Sphere sphere, double extent, int size) {
  /** A disc that reaches just beyond the lowest electrode. */
  static TopView around(Sphere sphere, Points electrodes, int size) {
    double lowest =
        electrodes.list().stream()
            .mapToDouble(p -> sphere.direction(p).angle(Vec3.Z))
            .max()
            .orElse(0);
    return new TopView(
        sphere,
        Math.max(Math.toRadians(90), Math.min(Math.toRadians(150), lowest + Math.toRadians(4))),
        size);
  }

  /** A point's column and row, from the top left. */
  Vec3 project(Vec3 point) {
    Vec3 direction = sphere.direction(point);
    Vec3 outward = new Vec3(direction.x(), -direction.y(), 0).unit();
    return outward
        .times(direction.angle(Vec3.Z) / extent * size / 2)
        .plus(new Vec3(size / 2.0, size / 2.0, 0));
  }

  /** A pixel's width along the sphere, at the disc's middle. */
  double pixelMm() {
    return 2 * extent * sphere.radiusMm() / size;
  }

  boolean contains(int pixel) {
    int row = pixel / size;
    double across = pixel % size + 0.5 - size / 2.0;
    double down = row + 0.5 - size / 2.0;
    return across * across + down * down <= size * size / 4.0;
  }

  SurfaceRaster raster(Mesh mesh) {
    // Triangles around the lower pole would be stretched across the whole disc.
    return new SurfaceRaster(
        mesh,
        size,
        size,
        v ->
            sphere.direction(mesh.vertices().get(v)).angle(Vec3.Z) > Math.toRadians(168)
                ? new Vec3(Double.NaN, 0, 0)
                : project(mesh.vertices().get(v)));
  }

  /**
   * Draws values on a mesh's vertices, with the nose and the sides marked; x and y are the disc's
   * corner.
   */
  void draw(Canvas canvas, int x, int y, Mesh mesh, double[] vertexValues, ColourScale scale) {
    draw(canvas, x, y, mesh, vertexValues, scale, new Rectangle2D.Double(0, 0, size, size));
  }

  /** The same within a part of the disc, in its own pixels. */
  void draw(
      Canvas canvas,
      int x,
      int y,
      Mesh mesh,
      double[] vertexValues,
      ColourScale scale,
      Shape part) {
    SurfaceRaster raster = raster(mesh);
    BufferedImage disc = new BufferedImage(size, size, BufferedImage.TYPE_INT_ARGB);
    int[] pixels = ((DataBufferInt) disc.getRaster().getDataBuffer()).getData();
    for (int pixel = 0; pixel < size * size; pixel++) {
      int row = pixel / size;
      if (contains(pixel)
          && raster.triangle(pixel) >= 0
          && part.contains(pixel % size + 0.5, row + 0.5)) {
        pixels[pixel] = 0xff000000 | scale.rgb(raster.interpolate(vertexValues, pixel));
      }
    }
    canvas.picture(disc, x, y);
    outline(canvas, x, y);
  }

  /** The rim, the nose and the letters of the sides. */
  void outline(Canvas canvas, int x, int y) {
    double width = (double) size / Canvas.SCALE;
    canvas.stroke(new Ellipse2D.Double(x, y, width, width), Canvas.INK, 1.4);
    Path2D nose = new Path2D.Double();
    nose.moveTo(x + 0.455 * width, y + 0.002 * width);
    nose.lineTo(x + 0.5 * width, y - 0.045 * width);
    nose.lineTo(x + 0.545 * width, y + 0.002 * width);
    canvas.stroke(nose, Canvas.INK, 1.4);
    canvas.text("L", x - 14, y + width / 2, Canvas.Align.CENTRE, 17, true);
    canvas.text("R", x + width + 14, y + width / 2, Canvas.Align.CENTRE, 17, true);
  }

  /** Marks a point of the sphere, with a label unless that is empty. */
  void mark(Canvas canvas, int x, int y, Vec3 point, String label) {
    Vec3 at = project(point).times(1.0 / Canvas.SCALE);
    canvas.dot(x + at.x(), y + at.y(), 2.1, Color.WHITE);
    canvas.dot(x + at.x(), y + at.y(), 1.5, Canvas.INK);
    if (!label.isEmpty()) {
      canvas.haloed(label, x + at.x(), y + at.y() - 9, 10);
    }
  }
}
