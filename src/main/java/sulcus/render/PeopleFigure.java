package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import sulcus.core.Statistics;
import sulcus.core.Text;

/** Small plots of one figure each, with a dot for each person. */
public final class PeopleFigure {
  private static final int COLUMNS = 3;
  private static final int WIDTH = 310;
  private static final int HEIGHT = 160;
  private static final int MOST_NAMES = 24;
  private static final Color USUAL = new Color(0x0072b2);
  private static final Color APART = new Color(0xd55e00);
  private static final Color BAND = new Color(0xe6f0f7);

  /**
   * One figure.
   *
   * @param values one for each person; not a number where it is unknown
   * @param low the least value that is not pointed out, and {@code high} the greatest
   */
  public record Panel(String title, double[] values, double low, double high) {}

  private PeopleFigure() {}

  public static Canvas draw(List<String> people, List<Panel> panels) {
    Canvas canvas = new Canvas(COLUMNS * WIDTH, (panels.size() + COLUMNS - 1) / COLUMNS * HEIGHT);
    for (int i = 0; i < panels.size(); i++) {
      draw(
          canvas,
          new Rectangle(
              i % COLUMNS * WIDTH + 44, i / COLUMNS * HEIGHT + 28, WIDTH - 60, HEIGHT - 66),
          people,
          panels.get(i));
    }
    return canvas;
  }

  private static void draw(Canvas canvas, Rectangle area, List<String> people, Panel panel) {
    double[] known = Arrays.stream(panel.values).filter(Double::isFinite).toArray();
    double least = Statistics.quantile(known, 0);
    double most = Statistics.quantile(known, 1);
    double pad = Math.max(0.12 * (most - least), 0.6);
    Axes axes = new Axes(area, -0.7, people.size() - 0.3, least - pad, most + pad);
    double top = axes.row(Math.min(panel.high, axes.top()));
    canvas.fill(
        new Rectangle2D.Double(
            area.x, top, area.width, axes.row(Math.max(panel.low, axes.bottom())) - top),
        BAND);
    double middle = axes.row(Statistics.median(known));
    canvas.stroke(new Line2D.Double(area.x, middle, area.getMaxX(), middle), Color.GRAY, 0.8);
    canvas.stroke(area, Canvas.INK, 0.8);
    canvas.text(
        shortened(panel.title, 38), area.getCenterX(), area.y - 12, Canvas.Align.CENTRE, 12, true);
    boolean whole = Arrays.stream(known).allMatch(value -> value == Math.rint(value));
    for (double tick : Canvas.ticks(axes.bottom(), axes.top())) {
      if ((!whole || tick == Math.rint(tick)) && (tick >= 0 || least < 0)) {
        canvas.text(Text.number(tick), area.x - 6, axes.row(tick), Canvas.Align.RIGHT, 10, false);
      }
    }
    for (int p = 0; p < people.size(); p++) {
      double value = panel.values[p];
      boolean apart = value < panel.low || value > panel.high;
      if (Double.isFinite(value)) {
        canvas.dot(axes.column(p), axes.row(value), apart ? 4.5 : 2.8, apart ? APART : USUAL);
      }
      if (apart || people.size() <= MOST_NAMES) {
        canvas.turned(
            shortened(people.get(p), 6),
            axes.column(p),
            area.getMaxY() + 4,
            -Math.PI / 2,
            Canvas.Align.RIGHT,
            9);
      }
    }
  }

  private static String shortened(String text, int most) {
    return text.length() <= most ? text : "…" + text.substring(text.length() - most + 1);
  }
}
