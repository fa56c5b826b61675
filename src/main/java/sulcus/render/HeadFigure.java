package sulcus.render;

import java.awt.AlphaComposite;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import sulcus.anatomy.SurfaceHead;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;

/** Pictures by which to check a head model, and the sensors' place on it. */
public final class HeadFigure {
  private static final List<Side> SIDES =
      List.of(Side.LEFT, Side.FRONT, Side.RIGHT, Side.TOP, Side.BACK);
  static final int SKIN = 0xe8cdb8;
  static final Color ELECTRODE = new Color(0x0072b2);
  private static final Color SHAPE = new Color(0x555555);
  static final Color COIL = new Color(0x009e73);
  private static final Color OWN_FIDUCIAL = new Color(0xd55e00);
  private static final Color HEAD_FIDUCIAL = new Color(0xcc79a7);

  /** Points this far behind the surface still count as on it. */
  static final double SUNK_MM = 12;

  private record Marks(String name, List<Vec3> points, Color colour, double radius) {}

  private HeadFigure() {}

  /** The cortex, seen through the surfaces around it. */
  public static Canvas layers(SurfaceHead head) {
    List<ShadedSurface> shells = head.surfaces().stream().map(ShadedSurface::of).toList();
    Optional<ShadedSurface> cortex =
        Optional.ofNullable(head.cortex()).map(c -> ShadedSurface.of(c.mesh()));
    List<String> names = List.copyOf(SliceFigure.parts(head).keySet());
    List<Color> colours = names.stream().map(SliceFigure::colour).toList();
    Canvas figure =
        CortexFigure.panels(
            "Head model",
            List.of(Side.LEFT, Side.TOP, Side.BACK),
            head.scalp().vertices(),
            0,
            24,
            (side, camera) -> {
              Canvas canvas = new Canvas(camera.width(), camera.height(), 1);
              Graphics2D graphics = canvas.graphics();
              graphics.setComposite(AlphaComposite.SrcOver.derive(0.35f));
              for (int i = shells.size() - 1; i >= 0; i--) {
                int colour =
                    ColourScale.mix(
                        0xffffff,
                        colours.get(i + names.size() - shells.size()).getRGB() & 0xffffff,
                        0.7);
                graphics.drawImage(
                    shells
                        .get(i)
                        .draw(
                            camera, shells.get(i).raster(camera, side), (value, ground) -> colour),
                    0,
                    0,
                    null);
              }
              graphics.setComposite(AlphaComposite.SrcOver);
              cortex.ifPresent(
                  c ->
                      graphics.drawImage(
                          c.draw(
                              camera,
                              c.raster(camera, side),
                              (value, ground) ->
                                  ColourScale.mix(
                                      ground, colours.get(0).getRGB() & 0xffffff, 0.35)),
                          0,
                          0,
                          null));
              return canvas.image();
            });
    for (int k = 0; k < names.size(); k++) {
      double x = 30 + 130.0 * (names.size() - 1 - k);
      figure.dot(x, figure.height() - 16, 5, colours.get(k));
      figure.text(names.get(k), x + 12, figure.height() - 16, Canvas.Align.LEFT, 13, false);
    }
    return figure;
  }

  /**
   * Electrodes, digitised points and MEG coils, all in the head model's frame, on its outermost
   * surface.
   */
  public static Canvas sensors(SurfaceHead head, Montage montage, List<Vec3> coils) {
    Function<Landmarks, List<Vec3>> three = l -> List.of(l.nasion(), l.leftEar(), l.rightEar());
    List<Marks> marks =
        Stream.of(
                new Marks("MEG coils", coils, COIL, 4),
                new Marks(
                    "Head shape",
                    montage.others().stream()
                        .filter(p -> p.kind() == DigitisedPoint.Kind.HEAD_SHAPE)
                        .map(DigitisedPoint::position)
                        .toList(),
                    SHAPE,
                    3),
                new Marks("Electrodes", montage.positions().list(), ELECTRODE, 5),
                new Marks(
                    "Head's fiducials",
                    Optional.ofNullable(head.landmarks()).map(three).orElse(List.of()),
                    HEAD_FIDUCIAL,
                    9),
                new Marks(
                    "Sensors' fiducials",
                    montage.landmarks().map(three).orElse(List.of()),
                    OWN_FIDUCIAL,
                    6))
            .filter(m -> !m.points.isEmpty())
            .toList();
    ShadedSurface scalp = ShadedSurface.of(head.scalp());
    Points extent =
        new Points(
            Frame.MRI,
            Stream.concat(
                    head.scalp().vertices().list().stream(),
                    marks.stream().flatMap(m -> m.points.stream()))
                .toList());
    Canvas figure =
        CortexFigure.panels(
            "Sensors on the head",
            SIDES,
            extent,
            0,
            0,
            (side, camera) -> {
              Canvas canvas = new Canvas(camera.width(), camera.height(), 1);
              SurfaceRaster raster = scalp.raster(camera, side);
              canvas
                  .graphics()
                  .drawImage(scalp.draw(camera, raster, (value, ground) -> SKIN), 0, 0, null);
              for (Marks set : marks) {
                set.points.stream()
                    .map(camera::project)
                    .filter(at -> at.z() + SUNK_MM > raster.nearness(at.x(), at.y()))
                    .forEach(at -> canvas.dot(at.x(), at.y(), set.radius, set.colour));
              }
              return canvas.image();
            });
    for (int i = 0; i < marks.size(); i++) {
      int y = figure.height() - 210 + 24 * i;
      figure.dot(figure.width() - 230, y, 5, marks.get(i).colour);
      figure.text(marks.get(i).name, figure.width() - 216, y, Canvas.Align.LEFT, 13, false);
    }
    return figure;
  }

  /**
   * The lower row of the picture of the sensors, which has the views from above and from behind.
   */
  public static BufferedImage withoutFace(BufferedImage sensors) {
    int top = sensors.getHeight() * 54 / 100;
    return sensors.getSubimage(0, top, sensors.getWidth(), sensors.getHeight() - top);
  }
}
