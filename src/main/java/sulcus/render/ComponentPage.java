package sulcus.render;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.Spectrum;
import sulcus.signal.Units;
import sulcus.signal.clean.Component;
import sulcus.signal.clean.Decomposition;

/**
 * A page on which to choose components: all their maps; the picked one's reason, spectrum and
 * course; and traces before and after the removal of those that are ticked.
 */
public final class ComponentPage {
  private static final double SPECTRUM_SECONDS = 300;
  private static final double PIECE_SECONDS = 10;
  private static final double HIGHEST_HZ = 80;
  private static final int TRACES = 8;
  private static final int STRONGEST = 3;
  private static final int LABEL = 18;
  private static final Color PICKED = new Color(0x0072b2);

  /**
   * What is shown.
   *
   * @param run a recording with the channels of the one that was decomposed
   * @param first the first of {@code count} samples in view
   * @param picked a component's place among those of this page
   */
  public record View(
      Recording run, int first, int count, double gain, int picked, Set<String> removed) {}

  private final Decomposition decomposition;
  private final Sensors sensors;
  private final Map<String, String> reasons;
  private final ComponentMaps maps;
  private final Units.Display unit;

  /** Components × the decomposition's channels; each gives its course at its strongest channel. */
  private final Matrix filters;

  private final Spectrum spectrum;
  private final double highestHz;

  /** The height of a row of traces at a gain of 1, in SI units. */
  private final double rowHeight;

  /** Paints the maps and estimates the spectra; {@code fitted} is what was decomposed. */
  public ComponentPage(
      Recording fitted, Decomposition decomposition, Map<String, String> reasons, Monitor monitor) {
    this.decomposition = decomposition;
    this.reasons = Map.copyOf(reasons);
    sensors = fitted.sensors();
    maps = new ComponentMaps(decomposition, sensors);
    Units.Display plain = Units.customary(decomposition.type());
    unit = new Units.Display(plain.name().replace("uV", "µV"), plain.factor());
    highestHz = Math.min(HIGHEST_HZ, 1.25 * fitted.band().highHz());
    List<Component> components = decomposition.components();
    filters =
        decomposition
            .directions()
            .times(decomposition.whitener())
            .scaleRows(
                components.stream()
                    .mapToDouble(c -> Arrays.stream(c.pattern()).max().orElseThrow())
                    .toArray());
    spectrum =
        Spectrum.welch(
            new Recording(
                Sensors.of(
                    components.stream()
                        .map(c -> Channel.of(c.name(), decomposition.type()))
                        .toList()),
                fitted.rateHz(),
                fitted
                    .samples()
                    .map(
                        components.size(),
                        block -> filters.times(block.selectRows(decomposition.rows()))),
                thinned(fitted),
                fitted.band()),
            2,
            monitor);
    // The courses have unit variance, so a channel's is the sum of its squared patterns.
    rowHeight =
        8
            * Statistics.median(
                IntStream.range(0, decomposition.rows().length)
                    .mapToDouble(
                        c ->
                            Math.sqrt(
                                components.stream()
                                    .mapToDouble(k -> k.pattern()[c] * k.pattern()[c])
                                    .sum()))
                    .toArray());
  }

  /** Events that leave only pieces from all over a long recording to be read. */
  private static List<Event> thinned(Recording recording) {
    List<Event> events = new ArrayList<>(recording.events());
    double every = PIECE_SECONDS * recording.duration() / SPECTRUM_SECONDS;
    for (int i = 0; every > 2 * PIECE_SECONDS && i * every < recording.duration(); i++) {
      events.add(new Event(i * every + PIECE_SECONDS, every - PIECE_SECONDS, "bad"));
    }
    return events;
  }

  public Decomposition decomposition() {
    return decomposition;
  }

  private static int divide(int width) {
    return width * 48 / 100;
  }

  /** How many maps stand in a row on a page of this size: as many as makes them largest. */
  public int columns(int width, int height) {
    int count = decomposition.components().size();
    return IntStream.rangeClosed(1, count)
        .boxed()
        .max(
            Comparator.comparingDouble(
                n ->
                    Math.min(
                        (divide(width) - 12.0) / n,
                        (height - 30.0) / ((count + n - 1) / n) - LABEL)))
        .orElse(1);
  }

  /** Where a component's map and label lie. */
  public Rectangle cell(int component, int width, int height) {
    int columns = columns(width, height);
    int across = (divide(width) - 12) / columns;
    int down =
        Math.min(
            across + LABEL,
            (height - 30) / ((decomposition.components().size() + columns - 1) / columns));
    return new Rectangle(
        6 + component % columns * across, 6 + component / columns * down, across, down);
  }

  /** The strip of its cell that has its tick box and name. */
  public Rectangle label(int component, int width, int height) {
    Rectangle cell = cell(component, width, height);
    return new Rectangle(cell.x, cell.y + cell.height - LABEL - 2, cell.width, LABEL + 2);
  }

  public void draw(Canvas canvas, int width, int height, View view) {
    for (int k = 0; k < decomposition.components().size(); k++) {
      tile(canvas, k, cell(k, width, height), view);
    }
    canvas.text(maps.caption(), 10, height - 12, Canvas.Align.LEFT, 11, false);
    int left = divide(width);
    canvas.stroke(new Line2D.Double(left, 0, left, height), Canvas.FAINT, 1);
    Component picked = decomposition.components().get(view.picked());
    canvas.text(
        picked.name() + (view.removed().contains(picked.name()) ? ": to be removed" : ": kept"),
        left + 14,
        16,
        Canvas.Align.LEFT,
        15,
        true);
    List<String> lines =
        Text.wrap(
                (picked.suspect() ? "Suggested for removal. " : "Not suggested. ")
                    + reasons.getOrDefault(picked.name(), ""),
                Math.max(20, (width - left - 28) * 10 / 64))
            .lines()
            .toList();
    for (int i = 0; i < lines.size(); i++) {
      canvas.text(lines.get(i), left + 14, 36 + 15 * i, Canvas.Align.LEFT, 12, false);
    }
    int plot = Math.max(20, height / 6);
    maps.draw(canvas, view.picked(), left + 34, 90, plot + 24);
    spectrum(
        canvas,
        new Rectangle(left + plot + 150, 90, Math.max(20, width - left - plot - 170), plot),
        view.picked());
    int across = Math.max(20, width - left - 90);
    Rectangle course = new Rectangle(left + 70, plot + 150, across, Math.max(10, height / 10));
    int top = course.y + course.height + 26;
    signals(
        canvas,
        course,
        new Rectangle(course.x, top, across, Math.max(TRACES, height - top - 40)),
        view);
  }

  private void tile(Canvas canvas, int k, Rectangle cell, View view) {
    Component component = decomposition.components().get(k);
    boolean removed = view.removed().contains(component.name());
    double size = Math.max(4, Math.min(cell.width - 12, (cell.height - LABEL - 8) / 1.06));
    // A large map needs room for the letters of its sides.
    size = Math.min(size, Math.max(ComponentMaps.LARGE - 1, cell.width - 40));
    maps.draw(canvas, k, cell.getCenterX() - size / 2, cell.getMaxY() - LABEL - 3 - size, size);
    double y = cell.getMaxY() - LABEL / 2.0 - 3;
    double x = Math.max(cell.x + 3, cell.getCenterX() - 32);
    canvas.stroke(new Rectangle2D.Double(x, y - 5, 10, 10), Canvas.INK, 1);
    canvas.text(
        (cell.width < 64 ? String.valueOf(k + 1) : component.name())
            + (component.suspect() ? "*" : ""),
        x + 14,
        y,
        Canvas.Align.LEFT,
        11,
        component.suspect());
    if (removed) {
      canvas.line(
          new double[] {x + 2, x + 5, x + 11},
          new double[] {y - 1, y + 3, y - 7},
          ComponentFigure.REMOVED,
          2.2);
      canvas.stroke(
          new Rectangle(cell.x + 2, cell.y + 2, cell.width - 4, cell.height - 4),
          ComponentFigure.REMOVED,
          2);
    }
    if (k == view.picked()) {
      canvas.stroke(cell, PICKED, 2);
    }
  }

  private void spectrum(Canvas canvas, Rectangle area, int component) {
    int end =
        Math.min(spectrum.density().columns(), Math.max(3, (int) (highestHz / spectrum.stepHz())));
    double[] hertz = Arrays.copyOfRange(spectrum.frequencies(), 1, end);
    double[] level =
        Arrays.stream(spectrum.density().row(component), 1, end)
            .map(p -> 10 * Math.log10(p / unit.factor() / unit.factor()))
            .toArray();
    DoubleSummaryStatistics range =
        Arrays.stream(level).filter(Double::isFinite).summaryStatistics();
    if (range.getCount() == 0) {
      return;
    }
    // What a filter has stopped lies so low that it would flatten the rest.
    double lowest = Math.max(range.getMin(), range.getMax() - 60);
    Axes axes = new Axes(area, 0, end * spectrum.stepHz(), lowest - 2, range.getMax() + 2);
    axes.draw(
        canvas,
        "",
        "Frequency (Hz)",
        "dB re 1 " + (unit.name().contains("/") ? "(" + unit.name() + ")" : unit.name()) + "²/Hz",
        true);
    canvas.line(
        Arrays.stream(hertz).map(axes::column).toArray(),
        Arrays.stream(level).map(v -> v < lowest ? Double.NaN : axes.row(v)).toArray(),
        PICKED,
        1.5);
  }

  /** Where the component is strongest, and then others from all over the list of channels. */
  private int[] shownChannels(Component component) {
    int count = decomposition.rows().length;
    return IntStream.concat(
            IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(c -> -Math.abs(component.pattern()[c])))
                .limit(STRONGEST)
                .mapToInt(c -> c),
            IntStream.concat(
                IntStream.range(0, TRACES - STRONGEST)
                    .map(i -> (2 * i + 1) * count / (2 * (TRACES - STRONGEST))),
                IntStream.range(0, count)))
        .distinct()
        .limit(TRACES)
        .map(c -> decomposition.rows()[c])
        .toArray();
  }

  private void signals(Canvas canvas, Rectangle course, Rectangle traces, View view) {
    double rateHz = view.run().rateHz();
    Matrix before = view.run().samples().read(view.first(), view.count());
    Axes axes =
        new Axes(traces, view.first() / rateHz, (view.first() + view.count()) / rateHz, 0, 1);
    for (double tick : Canvas.ticks(axes.left(), axes.right(), traces.width, 1)) {
      double x = axes.column(tick);
      canvas.stroke(new Line2D.Double(x, traces.y, x, traces.getMaxY()), Canvas.FAINT, 0.6);
      canvas.stroke(new Line2D.Double(x, course.y, x, course.getMaxY()), Canvas.FAINT, 0.6);
      canvas.text(Text.number(tick), x, traces.getMaxY() + 11, Canvas.Align.CENTRE, 11, false);
    }
    canvas.text(
        "Time (s)", traces.getCenterX(), traces.getMaxY() + 28, Canvas.Align.CENTRE, 12, false);
    double[] xs =
        IntStream.range(0, view.count())
            .mapToDouble(t -> traces.x + (double) traces.width * t / view.count())
            .toArray();
    Component picked = decomposition.components().get(view.picked());
    int[] rows = shownChannels(picked);
    double[] own =
        filters.selectRows(view.picked()).times(before.selectRows(decomposition.rows())).data();
    DoubleSummaryStatistics range = Arrays.stream(own).filter(Double::isFinite).summaryStatistics();
    double span = range.getMax() > range.getMin() ? range.getMax() - range.getMin() : 0;
    canvas.text(
        "Its course at "
            + sensors.get(rows[0]).name()
            + ", "
            + size(span)
            + " from lowest to highest",
        course.x,
        course.y - 9,
        Canvas.Align.LEFT,
        12,
        false);
    canvas.stroke(course, Canvas.INK, 0.8);
    canvas.line(
        xs,
        Arrays.stream(own)
            .map(v -> course.getMaxY() - 2 - (course.height - 4) * (v - range.getMin()) / span)
            .toArray(),
        PICKED,
        0.9);

    Matrix after =
        decomposition
            .remove(view.run().withSamples(Samples.of(before)), view.removed())
            .samples()
            .readAll();
    double row = traces.height / (rows.length + 1.0);
    for (Matrix signals : List.of(before, after)) {
      for (int i = 0; i < rows.length; i++) {
        double[] values = signals.row(rows[i]);
        double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
        double middle = finite.length == 0 ? 0 : Statistics.median(finite);
        double y = traces.y + row * (i + 1.4);
        canvas.line(
            xs,
            Arrays.stream(values)
                .map(
                    v ->
                        Math.max(
                            traces.y,
                            Math.min(
                                traces.getMaxY(),
                                y - row * view.gain() * (v - middle) / rowHeight)))
                .toArray(),
            signals == before ? ComponentFigure.REMOVED : Canvas.INK,
            0.8);
        if (signals == before) {
          canvas.text(sensors.get(rows[i]).name(), traces.x - 5, y, Canvas.Align.RIGHT, 11, false);
        }
      }
    }
    canvas.stroke(traces, Canvas.INK, 0.8);
    legend(canvas, traces.x, traces.y - 10, ComponentFigure.REMOVED, "Before");
    legend(canvas, traces.x + 84, traces.y - 10, Canvas.INK, "After removing all that are ticked");
    canvas.text(
        "Rows are " + size(rowHeight / view.gain()) + " apart",
        traces.getMaxX(),
        traces.y - 10,
        Canvas.Align.RIGHT,
        12,
        false);
  }

  private String size(double value) {
    return Text.number(value / unit.factor(), 2) + " " + unit.name();
  }

  private static void legend(Canvas canvas, int x, int y, Color colour, String name) {
    canvas.stroke(new Line2D.Double(x, y, x + 18, y), colour, 2);
    canvas.text(name, x + 24, y, Canvas.Align.LEFT, 12, false);
  }
}
