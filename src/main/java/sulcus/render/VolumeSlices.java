package sulcus.render;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceGrid;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.segment.Field;
import sulcus.core.Parallel;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** A map of sources in a volume or on a cortex, on three slices of a scan through one place. */
final class VolumeSlices {
  private static final List<Side> PLANES = List.of(Side.BACK, Side.RIGHT, Side.TOP);
  private static final double FIELD_MM = 200;
  private static final int GAP = 4;

  /** A caption would hide too much of a slice of fewer points. */
  private static final int LEAST_CAPTIONED = 160;

  /** The scan shows through a little. */
  private static final double OPACITY = 0.8;

  /** Where there is no scan, the sources' own extent is this grey. */
  private static final int BARE = 0x707070;

  private final Points positions;
  private final SourceGrid voxels;
  private final Volume cover;
  private final ScanSlices scan;
  private final Vec3 middle;

  VolumeSlices(SourceSpace sources, ScanSlices scan) {
    this.scan = scan;
    positions = sources.positions();
    voxels =
        Optional.of(positions)
            .filter(any -> sources.surface() == null)
            .flatMap(SourceGrid::of)
            .orElseGet(
                () -> {
                  Grid grid = VolumeMap.gridAround(sources);
                  return new SourceGrid(grid, new VolumeMap(sources, grid).sources());
                });
    cover = Field.of(voxels.grid(), i -> voxels.rows()[i] < 0 ? 0 : 1).volume();
    middle = Side.TOP.camera(positions, 1, 1).centre();
  }

  /** The squares lie in a row, or in two if that makes them larger. */
  private static Rectangle square(Rectangle area, int plane) {
    int across =
        Math.min(area.width / 3, area.height) >= Math.min(area.width, area.height) / 2 ? 3 : 2;
    int rows = across == 3 ? 1 : 2;
    int side = Math.max(GAP + 1, Math.min(area.width / across, area.height / rows));
    return new Rectangle(
        area.x + (area.width - across * side) / 2 + plane % across * side,
        area.y + (area.height - rows * side) / 2 + plane / across * side,
        side - GAP,
        side - GAP);
  }

  private Camera camera(int plane, Vec3 place, int pixels) {
    Side side = PLANES.get(plane);
    Vec3 normal = side.right().cross(side.up());
    return new Camera(
        side.right(),
        side.up(),
        middle.plus(normal.times(normal.dot(place.minus(middle)))),
        FIELD_MM / pixels,
        pixels,
        pixels);
  }

  private static Vec3 world(Camera camera, double column, double row) {
    return camera
        .centre()
        .plus(camera.right().times((column - camera.width() / 2.0) * camera.pixelMm()))
        .plus(camera.up().times((camera.height() / 2.0 - row) * camera.pixelMm()));
  }

  void draw(Canvas canvas, Rectangle area, Vec3 place, double[] values, ShadedSurface.Paint paint) {
    Volume map = onGrid(values);
    for (int plane = 0; plane < PLANES.size(); plane++) {
      Rectangle square = square(area, plane);
      Camera camera =
          camera(
              plane,
              place,
              Math.max(
                  1,
                  (int) Math.round(square.width * canvas.graphics().getTransform().getScaleX())));
      ScenePanel.lay(canvas, slice(camera, map, paint), square.x, square.y, 1);
      ScanSlices.mark(
          canvas,
          PLANES.get(plane),
          square,
          camera.project(place).times((double) square.width / camera.width()));
      if (square.width >= LEAST_CAPTIONED) {
        caption(canvas.graphics(), level(plane, place), square);
      }
    }
  }

  /** The same for print: sharp at any resolution, with real text and no cross. */
  void print(
      Canvas canvas, Rectangle area, Vec3 place, double[] values, ShadedSurface.Paint paint) {
    Volume map = onGrid(values);
    for (int plane = 0; plane < PLANES.size(); plane++) {
      int own = plane;
      Rectangle square = square(area, plane);
      canvas.picture(square, pixels -> slice(camera(own, place, pixels), map, paint));
      String ends = PLANES.get(plane) == Side.RIGHT ? "PA" : "LR";
      canvas.text(
          ends.substring(0, 1),
          square.x + 4,
          square.y + 10,
          Canvas.Align.LEFT,
          12,
          true,
          Color.WHITE);
      canvas.text(
          ends.substring(1),
          square.getMaxX() - 4,
          square.y + 10,
          Canvas.Align.RIGHT,
          12,
          true,
          Color.WHITE);
      canvas.text(
          level(plane, place),
          square.x + 4,
          square.getMaxY() - 10,
          Canvas.Align.LEFT,
          12,
          true,
          Color.WHITE);
    }
  }

  private Volume onGrid(double[] values) {
    return Field.of(voxels.grid(), i -> voxels.rows()[i] < 0 ? 0 : values[voxels.rows()[i]])
        .volume();
  }

  private static String level(int plane, Vec3 place) {
    int axis = plane == 0 ? 1 : plane == 1 ? 0 : 2;
    return "xyz".charAt(axis) + " = " + Math.round(place.get(axis)) + " mm";
  }

  /** On black, since the neck may be white. */
  private static void caption(Graphics2D graphics, String text, Rectangle square) {
    int bottom = square.y + square.height;
    graphics.setColor(Color.BLACK);
    graphics.fillRect(square.x, bottom - 17, graphics.getFontMetrics().stringWidth(text) + 6, 17);
    graphics.setColor(Color.WHITE);
    graphics.drawString(text, square.x + 3, bottom - 5);
  }

  private BufferedImage slice(Camera camera, Volume map, ShadedSurface.Paint paint) {
    int size = camera.width();
    BufferedImage picture = scan.slice(camera);
    int[] pixels = ((DataBufferInt) picture.getRaster().getDataBuffer()).getData();
    Transform toVoxel = voxels.grid().toWorld().inverse();
    Parallel.loop(
        size,
        row -> {
          for (int column = 0; column < size; column++) {
            Vec3 at = toVoxel.apply(world(camera, column + 0.5, row + 0.5));
            double share = cover.interpolate(at.x(), at.y(), at.z());
            if (share > 0.4) {
              int ground = scan.volume().isEmpty() ? BARE : pixels[row * size + column];
              pixels[row * size + column] =
                  ColourScale.mix(
                      ground,
                      paint.over(map.interpolate(at.x(), at.y(), at.z()) / share, ground),
                      OPACITY);
            }
          }
        });
    return picture;
  }

  /** The source that is drawn at a point of the page. */
  Optional<Vec3> pick(Rectangle area, Vec3 place, int x, int y) {
    return IntStream.range(0, PLANES.size())
        .filter(plane -> square(area, plane).contains(x, y))
        .mapToObj(
            plane -> {
              Rectangle square = square(area, plane);
              return world(camera(plane, place, square.width), x - square.x, y - square.y);
            })
        .filter(at -> cover.sampler().applyAsDouble(at) > 0)
        .map(at -> positions.get(positions.nearest(at)))
        .findFirst();
  }
}
