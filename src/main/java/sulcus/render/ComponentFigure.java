package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Sensors;
import sulcus.signal.clean.Component;
import sulcus.signal.clean.Decomposition;

/** The components of one sensor type: each one's map, course and scores, and whether it went. */
public final class ComponentFigure {
  private static final int COLUMNS = 3;
  private static final int WIDTH = 440;
  private static final int HEIGHT = 165;
  private static final int MAP = 120;
  private static final int TOP = 40;
  private static final Color REMOVED = new Color(0xd55e00);

  private ComponentFigure() {}

  /** {@code sensors} are those of the recording that was decomposed. */
  public static Canvas of(
      Decomposition decomposition, Sensors sensors, Collection<String> removed) {
    List<Component> components = decomposition.components();
    Canvas canvas =
        new Canvas(COLUMNS * WIDTH, TOP + (components.size() + COLUMNS - 1) / COLUMNS * HEIGHT);
    String caption;
    try {
      SensorMap sites = SensorMap.of(sensors, decomposition.type());
      maps(canvas, decomposition, sites, sensors.size());
      caption = sites.caption() + (sites.isSigned() ? "; red is positive." : ".");
    } catch (InputException e) {
      caption = e.getMessage();
    }
    canvas.text(
        "A score is the power in the artifact over the power elsewhere. " + caption,
        16,
        18,
        Canvas.Align.LEFT,
        13,
        false);
    for (int k = 0; k < components.size(); k++) {
      Component component = components.get(k);
      course(
          canvas,
          new Rectangle(left(k) + MAP + 30, top(k) + 34, WIDTH - MAP - 70, MAP - 40),
          component,
          decomposition.courseRateHz(),
          removed.contains(component.name()));
    }
    return canvas;
  }

  private static void course(
      Canvas canvas, Rectangle area, Component component, double rateHz, boolean removed) {
    canvas.text(
        component.name() + (removed ? ": removed" : ": kept"),
        area.x,
        area.y - 28,
        Canvas.Align.LEFT,
        13,
        removed);
    canvas.text(
        component.scores().entrySet().stream()
            .map(e -> Text.id(e.getKey()) + " " + Text.number(e.getValue(), 2))
            .collect(Collectors.joining(", ")),
        area.x,
        area.y - 11,
        Canvas.Align.LEFT,
        11,
        false);
    double[] course = component.course();
    DoubleSummaryStatistics range = Arrays.stream(course).summaryStatistics();
    Path2D path = new Path2D.Double();
    for (int t = 0; t < course.length; t++) {
      double x = area.x + (double) area.width * t / course.length;
      double y =
          area.getMaxY()
              - area.height
                  * (course[t] - range.getMin())
                  / Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin());
      if (t == 0) {
        path.moveTo(x, y);
      } else {
        path.lineTo(x, y);
      }
    }
    canvas.stroke(area, Canvas.FAINT, 0.8);
    canvas.stroke(path, removed ? REMOVED : Canvas.INK, 0.6);
    canvas.text(
        Text.number(course.length / rateHz, 2) + " s",
        area.getMaxX(),
        area.getMaxY() + 10,
        Canvas.Align.RIGHT,
        10,
        false);
  }

  private static void maps(
      Canvas canvas, Decomposition decomposition, SensorMap sites, int channels) {
    ScalpMap map =
        new ScalpMap(
            TopView.around(sites.sphere(), sites.places(), MAP * Canvas.SCALE), sites.places());
    for (int k = 0; k < decomposition.components().size(); k++) {
      double[] pattern = new double[channels];
      for (int c = 0; c < decomposition.rows().length; c++) {
        pattern[decomposition.rows()[c]] = decomposition.components().get(k).pattern()[c];
      }
      double[] values = sites.values(pattern);
      map.draw(
          canvas,
          left(k),
          top(k),
          values,
          ColourScale.upTo(Matrix.wrap(1, values.length, values).maxAbs(), sites.isSigned()));
    }
  }

  private static int left(int component) {
    return component % COLUMNS * WIDTH + 28;
  }

  private static int top(int component) {
    return TOP + component / COLUMNS * HEIGHT + 14;
  }
}
