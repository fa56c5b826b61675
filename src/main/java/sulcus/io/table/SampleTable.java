package sulcus.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.ChannelLabels;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.internal.SidecarFiles;
import sulcus.io.internal.StoredUnits;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.signal.Units;

/**
 * Recordings, trials and averages as tables, with {@code trial} and {@code time} columns where
 * there are any.
 */
public final class SampleTable {

  private static final int LARGEST_AVERAGE = 1 << 24;

  private final Path file;
  private final Reading reading;
  private final SeriesTable series;
  private final int timeRow;

  /** Each trial's first sample, then the length of the whole. */
  private final int[] bounds;

  private SampleTable(Table table, Reading reading) {
    file = table.path();
    this.reading = reading;
    series = SeriesTable.read(table, reading);
    timeRow =
        IntStream.range(0, series.titles().size())
            .filter(i -> series.titles().get(i).key().matches("times?|t|timestamp"))
            .findFirst()
            .orElse(-1);
    bounds =
        IntStream.concat(
                series.changes("trial").keySet().stream().mapToInt(Integer::intValue),
                IntStream.of(0, series.values().length()))
            .distinct()
            .sorted()
            .toArray();
  }

  /**
   * A recording; also its trials if they are equally long, or an average if it is one stretch
   * around time 0.
   */
  static Contents read(Table table, Reading reading) {
    return new SampleTable(table, reading).contents();
  }

  private Contents contents() {
    int[] rows = IntStream.range(0, series.titles().size()).filter(i -> i != timeRow).toArray();
    if (rows.length == 0) {
      throw InputException.in(file, "it has no channel. Give it a column of numbers for each.");
    }
    List<TimeAxis> axes = axes();
    Sensors sensors = sensors(rows);
    List<String> units = Arrays.stream(rows).mapToObj(i -> series.titles().get(i).unit()).toList();
    double[] factors =
        units.stream()
            .mapToDouble(unit -> Units.parse(unit).map(Units.Unit::factor).orElse(1.0))
            .toArray();
    Samples samples =
        series.values().map(rows.length, block -> block.selectRows(rows).scaleRows(factors));
    double rate = axes.get(0).rateHz();
    boolean hasTrials = !series.changes("trial").isEmpty();
    List<Event> events = new ArrayList<>();
    series
        .changes("event")
        .forEach(
            (sample, name) -> {
              if (!name.isEmpty()) {
                events.add(new Event(sample / rate, 0, name));
              }
            });
    List<Trial> trials = new ArrayList<>();
    for (int i = 0; i < axes.size(); i++) {
      TimeAxis axis = axes.get(i);
      int first = bounds[i];
      String condition =
          Optional.ofNullable(series.changes(SeriesTable.CONDITION_KEY).floorEntry(first))
              .map(Map.Entry::getValue)
              .filter(name -> !name.isEmpty())
              .orElse("trial");
      double zero = first / rate + (axis.start() < 0 && axis.span().to() >= 0 ? -axis.start() : 0);
      if (i > 0) {
        events.add(new Event(first / rate, 0, Event.EDGE));
      }
      if (hasTrials || axis.start() < 0) {
        events.add(new Event(zero, 0, condition));
      }
      trials.add(
          new Trial(condition, Math.round(zero * rate), () -> samples.read(first, axis.count())));
    }
    if (!hasTrials) {
      series
          .changes(SeriesTable.CONDITION_KEY)
          .forEach(
              (sample, name) -> {
                if (!name.isEmpty() && (sample > 0 || axes.get(0).start() >= 0)) {
                  events.add(new Event(sample / rate, 0, name));
                }
              });
    }
    List<Object> items =
        new ArrayList<>(List.of(new Recording(sensors, rate, samples, events, Band.ALL)));
    items.add(
        new TrialTimes(
            hasTrials
                ? Arrays.stream(bounds, 0, axes.size())
                    .mapToObj(series.changes("trial")::get)
                    .toList()
                : List.of(),
            axes));
    TimeAxis axis = axes.get(0);
    if (hasTrials && axes.stream().allMatch(axis::matches)) {
      items.add(new Epochs(sensors, axis, trials, Band.ALL));
    }
    if (!hasTrials
        && (axis.start() < 0 || reading.option("start").isPresent())
        && (long) rows.length * axis.count() < LARGEST_AVERAGE) {
      items.add(new Evoked("average", sensors, axis, samples.readAll(), 1, Band.ALL));
    }
    items.add(new StoredUnits(units, true));
    return new Contents(items, List.of());
  }

  /** Each trial's times. */
  private List<TimeAxis> axes() {
    Optional<Double> given = reading.number("rate");
    if (given.filter(rate -> rate <= 0).isPresent()) {
      throw new UsageException("‘reading option’ rate must be above 0.");
    }
    if (timeRow < 0) {
      double rate =
          given.orElseThrow(
              () ->
                  InputException.in(
                      file,
                      "it has no time column, so its sampling rate is unknown. Give it in Hz, as in"
                          + " ‘reading option’ rate=250."));
      return IntStream.range(1, bounds.length)
          .mapToObj(
              i ->
                  new TimeAxis(
                      reading.number("start").orElse(0.0), rate, bounds[i] - bounds[i - 1]))
          .toList();
    }
    double[] times = new double[series.values().length()];
    series
        .values()
        .forEachBlock(
            "Reading times",
            reading.monitor(),
            (block, start) ->
                System.arraycopy(block.row(timeRow), 0, times, start, block.columns()));
    double spanned =
        IntStream.range(1, bounds.length)
            .mapToDouble(i -> times[bounds[i] - 1] - times[bounds[i - 1]])
            .sum();
    double step = spanned / (times.length - bounds.length + 1);
    requireEven(times, step);
    String stated = Text.lower(series.titles().get(timeRow).unit());
    boolean unclear = stated.isEmpty() ? step >= 0.2 : !stated.matches("m?s(ec)?|seconds");
    if (unclear && given.isEmpty()) {
      throw InputException.in(
          file,
          "its times advance by "
              + Text.number(step)
              + ", which may be ms or samples. Call the column \"time (ms)\", or give ‘reading"
              + " option’ rate= in Hz.");
    }
    double unit = unclear ? 1 / (given.orElseThrow() * step) : stated.startsWith("ms") ? 1e-3 : 1;
    double found = 1 / (step * unit);
    // Printed times are rounded; a whole rate that fits them to a tenth of a sample is the true
    // one.
    int longest =
        IntStream.range(1, bounds.length).map(i -> bounds[i] - bounds[i - 1]).max().orElseThrow();
    double rate =
        given.orElse(
            Math.abs(found / Math.rint(found) - 1) * longest < 0.1 ? Math.rint(found) : found);
    if (Math.abs(rate / found - 1) > 0.01) {
      reading
          .monitor()
          .warn(
              file
                  + ": its times give "
                  + Text.number(found)
                  + " Hz, but ‘reading option’ rate wins with "
                  + Text.number(rate)
                  + " Hz.");
    }
    return IntStream.range(1, bounds.length)
        .mapToObj(
            i ->
                new TimeAxis(
                    reading.number("start").orElse(times[bounds[i - 1]] * unit),
                    rate,
                    bounds[i] - bounds[i - 1]))
        .toList();
  }

  private void requireEven(double[] times, double step) {
    for (int t = 0; t < times.length; t++) {
      if (Double.isNaN(times[t])) {
        throw InputException.in(file, "sample " + (t + 1) + " has no time. Fill in that cell.");
      }
    }
    for (int i = 1; i < bounds.length; i++) {
      for (int t = bounds[i - 1] + 1; t < bounds[i]; t++) {
        if (!(Math.abs(times[t] - times[t - 1] - step) < 0.75 * step)) {
          throw InputException.in(
              file,
              "its time jumps from "
                  + Text.number(times[t - 1], 9)
                  + " to "
                  + Text.number(times[t], 9)
                  + " at sample "
                  + (t + 1)
                  + ". Samples must be evenly spaced; mark separate stretches with a trial"
                  + " column.");
        }
      }
    }
    if (!(step > 0)) {
      throw InputException.in(
          file,
          "its time column does not advance. Remove it, and give ‘reading option’ rate= in Hz.");
    }
  }

  private Sensors sensors(int[] rows) {
    List<String> names =
        ChannelLabels.distinct(
            Arrays.stream(rows).mapToObj(i -> series.titles().get(i).name()).toList(),
            file,
            reading.monitor());
    boolean someHaveUnits =
        Arrays.stream(rows).anyMatch(i -> Units.parse(series.titles().get(i).unit()).isPresent());
    return Sensors.of(
        IntStream.range(0, rows.length)
            .mapToObj(
                i -> {
                  Table.Column title = series.titles().get(rows[i]);
                  ChannelType named = ChannelNames.typeOf(title.name());
                  ChannelType type =
                      switch (unit(title).map(Units.Unit::si).orElse("")) {
                        case "T" -> ChannelType.MAG;
                        case "T/m" -> ChannelType.GRAD;
                        case "V" -> named;
                        default ->
                            named.isSignal()
                                    && (!title.unit().isEmpty()
                                        || (someHaveUnits && named == ChannelType.EEG))
                                ? ChannelType.MISC
                                : named;
                      };
                  boolean position =
                      title.key().matches("(.*_)?(x|y|z|sample|index)")
                          && Units.parse(title.unit()).isEmpty();
                  return Channel.of(
                      names.get(i),
                      position ? ChannelType.MISC : named == ChannelType.STIM ? named : type);
                })
            .toList());
  }

  private Optional<Units.Unit> unit(Table.Column title) {
    return !title.unit().isEmpty()
        ? Units.parse(title.unit())
        : StoredUnits.given(reading).stream().findFirst();
  }

  /**
   * Writes {@code time} and a column per channel, with the events and channel types in sidecars.
   */
  public static void write(Path file, Recording recording, Monitor monitor) {
    try (TableWriter writer = new TableWriter(file, header(List.of("time"), recording.sensors()))) {
      recording
          .samples()
          .forEachBlock(
              "Writing " + file.getFileName(),
              monitor,
              (block, start) ->
                  rows(
                      writer,
                      List.of(),
                      new TimeAxis(start / recording.rateHz(), recording.rateHz(), block.columns()),
                      block,
                      recording.sensors()));
    }
    if (!recording.events().isEmpty()) {
      EventTable.write(SidecarFiles.beside(file, "events"), recording.events());
    }
    ChannelTable.write(SidecarFiles.beside(file, "channels"), recording.sensors());
  }

  /** Writes {@code trial condition time} and a column per channel. */
  public static void write(Path file, Epochs epochs, Monitor monitor) {
    try (TableWriter writer =
        new TableWriter(
            file, header(List.of("trial", SeriesTable.CONDITION_KEY, "time"), epochs.sensors()))) {
      for (int i = 0; i < epochs.size(); i++) {
        monitor.step("Writing " + file.getFileName(), i, epochs.size());
        rows(
            writer,
            List.of(i + 1, epochs.trials().get(i).condition()),
            epochs.times(),
            epochs.trials().get(i).data(),
            epochs.sensors());
      }
    }
    ChannelTable.write(SidecarFiles.beside(file, "channels"), epochs.sensors());
  }

  private static List<String> header(List<String> first, Sensors sensors) {
    return Stream.concat(
            first.stream(),
            sensors.channels().stream()
                .map(
                    c ->
                        c.name()
                            + " ["
                            + (c.type().isSignal() ? Units.customary(c.type()).name() : "-")
                            + "]"))
        .toList();
  }

  private static void rows(
      TableWriter writer, List<Object> first, TimeAxis times, Matrix block, Sensors sensors) {
    double[] factors =
        sensors.channels().stream().mapToDouble(c -> Units.customary(c.type()).factor()).toArray();
    for (int t = 0; t < block.columns(); t++) {
      List<Object> cells = new ArrayList<>(first);
      cells.add(Math.rint(times.time(t) * 1e9) / 1e9);
      for (int c = 0; c < factors.length; c++) {
        cells.add((float) (block.get(c, t) / factors[c]));
      }
      writer.row(cells);
    }
  }
}
