package sulcus.render;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Three slices of an MRI through a place, or the reason why there are none. */
public final class ScanSlices {
  private static final double FIELD_MM = 200;
  private static final List<Side> PLANES = List.of(Side.BACK, Side.RIGHT, Side.TOP);
  private static final Color CROSS = new Color(0x00e0a0);

  private final @Nullable Volume scan;
  private final String reason;
  private final Vec3 middle;
  private final double white;

  private ScanSlices(@Nullable Volume scan, String reason, Vec3 middle, double white) {
    this.scan = scan;
    this.reason = reason;
    this.middle = middle;
    this.white = white;
  }

  /** Slices that are framed and windowed for a brain that holds some places. */
  public static ScanSlices of(Volume scan, Points brain) {
    scan.grid().toWorld().to().require(brain.frame());
    double[] values =
        brain.list().stream().mapToDouble(scan.sampler()).filter(value -> value > 0).toArray();
    return new ScanSlices(
        scan,
        "",
        Side.TOP.camera(brain, 1, 1).centre(),
        values.length == 0 ? 1 : 1.35 * Statistics.quantile(values, 0.95));
  }

  /** {@code reason} is shown in the slices' stead. */
  public static ScanSlices missing(String reason) {
    return new ScanSlices(null, reason, Vec3.ZERO, 1);
  }

  public Optional<Volume> volume() {
    return Optional.ofNullable(scan);
  }

  /** Why there is no volume. */
  public String reason() {
    return reason;
  }

  /** Fills three quarters of a square, or writes the reason in its upper half. */
  void draw(Canvas canvas, int x, int y, int size, Vec3 place) {
    if (scan == null) {
      List<String> lines =
          Text.wrap(reason, size / 7)
              .lines()
              .flatMap(line -> Text.split(line, "(?<=\\G.{" + size / 7 + "})").stream())
              .limit(size / 32)
              .toList();
      for (int i = 0; i < lines.size(); i++) {
        canvas.text(lines.get(i), x + 4, y + 12 + 15 * i, Canvas.Align.LEFT, 11, false);
      }
      return;
    }
    Graphics2D graphics = canvas.graphics();
    int side = size / 2 - 2;
    int pixels = Math.max(1, (int) Math.round(side * graphics.getTransform().getScaleX()));
    for (int i = 0; i < PLANES.size(); i++) {
      Side plane = PLANES.get(i);
      Vec3 normal = plane.right().cross(plane.up());
      Camera camera =
          new Camera(
              plane.right(),
              plane.up(),
              middle.plus(normal.times(normal.dot(place.minus(middle)))),
              FIELD_MM / pixels,
              pixels,
              pixels);
      int left = x + i % 2 * (side + 4);
      int top = y + i / 2 * (side + 4);
      ScenePanel.lay(canvas, slice(camera), left, top, 1);
      mark(
          canvas,
          plane,
          new Rectangle(left, top, side, side),
          camera.project(place).times((double) side / pixels));
    }
  }

  /** Draws a cross through a point of a slice, and the letters of its sides. */
  static void mark(Canvas canvas, Side plane, Rectangle square, Vec3 at) {
    Graphics2D graphics = canvas.graphics();
    double x = square.x + at.x();
    double y = square.y + at.y();
    Shape clip = graphics.getClip();
    graphics.clip(square);
    for (int way = -1; way <= 1; way += 2) {
      canvas.stroke(new Line2D.Double(x + 4 * way, y, x + square.width * way, y), CROSS, 0.8);
      canvas.stroke(new Line2D.Double(x, y + 4 * way, x, y + square.width * way), CROSS, 0.8);
    }
    graphics.setClip(clip);
    graphics.setColor(Color.WHITE);
    graphics.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 12));
    graphics.drawString(plane == Side.RIGHT ? "P" : "L", square.x + 3, square.y + 13);
    graphics.drawString(
        plane == Side.RIGHT ? "A" : "R", square.x + square.width - 12, square.y + 13);
  }

  /** Black if there is no scan. */
  BufferedImage slice(Camera camera) {
    Volume volume = scan;
    if (volume == null) {
      return new BufferedImage(camera.width(), camera.height(), BufferedImage.TYPE_INT_RGB);
    }
    int size = camera.width();
    Transform toVoxel = volume.grid().toWorld().inverse();
    Vec3 right = toVoxel.turn(camera.right().times(camera.pixelMm()));
    Vec3 down = toVoxel.turn(camera.up().times(-camera.pixelMm()));
    Vec3 corner = toVoxel.apply(camera.centre()).minus(right.plus(down).times((size - 1) / 2.0));
    int[] pixels = new int[size * size];
    for (int row = 0; row < size; row++) {
      Vec3 start = corner.plus(down.times(row));
      for (int column = 0; column < size; column++) {
        double value =
            volume.interpolate(
                start.x() + column * right.x(),
                start.y() + column * right.y(),
                start.z() + column * right.z());
        pixels[row * size + column] =
            0x010101 * Math.max(0, Math.min(255, (int) (255 * value / white)));
      }
    }
    BufferedImage picture = new BufferedImage(size, size, BufferedImage.TYPE_INT_RGB);
    picture.getRaster().setDataElements(0, 0, size, size, pixels);
    return picture;
  }
}
