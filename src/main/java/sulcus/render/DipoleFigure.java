package sulcus.render;

import java.awt.Color;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.Dipole;
import sulcus.inverse.DipoleFit;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Units;

/** Fitted dipoles in their head, with the measured and fitted maps and the time courses. */
public final class DipoleFigure {
  private static final int WIDTH = 3 * (SliceFigure.PANEL + 6) + 6;
  private static final int TITLE = 34;
  private static final int DISC = 190;
  private static final double TAIL_MM = 18;
  private static final Color MARK = new Color(0xff4060);
  private static final Color TRACK = new Color(0x56b4e9);

  private DipoleFigure() {}

  /**
   * Draws one of the fits; the others' places are dots, seen through the slices.
   *
   * @param scan in the head model's frame; without one the surfaces alone are cut
   * @param sensors the channels of the fit
   */
  public static Canvas of(
      HeadModel head,
      @Nullable Volume scan,
      Sensors sensors,
      TimeAxis axis,
      List<DipoleFit.Solution> fits,
      DipoleFit.Solution shown) {
    List<Mesh> meshes =
        new ArrayList<>(
            head instanceof SphericalHead spheres
                ? IntStream.range(0, spheres.shells())
                    .mapToObj(s -> spheres.shell(s).mesh(4))
                    .toList()
                : ((SurfaceHead) head).surfaces());
    List<Vec3> outer = meshes.get(meshes.size() - 1).vertices().list();
    Vec3 middle = SliceFigure.within(outer, 0.5);
    Vec3 size = SliceFigure.within(outer, 1).minus(SliceFigure.within(outer, 0));
    double mmPerPoint = (Math.max(size.x(), Math.max(size.y(), size.z())) + 16) / SliceFigure.PANEL;
    Cortex cortex = head.cortex();
    if (cortex != null) {
      meshes.add(cortex.mesh());
    }
    BiConsumer<Canvas, SliceFigure.Panel> background =
        scan != null
            ? SliceFigure.painter(scan, middle, size, mmPerPoint)
            : (page, panel) -> {
              page.graphics().setColor(Canvas.INK);
              page.graphics()
                  .fillRect(panel.left(), panel.top(), SliceFigure.PANEL, SliceFigure.PANEL);
              meshes.forEach(
                  mesh -> page.stroke(SliceFigure.cut(mesh, panel), Color.LIGHT_GRAY, 0.8));
            };
    List<Canvas> pages = new ArrayList<>();
    for (int k = 0; k < shown.dipoles().size(); k++) {
      Dipole dipole = shown.dipoles().get(k);
      Canvas page = new Canvas(WIDTH, TITLE + SliceFigure.PANEL + 6);
      page.text(
          "Dipole "
              + (k + 1)
              + ": "
              + Units.format(Arrays.stream(dipole.moments()).max().orElseThrow(), "A·m")
              + ", with its 95 % confidence ellipsoid",
          WIDTH / 2.0,
          TITLE / 2.0,
          Canvas.Align.CENTRE,
          15,
          true);
      for (SliceFigure.Plane plane : SliceFigure.Plane.values()) {
        double[] centre = middle.toArray();
        centre[plane.normal()] = dipole.position().get(plane.normal());
        SliceFigure.Panel panel =
            new SliceFigure.Panel(
                plane,
                Vec3.of(centre, 0),
                mmPerPoint,
                6 + (2 - plane.normal()) * (SliceFigure.PANEL + 6),
                TITLE);
        page.graphics().setClip(panel.left(), panel.top(), SliceFigure.PANEL, SliceFigure.PANEL);
        background.accept(page, panel);
        for (DipoleFit.Solution fit : fits) {
          Vec3 at = panel.page(fit.dipoles().get(k).position());
          page.dot(at.x(), at.y(), 1.5, TRACK);
        }
        mark(page, panel, dipole);
        page.graphics().setClip(null);
        SliceFigure.label(page, panel);
      }
      pages.add(page);
    }
    Stream.of(ChannelType.EEG, ChannelType.MAG, ChannelType.GRAD)
        .filter(type -> sensors.good(type).length > 0)
        .forEach(
            type ->
                pages.add(
                    maps(sensors, type, shown, axis.time(shown.range().from() + shown.peak()))));
    if (fits.size() > 1 || shown.range().count() > 1) {
      pages.add(courses(fits, axis));
    }
    return Canvas.stacked(pages);
  }

  private static void mark(Canvas page, SliceFigure.Panel panel, Dipole dipole) {
    Vec3 at = panel.page(dipole.position());
    Vec3 tip = panel.page(dipole.position().plus(dipole.orientation().times(TAIL_MM)));
    Matrix axes = dipole.confidenceAxes();
    List<Vec3> onPage =
        IntStream.range(0, 3)
            .mapToObj(a -> panel.page(dipole.position().plus(Vec3.of(axes.column(a), 0))).minus(at))
            .toList();
    Matrix shadow =
        Matrix.of(2, 3, (i, a) -> onPage.get(a).get(i))
            .gram()
            .eigen()
            .scaledVectors(v -> Math.min(SliceFigure.PANEL, Math.sqrt(Math.max(v, 0))));
    page.stroke(
        new AffineTransform(
                shadow.get(0, 0),
                shadow.get(1, 0),
                shadow.get(0, 1),
                shadow.get(1, 1),
                at.x(),
                at.y())
            .createTransformedShape(new Ellipse2D.Double(-1, -1, 2, 2)),
        Color.YELLOW,
        1);
    page.stroke(new Line2D.Double(at.x(), at.y(), tip.x(), tip.y()), MARK, 2.2);
    page.dot(at.x(), at.y(), 3.5, MARK);
  }

  private static Canvas maps(
      Sensors sensors, ChannelType type, DipoleFit.Solution fit, double time) {
    Canvas page = new Canvas(WIDTH, DISC + 70);
    SensorMap places;
    try {
      places = SensorMap.of(sensors, type);
    } catch (InputException e) {
      page.paragraph(String.valueOf(e.getMessage()), WIDTH / 2.0, DISC / 2.0, 90);
      return page;
    }
    ScalpMap map =
        new ScalpMap(
            TopView.around(places.sphere(), places.places(), DISC * Canvas.SCALE), places.places());
    double[] residual =
        IntStream.range(0, sensors.size())
            .mapToDouble(c -> fit.measured()[c] - fit.fitted()[c])
            .toArray();
    List<double[]> values =
        Stream.of(fit.measured(), fit.fitted(), residual).map(places::values).toList();
    ColourScale scale =
        ColourScale.upTo(
            values.stream().flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow(),
            places.isSigned());
    List<String> titles =
        List.of("Measured at " + Text.number(1000 * time, 4) + " ms", "Fitted", "Residual");
    for (int i = 0; i < titles.size(); i++) {
      int x = 30 + i * (DISC + 56);
      page.text(titles.get(i), x + DISC / 2.0, 24, Canvas.Align.CENTRE, 14, true);
      map.draw(page, x, 54, values.get(i), scale);
    }
    page.text(places.caption(), 865, 110, Canvas.Align.CENTRE, 12, false);
    page.colourBar(scale, type.unit(), 775, 135, 150);
    return page;
  }

  private static Canvas courses(List<DipoleFit.Solution> fits, TimeAxis axis) {
    double[] times =
        fits.stream()
            .flatMapToDouble(fit -> Arrays.stream(axis.slice(fit.range()).times()))
            .map(t -> 1000 * t)
            .toArray();
    List<LinePlot.Curve> moments =
        IntStream.range(0, fits.get(0).dipoles().size())
            .mapToObj(
                k ->
                    new LinePlot.Curve(
                        "Dipole " + (k + 1),
                        times,
                        fits.stream()
                            .flatMapToDouble(fit -> Arrays.stream(fit.dipoles().get(k).moments()))
                            .map(m -> 1e9 * m)
                            .toArray()))
            .toList();
    double[] goodness =
        fits.stream()
            .flatMapToDouble(fit -> Arrays.stream(fit.goodnessBySample()))
            .map(g -> 100 * g)
            .toArray();
    return LinePlot.figure(
        List.of(
            new LinePlot("Moment", "ms", "nA·m", moments),
            new LinePlot(
                "Goodness of fit",
                "ms",
                "%",
                List.of(new LinePlot.Curve("Goodness", times, goodness)))),
        2);
  }
}
