package sulcus.render;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.signal.TimeSpan;
import sulcus.signal.Units;
import sulcus.signal.movement.Detection;

/**
 * Events on the signal in which they were found: all of it, a close view, and every event overlaid.
 */
public final class DetectionFigure {
  private static final int WIDTH = 1200;
  private static final int HEIGHT = 480;
  private static final int POINTS = 2000;
  private static final int MOST_OVERLAID = 200;
  private static final double REACH_SECONDS = 0.5;
  private static final List<String> CURVES = List.of("activity", "events");

  private DetectionFigure() {}

  /** Three panels for each named detection; {@code si} is the activity's unit, or empty. */
  public static Canvas of(Map<String, Detection> detections, String quantity, String si) {
    Canvas canvas = new Canvas(WIDTH, HEIGHT * detections.size());
    int top = 34;
    for (Map.Entry<String, Detection> entry : detections.entrySet()) {
      Detection detection = entry.getValue();
      List<Double> times = detection.times();
      double duration = detection.activity().length / detection.rateHz();
      double middle = times.isEmpty() ? 0 : times.get(times.size() / 2);
      trace(
              entry.getKey() + ": " + Text.count(times.size(), "event"),
              detection,
              new TimeSpan(0, duration),
              quantity,
              si)
          .draw(canvas, new Rectangle(70, top, WIDTH - 90, 155), CURVES);
      trace(
              "Around the middle event",
              detection,
              new TimeSpan(Math.max(0, middle - 3), Math.min(duration, middle + 3)),
              quantity,
              si)
          .draw(canvas, new Rectangle(70, top + 235, WIDTH / 2 - 90, 160), CURVES);
      overlay(detection)
          .draw(canvas, new Rectangle(WIDTH / 2 + 70, top + 235, WIDTH / 2 - 90, 160), CURVES);
      top += HEIGHT;
    }
    return canvas;
  }

  private static LinePlot trace(
      String title, Detection detection, TimeSpan span, String quantity, String si) {
    int from = (int) (span.from() * detection.rateHz());
    int count =
        Math.min(detection.activity().length, (int) (span.to() * detection.rateHz())) - from;
    int bin = count / POINTS + 1;
    double[] values =
        IntStream.range(0, count / bin)
            .mapToDouble(
                b ->
                    greatest(
                        Arrays.copyOfRange(
                            detection.activity(), from + b * bin, from + (b + 1) * bin)))
            .toArray();
    double top = greatest(values);
    Units.Display unit =
        si.isEmpty() || !(top > 0) ? new Units.Display("", 1) : Units.display(si, top);
    List<LinePlot.Curve> curves = new ArrayList<>();
    curves.add(
        new LinePlot.Curve(
            "activity",
            IntStream.range(0, values.length)
                .mapToDouble(b -> (from + b * bin + (bin - 1) / 2.0) / detection.rateHz())
                .toArray(),
            Arrays.stream(values).map(v -> v / unit.factor()).toArray()));
    detection.times().stream()
        .filter(time -> time >= span.from() && time <= span.to())
        .forEach(time -> curves.add(0, mark(time, 1.05 * top / unit.factor())));
    return new LinePlot(
        title,
        "Time (s)",
        quantity + (unit.name().isEmpty() ? "" : " (" + unit.name() + ")"),
        curves);
  }

  private static LinePlot overlay(Detection detection) {
    int reach = (int) Math.ceil(REACH_SECONDS * detection.rateHz());
    double[] activity = detection.activity();
    List<LinePlot.Curve> curves = new ArrayList<>();
    for (int i = 0;
        i < detection.times().size();
        i += detection.times().size() / MOST_OVERLAID + 1) {
      double time = detection.times().get(i);
      int sample = (int) Math.round(time * detection.rateHz());
      int from = Math.max(0, sample - reach);
      double[] values =
          Arrays.copyOfRange(activity, from, Math.min(activity.length, sample + reach + 1));
      double top = greatest(values);
      curves.add(
          new LinePlot.Curve(
              "",
              IntStream.range(0, values.length)
                  .mapToDouble(t -> (from + t) / detection.rateHz() - time)
                  .toArray(),
              Arrays.stream(values).map(v -> v / top).toArray()));
    }
    curves.add(mark(0, 1));
    return new LinePlot(
        "Events overlaid", "Time from the event (s)", "Share of the greatest", curves);
  }

  private static LinePlot.Curve mark(double time, double height) {
    return new LinePlot.Curve("events", new double[] {time, time}, new double[] {0, height});
  }

  private static double greatest(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).max().orElse(Double.NaN);
  }
}
