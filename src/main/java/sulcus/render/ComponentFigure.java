package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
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

  /** {@code places} has the positions of the decomposition's rows, as far as they are known. */
  public static Canvas of(
      Decomposition decomposition, Map<Integer, Vec3> places, Collection<String> removed) {
    List<Component> components = decomposition.components();
    Canvas canvas =
        new Canvas(COLUMNS * WIDTH, TOP + (components.size() + COLUMNS - 1) / COLUMNS * HEIGHT);
    canvas.text(
        "A score is the power in the artifact over the power elsewhere. Maps are red where"
            + " positive, or show the size for pairs of gradiometers.",
        16,
        18,
        Canvas.Align.LEFT,
        13,
        false);
    Map<Vec3, List<Integer>> sites = new LinkedHashMap<>();
    for (int c = 0; c < decomposition.rows().length; c++) {
      Vec3 place = places.get(decomposition.rows()[c]);
      if (place != null) {
        sites.computeIfAbsent(place, p -> new ArrayList<>()).add(c);
      }
    }
    Points points = new Points(Frame.HEAD, List.copyOf(sites.keySet()));
    Optional<ScalpMap> map =
        Sphere.fit(points)
            .map(
                sphere -> new ScalpMap(TopView.around(sphere, points, MAP * Canvas.SCALE), points));
    boolean signed = decomposition.type() != ChannelType.GRAD;
    for (int k = 0; k < components.size(); k++) {
      Component component = components.get(k);
      int x = k % COLUMNS * WIDTH + 28;
      int y = TOP + k / COLUMNS * HEIGHT + 14;
      double[] values =
          sites.values().stream()
              .mapToDouble(
                  site ->
                      signed
                          ? component.pattern()[site.get(0)]
                          : Math.sqrt(
                              site.stream()
                                  .mapToDouble(c -> Math.pow(component.pattern()[c], 2))
                                  .sum()))
              .toArray();
      map.ifPresent(
          m ->
              m.draw(
                  canvas,
                  x,
                  y,
                  values,
                  ColourScale.upTo(Matrix.wrap(1, values.length, values).maxAbs(), signed)));
      course(
          canvas,
          new Rectangle(x + MAP + 30, y + 34, WIDTH - MAP - 70, MAP - 40),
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
}
