package sulcus.render;

import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Sensors;
import sulcus.signal.SphericalSpline;
import sulcus.signal.clean.Component;
import sulcus.signal.clean.Decomposition;

/** The scalp maps of a decomposition, painted once and plain enough to be drawn small. */
final class ComponentMaps {
  /** From this width in points on, a map has its sensors and sides marked. */
  static final int LARGE = 100;

  private static final int PIXELS = 160;
  private static final int DIRECTIONS = 48;
  private static final double MARGIN = 0.025 * PIXELS;
  private static final double SMOOTHING = 1e-7;

  /** So few sensors are served by a coarser mesh. */
  private static final int SPARSE = 32;

  private final List<BufferedImage> discs = new ArrayList<>();
  private final List<Vec3> places = new ArrayList<>();
  private final String caption;

  ComponentMaps(Decomposition decomposition, Sensors sensors) {
    String told;
    try {
      SensorMap sites = SensorMap.of(sensors, decomposition.type());
      paint(decomposition, sites, sensors.size());
      told =
          sites.caption()
              + ". Nose up, left on the left"
              + (sites.isSigned() ? "; red is positive." : ".");
    } catch (InputException e) {
      told = String.valueOf(e.getMessage());
    }
    caption = told;
  }

  /** What is mapped, or why nothing is. */
  String caption() {
    return caption;
  }

  private void paint(Decomposition decomposition, SensorMap sites, int channels) {
    TopView view = TopView.around(sites.sphere(), sites.places(), PIXELS);
    sites.places().list().forEach(place -> places.add(view.project(place)));
    Mesh mesh = view.sphere().mesh(places.size() <= SPARSE ? 3 : 4);
    Matrix spline =
        SphericalSpline.weights(
            sites.places().map(view.sphere()::direction).list(),
            mesh.vertices().map(view.sphere()::direction).list(),
            SMOOTHING);
    SurfaceRaster raster = view.raster(mesh);
    int[] pixels =
        amongTheSensors()
            .filter(pixel -> view.contains(pixel) && raster.triangle(pixel) >= 0)
            .toArray();
    for (Component component : decomposition.components()) {
      double[] pattern = new double[channels];
      for (int c = 0; c < decomposition.rows().length; c++) {
        pattern[decomposition.rows()[c]] = component.pattern()[c];
      }
      double[] values = sites.values(pattern);
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      ColourScale scale =
          ColourScale.upTo(Math.max(range.getMax(), -range.getMin()), sites.isSigned());
      double[] spread =
          Arrays.stream(spline.times(values))
              .map(v -> Math.max(range.getMin(), Math.min(range.getMax(), v)))
              .toArray();
      int[] colours = new int[PIXELS * PIXELS];
      for (int pixel : pixels) {
        colours[pixel] = 0xff000000 | scale.rgb(raster.interpolate(spread, pixel));
      }
      BufferedImage disc = new BufferedImage(PIXELS, PIXELS, BufferedImage.TYPE_INT_ARGB);
      disc.getRaster().setDataElements(0, 0, PIXELS, PIXELS, colours);
      discs.add(disc);
    }
  }

  /** The pixels within the sensors' hull, beyond which a spline runs wild. */
  private IntStream amongTheSensors() {
    IntStream pixels = IntStream.range(0, PIXELS * PIXELS);
    for (int k = 0; k < DIRECTIONS; k++) {
      double x = Math.cos(2 * Math.PI * k / DIRECTIONS);
      double y = Math.sin(2 * Math.PI * k / DIRECTIONS);
      double reach =
          MARGIN + places.stream().mapToDouble(p -> x * p.x() + y * p.y()).max().orElseThrow();
      pixels =
          pixels.filter(
              pixel -> {
                int row = pixel / PIXELS;
                return x * (pixel % PIXELS + 0.5) + y * (row + 0.5) <= reach;
              });
    }
    return pixels;
  }

  /** A component's map in a square. */
  void draw(Canvas canvas, int component, double x, double y, double size) {
    if (!discs.isEmpty()) {
      canvas.picture(discs.get(component), x, y, size, size, 1);
    }
    canvas.stroke(new Ellipse2D.Double(x, y, size, size), Canvas.INK, 0.9);
    Path2D nose = new Path2D.Double();
    nose.moveTo(x + 0.44 * size, y + 0.004 * size);
    nose.lineTo(x + 0.5 * size, y - 0.055 * size);
    nose.lineTo(x + 0.56 * size, y + 0.004 * size);
    canvas.stroke(nose, Canvas.INK, 0.9);
    if (size >= LARGE) {
      places.forEach(
          p -> canvas.dot(x + p.x() * size / PIXELS, y + p.y() * size / PIXELS, 0.9, Canvas.INK));
      canvas.text("L", x - 9, y + size / 2, Canvas.Align.CENTRE, 12, true);
      canvas.text("R", x + size + 9, y + size / 2, Canvas.Align.CENTRE, 12, true);
    }
  }
}
