package sulcus.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.analysis.internal.RestEvents;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.Contents;
import sulcus.io.EventList;
import sulcus.io.internal.EventColumns;
import sulcus.io.internal.SampleEvents;
import sulcus.io.result.InputReader;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.table.Sidecars;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Epoching;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/**
 * The continuous runs of one person. Filters are views, and samples are read when trials are cut.
 */
public final class Recordings extends Step<Recordings> {
  private List<Epoching.Run> runs;
  boolean filtered;

  /** For each run, what its file held besides samples, and then what its event table did. */
  private List<Contents> sources;

  private double delay;

  private Recordings(List<Epoching.Run> runs) {
    this.runs = List.copyOf(runs);
    sources = Collections.nCopies(runs.size(), Contents.of());
  }

  /** Reads files or results; {@code setting} names them in errors. */
  public static Recordings read(String setting, List<String> files, InputReader reader) {
    List<Path> paths = files.stream().map(reader::path).toList();
    if (paths.stream().map(Staging::resolved).distinct().count() < paths.size()) {
      throw new UsageException(setting + " names one recording twice. Give each run once.");
    }
    boolean namesDiffer = paths.stream().map(Path::getFileName).distinct().count() == paths.size();
    List<Contents> read = files.stream().map(file -> reader.read(file, Recording.class)).toList();
    return new Recordings(
            IntStream.range(0, paths.size())
                .mapToObj(
                    i ->
                        new Epoching.Run(
                            String.valueOf(namesDiffer ? paths.get(i).getFileName() : paths.get(i)),
                            read.get(i)
                                .first(Recording.class)
                                .orElseThrow(
                                    () ->
                                        InputException.in(
                                            paths.get(i),
                                            "it does not hold a continuous recording, which "
                                                + setting
                                                + " needs."))))
                .toList())
        .with(copy -> copy.sources = read)
        .reportingTo(reader);
  }

  public static Recordings of(Recording recording) {
    return new Recordings(List.of(new Epoching.Run("the recording", recording)));
  }

  public List<Epoching.Run> runs() {
    return runs;
  }

  /** Any other step on each run, such as those of {@link sulcus.signal.clean}. */
  public Recordings map(UnaryOperator<Recording> step) {
    return each(i -> step.apply(runs.get(i).recording()));
  }

  private Recordings each(IntFunction<Recording> changed) {
    return with(
        copy ->
            copy.runs =
                IntStream.range(0, runs.size())
                    .mapToObj(i -> new Epoching.Run(runs.get(i).name(), changed.apply(i)))
                    .toList());
  }

  /** A zero-phase filter, in Hz; 0 leaves an end open. */
  public Recordings bandPass(double lowHz, double highHz) {
    Band band = new Band(lowHz, highHz == 0 ? Double.POSITIVE_INFINITY : highHz);
    if (!(lowHz >= 0 && lowHz < band.highHz()) || band.equals(Band.ALL)) {
      throw new UsageException(
          "‘band’ needs a lower and a higher frequency in Hz, such as 8 and 30; 0 leaves one end"
              + " open.");
    }
    return map(run -> run.bandPassed(band, monitor)).with(copy -> copy.filtered = true);
  }

  /** Events in place of each run's own. */
  public Recordings withEvents(List<List<Event>> events) {
    requireOneEach(events.size());
    return each(i -> Sidecars.withEvents(runs.get(i).recording(), events.get(i)))
        .with(
            copy -> {
              copy.sources =
                  sources.stream()
                      .map(
                          own ->
                              new Contents(
                                  List.copyOf(own.all(SampleEvents.Origin.class)), List.of()))
                      .toList();
              copy.delay = 0;
            });
  }

  private void requireOneEach(int tables) {
    if (tables != runs.size()) {
      throw new UsageException(
          "There are "
              + Text.count(runs.size(), "recording")
              + " but "
              + Text.count(tables, "event table")
              + ". Give ‘event table’ once for each run, in the same order.");
    }
  }

  /** The same from a file for each run: a table, a find-events result or an {@code -eve.fif}. */
  public Recordings withEvents(List<String> files, InputReader reader) {
    requireOneEach(files.size());
    List<Contents> read = files.stream().map(file -> reader.read(file, EventList.class)).toList();
    reader.note("The events are now those of " + Text.list(files) + ".");
    return withEvents(
            IntStream.range(0, files.size())
                .mapToObj(
                    i ->
                        read.get(i)
                            .first(EventList.class)
                            .map(EventList::events)
                            .or(
                                () ->
                                    read.get(i)
                                        .first(SampleEvents.class)
                                        .map(events -> timed(events, i)))
                            .orElseThrow(
                                () ->
                                    InputException.in(
                                        reader.path(files.get(i)),
                                        "it does not hold events, which ‘event table’ needs.")))
                .toList())
        .with(copy -> copy.sources = read);
  }

  private List<Event> timed(SampleEvents events, int run) {
    Contents source = sources.get(run);
    if (source.first(Manifest.class).isPresent()) {
      throw InputException.in(
          events.file(),
          "it counts the samples of the original recording, which the result "
              + runs.get(run).name()
              + " no longer does. Save it as a table first, with convert and ‘reading option’ rate="
              + " and start=.");
    }
    return events.at(
        runs.get(run).recording().rateHz(),
        source.first(SampleEvents.Origin.class).map(SampleEvents.Origin::firstSample).orElse(0L));
  }

  /** Names the events by a column of their tables, such as {@code stim_type}. */
  public Recordings eventColumn(String column) {
    return each(
        i ->
            Sidecars.withEvents(
                runs.get(i).recording(),
                late(
                    sources
                        .get(i)
                        .first(EventColumns.class)
                        .orElseThrow(
                            () ->
                                new InputException(
                                    runs.get(i).name()
                                        + ": its events come from no table, which ‘event column’"
                                        + " needs. Give ‘event table’, or leave the option out."))
                        .by(column),
                    delay)));
  }

  private static List<Event> late(List<Event> events, double seconds) {
    return events.stream()
        .map(
            e ->
                e.isBad() || e.isBreak()
                    ? e
                    : new Event(e.onset() + seconds, e.duration(), e.name()))
        .toList();
  }

  /** Each event happened so many seconds after its trigger. */
  public Recordings delayed(double seconds) {
    return map(run -> run.withEvents(late(run.events(), seconds)))
        .with(copy -> copy.delay = delay + seconds);
  }

  /** Treats channels as EOG, where the files do not say so. */
  public Recordings withEog(String... names) {
    return each(
        i -> {
          Sensors sensors = runs.get(i).recording().sensors();
          List<Channel> channels = new ArrayList<>(sensors.channels());
          for (String name : names) {
            int at = new ChannelNames(sensors.names()).indexOf(name);
            if (at < 0) {
              throw new InputException(
                  runs.get(i).name()
                      + ": it has no channel "
                      + name
                      + ", which ‘EOG channel’ names. Its channels are "
                      + Text.list(sensors.names())
                      + ".");
            }
            channels.set(at, channels.get(at).withType(ChannelType.EOG));
          }
          return runs.get(i).recording().withSensors(sensors.withChannels(channels));
        });
  }

  /** The names of the events, in alphabetical order. */
  public Set<String> eventNames() {
    return runs.stream()
        .flatMap(run -> run.recording().events().stream())
        .filter(e -> !e.isBad() && !e.isBreak())
        .map(Event::name)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * Trials around these events, or around all if none is named. {@code left=T1} names a condition,
   * and a repeated name pools events.
   */
  public TrialCutting epochs(String... events) {
    Recordings all = withValues(choice().unknown(List.of(events)));
    return new TrialCutting(all, all.choice().conditions(List.of(events), monitor))
        .reportingTo(monitor);
  }

  /**
   * Trials of one length, end to end, for a recording with no events. Their condition is {@code
   * rest}.
   *
   * @param within events such as {@code T0} or {@code rest=T0}, whose durations are cut in place of
   *     the whole runs
   */
  public TrialCutting every(double seconds, String... within) {
    return every(seconds, Collections.nCopies(runs.size(), "rest"), List.of(within));
  }

  /** The same with a condition's name for each run. */
  public TrialCutting every(double seconds, List<String> names) {
    if (names.size() != runs.size()) {
      throw new UsageException(
          "There are "
              + Text.count(runs.size(), "recording")
              + " but "
              + Text.count(names.size(), "name")
              + ". Give ‘names’ one for each, in the same order.");
    }
    return every(seconds, names, List.of());
  }

  private TrialCutting every(double seconds, List<String> names, List<String> within) {
    double rate = runs.get(0).recording().rateHz();
    long length = Math.round(within("‘every’", seconds, 2 / rate, Double.MAX_VALUE) * rate);
    Map<String, Set<String>> spans =
        within.isEmpty() ? Map.of() : choice().conditions(within, monitor);
    Recordings marked =
        each(i -> RestEvents.mark(runs.get(i).recording(), length, spans, names.get(i)));
    Map<String, Set<String>> conditions = new LinkedHashMap<>();
    for (String name : spans.isEmpty() ? names : spans.keySet()) {
      if (!marked.eventNames().contains(RestEvents.nameOf(name))) {
        throw new InputException(
            "‘every’ is "
                + Text.number(seconds)
                + " s, but no "
                + (spans.isEmpty() ? "recording" : "event")
                + " of "
                + name
                + " lasts so long. Give a shorter time, in seconds.");
      }
      conditions.put(name, Set.of(RestEvents.nameOf(name)));
    }
    return new TrialCutting(marked, conditions).window(0, (length - 1) / rate).reportingTo(monitor);
  }

  private EventChoice choice() {
    return new EventChoice(
        eventNames(),
        runs.stream().map(Epoching.Run::name).toList(),
        sources.stream().flatMap(own -> own.all(EventColumns.class).stream()).toList());
  }

  /** BIDS keeps triggers' codes in the column {@code value}, beside the names. */
  private Recordings withValues(Set<String> wanted) {
    return wanted.isEmpty()
        ? this
        : each(
            i ->
                runs.get(i)
                    .recording()
                    .withEvents(
                        Stream.concat(
                                runs.get(i).recording().events().stream(),
                                late(
                                        sources
                                            .get(i)
                                            .first(EventColumns.class)
                                            .filter(table -> table.has("value"))
                                            .map(table -> table.by("value"))
                                            .orElse(List.of()),
                                        delay)
                                    .stream()
                                    .filter(event -> wanted.contains(event.name())))
                            .toList()));
  }
}
