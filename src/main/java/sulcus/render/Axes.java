package sulcus.render;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.List;
import sulcus.core.Text;

/** The frame of a plot: an area of the page, and the values at its edges. */
record Axes(Rectangle area, double left, double right, double bottom, double top) {
  double column(double x) {
    return area.x + area.width * (x - left) / (right - left);
  }

  double row(double y) {
    return area.getMaxY() - area.height * (y - bottom) / (top - bottom);
  }

  /** With a faint grid, or else with ticks outside the area. */
  void draw(Canvas canvas, String title, String horizontal, String vertical, boolean grid) {
    draw(canvas, title, horizontal, vertical, grid, List.of());
  }

  /** The same, where any {@code names} stand at 0, 1 and so on in place of numbers. */
  void draw(
      Canvas canvas,
      String title,
      String horizontal,
      String vertical,
      boolean grid,
      List<String> names) {
    for (int k = 0; k < names.size(); k++) {
      canvas.text(names.get(k), column(k), area.getMaxY() + 12, Canvas.Align.CENTRE, 11, false);
    }
    for (double tick : names.isEmpty() ? Canvas.ticks(left, right, area.width, 1) : new double[0]) {
      double x = column(tick);
      canvas.stroke(
          new Line2D.Double(x, grid ? area.y : area.getMaxY() + 4, x, area.getMaxY()),
          grid ? Canvas.FAINT : Canvas.INK,
          0.6);
      canvas.text(Text.number(tick), x, area.getMaxY() + 12, Canvas.Align.CENTRE, 11, false);
    }
    for (double tick : Canvas.ticks(bottom, top)) {
      double y = row(tick);
      canvas.stroke(
          new Line2D.Double(area.x, y, grid ? area.getMaxX() : area.x - 4, y),
          grid ? Canvas.FAINT : Canvas.INK,
          0.6);
      canvas.text(Text.number(tick), area.x - 6, y, Canvas.Align.RIGHT, 11, false);
    }
    canvas.stroke(area, Canvas.INK, 0.8);
    canvas.text(title, area.getCenterX(), area.y - 14, Canvas.Align.CENTRE, 13, true);
    canvas.text(horizontal, area.getCenterX(), area.getMaxY() + 30, Canvas.Align.CENTRE, 12, false);
    canvas.turned(vertical, area.x - 48, area.getCenterY(), -Math.PI / 2, Canvas.Align.CENTRE, 12);
  }
}
