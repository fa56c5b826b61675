package sulcus.render;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import sulcus.signal.Units;

/**
 * A panel with a dot for each person's value, over the levels of a factor or over a covariate.
 *
 * @param levels the names of the places 0, 1 and so on; none for a covariate
 * @param si the unit of the values
 */
public record PeoplePlot(
    String title,
    String horizontal,
    List<String> levels,
    String quantity,
    String si,
    List<Dot> dots) {
  private static final int WIDTH = 400;
  private static final int HEIGHT = 290;
  private static final int COLUMNS = 3;

  /**
   * A line joins the dots of one person. Each {@code kind} has a colour, and "" stays out of the
   * legend.
   */
  public record Dot(double x, double y, int person, String kind) {}

  public PeoplePlot {
    levels = List.copyOf(levels);
    dots = List.copyOf(dots);
  }

  public static Canvas figure(List<PeoplePlot> panels) {
    List<String> kinds = panels.get(0).dots.stream().map(Dot::kind).distinct().sorted().toList();
    int columns = Math.min(COLUMNS, panels.size());
    int height = (panels.size() + columns - 1) / columns * HEIGHT;
    Canvas canvas =
        new Canvas(columns * WIDTH, height + (kinds.size() > 1 ? 18 * kinds.size() : 0));
    for (int i = 0; i < panels.size(); i++) {
      panels
          .get(i)
          .draw(
              canvas,
              new Rectangle(
                  i % columns * WIDTH + 64, i / columns * HEIGHT + 34, WIDTH - 84, HEIGHT - 84),
              kinds);
    }
    for (int k = 0; kinds.size() > 1 && k < kinds.size(); k++) {
      canvas.dot(70, height + 18 * k + 4, 4, LinePlot.colour(k));
      canvas.text(kinds.get(k), 82, height + 18 * k + 4, Canvas.Align.LEFT, 12, false);
    }
    return canvas;
  }

  private void draw(Canvas canvas, Rectangle area, List<String> kinds) {
    Units.Display unit =
        Units.display(si, dots.stream().mapToDouble(dot -> Math.abs(dot.y)).max().orElseThrow());
    double[] up =
        padded(
            DoubleStream.concat(
                dots.stream().mapToDouble(dot -> dot.y / unit.factor()),
                levels.size() == 1 ? DoubleStream.of(0) : DoubleStream.empty()));
    double[] across =
        levels.isEmpty()
            ? padded(dots.stream().mapToDouble(Dot::x))
            : new double[] {-0.5, levels.size() - 0.5};
    Axes axes = new Axes(area, across[0], across[1], up[0], up[1]);
    axes.draw(
        canvas,
        title,
        horizontal,
        quantity + (unit.name().isEmpty() ? "" : " (" + unit.name() + ")"),
        true,
        levels);
    int people = dots.stream().mapToInt(Dot::person).max().orElseThrow() + 1;
    ToDoubleFunction<Dot> column =
        dot ->
            axes.column(dot.x + (levels.isEmpty() ? 0 : 0.4 * ((dot.person + 0.5) / people - 0.5)));
    for (int person = 0; person < people; person++) {
      int whose = person;
      List<Dot> own =
          dots.stream()
              .filter(dot -> dot.person == whose)
              .sorted(Comparator.comparingDouble(Dot::x))
              .toList();
      for (int k = 0; k < own.size(); k++) {
        double y = axes.row(own.get(k).y / unit.factor());
        if (k > 0) {
          canvas.stroke(
              new Line2D.Double(
                  column.applyAsDouble(own.get(k - 1)),
                  axes.row(own.get(k - 1).y / unit.factor()),
                  column.applyAsDouble(own.get(k)),
                  y),
              LinePlot.colour(-1),
              0.7);
        }
        canvas.dot(
            column.applyAsDouble(own.get(k)),
            y,
            3,
            LinePlot.colour(kinds.indexOf(own.get(k).kind)));
      }
    }
    dots.stream()
        .filter(dot -> !levels.isEmpty())
        .collect(
            Collectors.groupingBy(
                dot -> Map.entry(dot.x, dot.kind), Collectors.averagingDouble(Dot::y)))
        .forEach(
            (cell, mean) -> {
              double y = axes.row(mean / unit.factor());
              canvas.stroke(
                  new Line2D.Double(
                      axes.column(cell.getKey() - 0.3), y, axes.column(cell.getKey() + 0.3), y),
                  LinePlot.colour(kinds.indexOf(cell.getValue())),
                  2);
            });
  }

  private static double[] padded(DoubleStream values) {
    DoubleSummaryStatistics all = values.summaryStatistics();
    double pad = all.getMax() > all.getMin() ? 0.07 * (all.getMax() - all.getMin()) : 1;
    return new double[] {all.getMin() - pad, all.getMax() + pad};
  }
}
