package sulcus.render;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.decode.LagCourse;
import sulcus.decode.Trajectory;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/** Pictures of decoded paths, and of a decoder's weights. */
public final class DecoderFigures {
  private static final int TRIALS_DRAWN = 8;
  private static final int BARS = 12;
  private static final int MAP = 240;

  private DecoderFigures() {}

  /** The first trials: each target over time, and the first two against each other. */
  public static Canvas paths(List<String> targets, List<Trajectory> paths) {
    List<Trajectory> drawn =
        paths.stream().filter(path -> path.times().length > 0).limit(TRIALS_DRAWN).toList();
    List<LinePlot> panels = new ArrayList<>();
    for (Trajectory path : drawn) {
      String title = "Trial " + path.trial();
      for (int k = 0; k < targets.size(); k++) {
        panels.add(
            panel(
                title,
                "Time (s)",
                targets.get(k),
                path.times(),
                path.measured().row(k),
                path.times(),
                path.decoded().row(k)));
      }
      if (targets.size() > 1) {
        panels.add(
            panel(
                title,
                targets.get(0),
                targets.get(1),
                path.measured().row(0),
                path.measured().row(1),
                path.decoded().row(0),
                path.decoded().row(1)));
      }
    }
    int perTrial = panels.size() / drawn.size();
    return LinePlot.figure(
        panels, Math.min(panels.size(), perTrial == 1 ? 4 : Math.min(6, perTrial)));
  }

  private static LinePlot panel(
      String title,
      String across,
      String up,
      double[] trueX,
      double[] trueY,
      double[] x,
      double[] y) {
    int[] known = IntStream.range(0, x.length).filter(t -> Double.isFinite(trueX[t])).toArray();
    LinePlot.Curve measured =
        new LinePlot.Curve(
            "Measured",
            Arrays.stream(known).mapToDouble(t -> trueX[t]).toArray(),
            Arrays.stream(known).mapToDouble(t -> trueY[t]).toArray());
    LinePlot.Curve decoded = new LinePlot.Curve("Decoded", x, y);
    return new LinePlot(
        title,
        across,
        up,
        Arrays.stream(trueY).anyMatch(Double::isFinite)
            ? List.of(measured, decoded)
            : List.of(decoded));
  }

  /** The weights over the lags, with the paper's exponential where one fits. */
  public static LinePlot course(String title, LagCourse course) {
    double greatest =
        Math.max(Double.MIN_NORMAL, Arrays.stream(course.weights()).max().orElseThrow());
    double[] fine =
        IntStream.rangeClosed(0, 50).mapToDouble(i -> course.times()[0] * i / 50).toArray();
    return new LinePlot(
        title
            + (Double.isNaN(course.timeConstant())
                ? ": no exponential rise"
                : ": τ = " + Text.number(1000 * course.timeConstant(), 3) + " ms"),
        "Time before the decoded one (s)",
        "Mean |weight|, over the greatest",
        List.of(
            new LinePlot.Curve(
                "Weights",
                course.times(),
                Arrays.stream(course.weights()).map(w -> w / greatest).toArray()),
            new LinePlot.Curve(
                "a + b exp(t / τ)",
                fine,
                Arrays.stream(fine).map(t -> course.at(t) / greatest).toArray())));
  }

  /** The greatest of some values, with their names. */
  public static Canvas bars(String title, List<String> names, double[] values) {
    List<Integer> order =
        IntStream.range(0, values.length)
            .filter(i -> values[i] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .limit(BARS)
            .toList();
    Canvas canvas = new Canvas(600, 56 + 20 * order.size());
    canvas.text(title, 300, 22, Canvas.Align.CENTRE, 15, true);
    for (int row = 0; row < order.size(); row++) {
      int at = order.get(row);
      double y = 52 + 20 * row;
      double length = 340 * values[at] / values[order.get(0)];
      canvas.text(names.get(at), 190, y, Canvas.Align.RIGHT, 12, false);
      canvas.graphics().setColor(new Color(0x0072b2));
      canvas.graphics().fill(new Rectangle2D.Double(200, y - 7, length, 14));
      canvas.text(Text.number(values[at], 2), 206 + length, y, Canvas.Align.LEFT, 12, false);
    }
    return canvas;
  }

  /**
   * A value from 0 to 1 for each sensor: the greatest as bars, and a map for each type with
   * positions.
   */
  public static Canvas sensors(String title, Sensors sensors, double[] values) {
    List<Canvas> pages =
        new ArrayList<>(
            List.of(bars(title + ": mean magnitude, over the greatest", sensors.names(), values)));
    for (ChannelType type : sensors.channels().stream().map(Channel::type).distinct().toList()) {
      Canvas canvas = new Canvas(600, MAP + 100);
      try {
        SensorMap sites = SensorMap.of(sensors, type);
        ColourScale scale = ColourScale.upTo(1, false);
        new ScalpMap(
                TopView.around(sites.sphere(), sites.places(), MAP * Canvas.SCALE), sites.places())
            .draw(canvas, 300 - MAP / 2, 24, sites.values(values), scale);
        canvas.colourBar(scale, "", 200, MAP + 40, 200);
        canvas.text(sites.caption(), 300, MAP + 86, Canvas.Align.CENTRE, 12, false);
      } catch (InputException noMap) {
        canvas = new Canvas(600, 60);
        canvas.paragraph(String.valueOf(noMap.getMessage()), 300, 16, 80);
      }
      pages.add(canvas);
    }
    return Canvas.stacked(pages);
  }
}
