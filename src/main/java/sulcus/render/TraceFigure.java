package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Marks;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TrialSequence;
import sulcus.signal.Units;

/**
 * A recording's traces, one under another. It reads only the samples in view and keeps the last
 * block, so one thread at a time may draw.
 */
public final class TraceFigure {
  static final Color BAD_CHANNEL = new Color(0xb4b4b4);
  static final Color BAD_SPAN = new Color(0xfbdcd2);
  static final Color TRACE = new Color(0x14366b);
  private static final Color EVENT = new Color(0x009e73);

  /** A trace is cut off this many rows from its own, so that one artefact cannot hide the rest. */
  private static final double REACH = 2;

  /** A row's height at a gain of 1, in standard deviations of a usual channel. */
  private static final double DEVIATIONS = 5;

  private final Recording recording;
  private final Optional<TimeAxis> trial;
  private final Map<ChannelType, Double> rowAmplitudes = new EnumMap<>(ChannelType.class);
  private Matrix block = Matrix.zeros(0, 0);
  private int blockStart = -1;

  public TraceFigure(Recording recording) {
    this.recording = recording;
    trial = Optional.empty();
  }

  /** Trial after trial, each with its own time axis. */
  public TraceFigure(Epochs epochs) {
    recording = TrialSequence.of(epochs);
    trial = Optional.of(epochs.times());
  }

  public Recording recording() {
    return recording;
  }

  /** The first ten seconds, or the first five trials. */
  public TraceView opening() {
    return TraceView.opening(
        recording, trial.map(times -> 5L * times.count()).orElse(recording.sampleAt(10)));
  }

  public void draw(Canvas canvas, TraceLayout layout, Marks marks) {
    TraceView.Extent samples = layout.view().samples();
    if (samples.first() != blockStart || samples.count() != block.columns()) {
      block = recording.samples().read(samples.first(), samples.count());
      blockStart = samples.first();
    }
    Recording marked = marks.on(recording);
    List<Event> events =
        marked.events().stream()
            .filter(
                e ->
                    recording.sampleAt(e.end()) >= samples.first()
                        && recording.sampleAt(e.onset()) < samples.first() + samples.count())
            .toList();
    Rectangle area = layout.area();
    canvas.graphics().setColor(BAD_SPAN);
    events.stream()
        .filter(Event::isBad)
        .forEach(
            e ->
                canvas
                    .graphics()
                    .fill(
                        new Rectangle2D.Double(
                            x(layout, e.onset()),
                            area.y,
                            Math.max(1, x(layout, e.end()) - x(layout, e.onset())),
                            area.height)));
    axis(canvas, layout);
    events(canvas, layout, events);
    channels(canvas, layout, marked.sensors());
    canvas.stroke(area, Canvas.INK, 0.8);
  }

  private double x(TraceLayout layout, double time) {
    return Math.max(
        layout.area().x, Math.min(layout.area().getMaxX(), layout.x(time * recording.rateHz())));
  }

  private void axis(Canvas canvas, TraceLayout layout) {
    Rectangle area = layout.area();
    double from = blockStart / recording.rateHz();
    double to = from + Math.max(1, block.columns()) / recording.rateHz();
    if (trial.isEmpty()) {
      Arrays.stream(Canvas.ticks(from, to))
          .forEach(time -> tick(canvas, area, x(layout, time), time));
    } else {
      TimeAxis times = trial.get();
      double length = times.count() / times.rateHz();
      double[] ticks = Canvas.ticks(times.start(), times.start() + length);
      double step = ticks[1] - ticks[0];
      // Where the labels would crowd, every second or third one stays; 0 is always among them.
      long every = (long) Math.ceil(45 * (to - from) / (step * area.width));
      double free = 0;
      for (int t = blockStart / times.count(); t * length < to; t++) {
        for (double tick : ticks) {
          double time = t * length + tick - times.start();
          if (Math.round(tick / step) % every == 0
              && time >= from
              && time <= to
              && x(layout, time) >= free
              && tick < times.start() + length - 1e-9) {
            tick(canvas, area, x(layout, time), tick);
            free = x(layout, time) + 30;
          }
        }
      }
    }
    canvas.text(
        trial.isEmpty() ? "Time (s)" : "Time in the trial (s)",
        area.getCenterX(),
        area.getMaxY() + 28,
        Canvas.Align.CENTRE,
        12,
        false);
  }

  private static void tick(Canvas canvas, Rectangle area, double x, double time) {
    canvas.stroke(new Line2D.Double(x, area.y, x, area.getMaxY() + 4), Canvas.FAINT, 1);
    canvas.text(Text.number(time, 9), x, area.getMaxY() + 12, Canvas.Align.CENTRE, 11, false);
  }

  /** Names go on two lines above the traces, as far as there is room. */
  private void events(Canvas canvas, TraceLayout layout, List<Event> events) {
    Rectangle area = layout.area();
    double[] free = new double[2];
    for (Event event : events) {
      double x = x(layout, event.onset());
      if (!event.isBad() && recording.sampleAt(event.onset()) >= blockStart) {
        canvas.stroke(
            new Line2D.Double(x, area.y, x, area.getMaxY()),
            event.isBreak() ? Canvas.INK : EVENT,
            1.2);
      }
      if (!event.isBad() && event.duration() > 0) {
        canvas.stroke(
            new Line2D.Double(x, area.y - 2, Math.max(x, x(layout, event.end()) - 4), area.y - 2),
            EVENT,
            2);
      }
      int line = x >= free[0] ? 0 : 1;
      if (x >= free[line] && !(trial.isPresent() && event.isBreak())) {
        canvas.text(event.name(), x, area.y - 12 - 13 * line, Canvas.Align.LEFT, 11, false);
        free[line] = x + canvas.graphics().getFontMetrics().stringWidth(event.name()) + 6;
      }
    }
  }

  private void channels(Canvas canvas, TraceLayout layout, Sensors sensors) {
    Rectangle area = layout.area();
    TraceView.Extent shown = layout.view().channels();
    int size = (int) Math.max(6, Math.min(12, layout.rowHeight()));
    Set<ChannelType> scaled = EnumSet.noneOf(ChannelType.class);
    double free = 0;
    for (int c = shown.first(); c < shown.first() + shown.count(); c++) {
      Channel channel = sensors.get(c);
      double[] values = block.row(c);
      double[] finite = finite(values);
      double amplitude;
      double middle;
      if (channel.type().isSignal()) {
        amplitude = rowAmplitude(channel.type()) / layout.view().gain();
        middle = finite.length == 0 ? 0 : Statistics.median(finite);
        if (scaled.add(channel.type())) {
          double y = Math.max(free, layout.y(c));
          scaleBar(canvas, layout, y, channel.type(), amplitude);
          free = y + 28;
        }
      } else {
        // Triggers and channels without a unit have nothing in common, so each fills its row.
        DoubleSummaryStatistics range =
            Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        amplitude = range.getMax() > range.getMin() ? 1.25 * (range.getMax() - range.getMin()) : 1;
        middle = (range.getMax() + range.getMin()) / 2;
      }
      canvas.graphics().setClip(area);
      canvas.stroke(
          trace(
              layout,
              layout.y(c),
              Arrays.stream(values).map(v -> (v - middle) / amplitude).toArray()),
          channel.bad() ? BAD_CHANNEL : TRACE,
          0.9);
      canvas.graphics().setClip(null);
      String name =
          channel.name().length() > 12 ? channel.name().substring(0, 11) + "…" : channel.name();
      canvas.text(name, area.x - 6, layout.y(c), Canvas.Align.RIGHT, size, false);
      if (channel.bad()) {
        int width = canvas.graphics().getFontMetrics().stringWidth(name);
        canvas.stroke(
            new Line2D.Double(area.x - 8 - width, layout.y(c), area.x - 4, layout.y(c)),
            Color.GRAY,
            1.4);
      }
    }
  }

  /** A few hundred of the values that are not missing, evenly spread. */
  private static double[] finite(double[] values) {
    int step = Math.max(1, values.length / 500);
    return IntStream.iterate(0, i -> i < values.length, i -> i + step)
        .mapToDouble(i -> values[i])
        .filter(Double::isFinite)
        .toArray();
  }

  /**
   * Set by the first view in which the type varies and then kept, so that pages can be compared.
   */
  private double rowAmplitude(ChannelType type) {
    if (!rowAmplitudes.containsKey(type)) {
      double[] spreads =
          Arrays.stream(recording.sensors().indices(c -> c.type() == type))
              .mapToObj(c -> finite(block.row(c)))
              .filter(values -> values.length > 1)
              .mapToDouble(Statistics::spread)
              .filter(spread -> spread > 0)
              .toArray();
      if (spreads.length > 0) {
        rowAmplitudes.put(type, DEVIATIONS * Statistics.median(spreads));
      }
    }
    return rowAmplitudes.getOrDefault(type, type.unit().equals("V") ? 1e-4 : 1e-11);
  }

  private static void scaleBar(
      Canvas canvas, TraceLayout layout, double y, ChannelType type, double amplitude) {
    double perPoint = amplitude / layout.rowHeight();
    double most = 26 * perPoint;
    double decade = Math.pow(10, Math.floor(Math.log10(most)));
    double value = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    double x = layout.area().getMaxX() + 8;
    canvas.graphics().setColor(Canvas.INK);
    canvas
        .graphics()
        .fill(new Rectangle2D.Double(x, y - value / perPoint / 2, 2, value / perPoint));
    Units.Display unit = Units.display(type.unit(), value);
    canvas.text(type.name(), x + 8, y - 6, Canvas.Align.LEFT, 10, true);
    canvas.text(
        Text.number(value / unit.factor()) + " " + unit.name(),
        x + 8,
        y + 6,
        Canvas.Align.LEFT,
        11,
        false);
  }

  /**
   * Positive is up. Of the samples in one column only the extremes are drawn, so no spike is lost.
   */
  private static Path2D trace(TraceLayout layout, double y, double[] rows) {
    Path2D path = new Path2D.Float();
    Rectangle area = layout.area();
    double height = layout.rowHeight();
    int step = Math.max(1, rows.length / area.width);
    boolean joined = false;
    for (int from = 0; from < rows.length; from += step) {
      int low = -1;
      int high = -1;
      for (int i = from; i < Math.min(rows.length, from + step); i++) {
        if (Double.isFinite(rows[i])) {
          low = low < 0 || rows[i] < rows[low] ? i : low;
          high = high < 0 || rows[i] > rows[high] ? i : high;
        }
      }
      if (low >= 0) {
        for (int i :
            low == high ? new int[] {low} : new int[] {Math.min(low, high), Math.max(low, high)}) {
          double across = area.x + area.getWidth() * i / rows.length;
          double down = y - height * Math.max(-REACH, Math.min(REACH, rows[i]));
          if (!joined) {
            path.moveTo(across, down);
          }
          path.lineTo(across, down);
          joined = true;
        }
      } else {
        joined = false;
      }
    }
    return path;
  }
}
