package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.signal.Sensors;
import sulcus.signal.clean.Artifact;
import sulcus.signal.clean.Component;
import sulcus.signal.clean.Decomposition;

/** The components of one sensor type: each one's map, course and scores, and whether it went. */
public final class ComponentFigure {
  static final Color REMOVED = new Color(0xd55e00);

  private static final int WIDTH = 1200;
  private static final int MARGIN = 10;
  private static final int TOP = 48;

  /** Up to so many components are drawn large, four in a row; more are drawn ten in a row. */
  private static final int FEW = 8;

  private ComponentFigure() {}

  /** {@code sensors} are those of the recording that was decomposed. */
  public static Canvas of(
      Decomposition decomposition, Sensors sensors, Collection<String> removed) {
    List<Component> components = decomposition.components();
    int columns = components.size() <= FEW ? 4 : 10;
    int width = (WIDTH - 2 * MARGIN) / columns;
    int height = components.size() <= FEW ? 240 : 114;
    Canvas canvas =
        new Canvas(WIDTH, TOP + (components.size() + columns - 1) / columns * height + MARGIN);
    ComponentMaps maps = new ComponentMaps(decomposition, sensors);
    long gone = components.stream().filter(c -> removed.contains(c.name())).count();
    canvas.text(
        decomposition.type().name()
            + ": "
            + gone
            + " of "
            + Text.count(components.size(), "component")
            + " removed"
            + (gone > 0 ? ", framed in orange" : ""),
        16,
        15,
        Canvas.Align.LEFT,
        14,
        true);
    String scored =
        Arrays.stream(Artifact.values())
            .filter(a -> components.stream().anyMatch(c -> c.scores().containsKey(a)))
            .map(Text::id)
            .collect(Collectors.joining(" / "));
    canvas.text(
        maps.caption()
            + components.stream()
                .findFirst()
                .map(
                    c ->
                        " Below each map: "
                            + Text.number(c.course().length / decomposition.courseRateHz(), 2)
                            + " s of its course.")
                .orElse("")
            + (scored.isEmpty() ? "" : " Score: its power in " + scored + " over that elsewhere."),
        16,
        34,
        Canvas.Align.LEFT,
        12,
        false);
    for (int k = 0; k < components.size(); k++) {
      Rectangle cell =
          new Rectangle(
              MARGIN + k % columns * width + 2,
              TOP + k / columns * height + 2,
              width - 4,
              height - 4);
      int size = cell.height * 6 / 10;
      maps.draw(canvas, k, cell.getCenterX() - size / 2.0, cell.y + 17 + 0.06 * size, size);
      describe(canvas, cell, components.get(k), removed.contains(components.get(k).name()));
    }
    return canvas;
  }

  private static void describe(
      Canvas canvas, Rectangle cell, Component component, boolean removed) {
    canvas.stroke(cell, removed ? REMOVED : Canvas.FAINT, removed ? 2.5 : 0.8);
    canvas.text(component.name(), cell.x + 5, cell.y + 10, Canvas.Align.LEFT, 12, removed);
    canvas.text(
        Arrays.stream(Artifact.values())
            .filter(component.scores()::containsKey)
            .map(a -> Text.number(component.scores().getOrDefault(a, 0.0), 2))
            .collect(Collectors.joining("/")),
        cell.getMaxX() - 5,
        cell.y + 10,
        Canvas.Align.RIGHT,
        component.scores().size() > 1 ? 10 : 12,
        removed);
    double[] course = component.course();
    DoubleSummaryStatistics range = Arrays.stream(course).summaryStatistics();
    double perUnit =
        0.16 * cell.height / Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin());
    canvas.line(
        IntStream.range(0, course.length)
            .mapToDouble(t -> cell.x + 5 + (cell.width - 10.0) * t / course.length)
            .toArray(),
        Arrays.stream(course)
            .map(v -> cell.getMaxY() - 4 - perUnit * (v - range.getMin()))
            .toArray(),
        removed ? REMOVED : Canvas.INK,
        0.5);
  }
}
