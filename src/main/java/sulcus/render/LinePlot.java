package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;

/** A panel of curves over shared axes. */
public record LinePlot(String title, String horizontal, String vertical, List<Curve> curves) {
  private static final int WIDTH = 400;
  private static final int HEIGHT = 290;
  private static final int LEGEND_ROW = 18;
  private static final int LEGEND_COLUMN = 260;

  /** Okabe and Ito's colours, which people with any colour vision tell apart. */
  private static final int[] COLOURS = {
    0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0x56b4e9, 0xcc79a7, 0x000000, 0x999999
  };

  /** One line; a curve without a name is drawn thin and grey, and stays out of the legend. */
  public record Curve(String name, double[] x, double[] y) {}

  public LinePlot {
    curves = List.copyOf(curves);
  }

  /** Panels in a grid, with one legend below; a name has one colour in all of them. */
  public static Canvas figure(List<LinePlot> panels, int columns) {
    return figure(panels, columns, WIDTH);
  }

  /** The same with panels of a width. */
  static Canvas figure(List<LinePlot> panels, int columns, int width) {
    List<String> names =
        panels.stream()
            .flatMap(p -> p.curves.stream())
            .map(Curve::name)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    int rows = (panels.size() + columns - 1) / columns;
    int perRow = Math.max(1, (columns * width - 20) / LEGEND_COLUMN);
    Canvas canvas =
        new Canvas(
            columns * width,
            rows * HEIGHT + (names.size() + perRow - 1) / perRow * LEGEND_ROW + 10);
    for (int i = 0; i < panels.size(); i++) {
      panels
          .get(i)
          .draw(
              canvas,
              new Rectangle(
                  i % columns * width + 64, i / columns * HEIGHT + 34, width - 84, HEIGHT - 84),
              names);
    }
    for (int i = 0; i < names.size(); i++) {
      int x = 30 + i % perRow * LEGEND_COLUMN;
      int y = rows * HEIGHT + i / perRow * LEGEND_ROW + 8;
      canvas.stroke(new Line2D.Double(x, y, x + 22, y), colour(i), 2.5);
      canvas.text(names.get(i), x + 30, y, Canvas.Align.LEFT, 12, false);
    }
    return canvas;
  }

  static Color colour(int index) {
    return index < 0 ? new Color(0x60555555, true) : new Color(COLOURS[index % COLOURS.length]);
  }

  /**
   * Draws the axes around an area, and the curves in it; {@code names} gives the colours' order.
   */
  void draw(Canvas canvas, Rectangle area, List<String> names) {
    double[] across = range(Curve::x, 0);
    double[] up = range(Curve::y, 0.05);
    Axes axes = new Axes(area, across[0], across[1], up[0], up[1]);
    axes.draw(canvas, title, horizontal, vertical, true);
    for (Curve curve : curves) {
      Color colour = colour(names.indexOf(curve.name));
      double[] xs = Arrays.stream(curve.x).map(axes::column).toArray();
      double[] ys = Arrays.stream(curve.y).map(axes::row).toArray();
      for (int i = 0; xs.length < 20 && i < xs.length; i++) {
        if (Double.isFinite(ys[i])) {
          canvas.dot(xs[i], ys[i], 2.5, colour);
        }
      }
      canvas.line(xs, ys, colour, curve.name.isEmpty() ? 0.6 : 1.6);
    }
  }

  private double[] range(Function<Curve, double[]> axis, double margin) {
    DoubleSummaryStatistics all =
        curves.stream()
            .flatMapToDouble(curve -> Arrays.stream(axis.apply(curve)))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (all.getCount() == 0) {
      return new double[] {0, 1};
    }
    double pad =
        all.getMax() > all.getMin()
            ? margin * (all.getMax() - all.getMin())
            : Math.max(1e-9, 0.1 * Math.abs(all.getMax()));
    return new double[] {all.getMin() - pad, all.getMax() + pad};
  }
}
