package sulcus.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.result.InputReader;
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

  private Recordings(List<Epoching.Run> runs) {
    this.runs = List.copyOf(runs);
  }

  /** Reads files or results; {@code setting} names them in errors. */
  public static Recordings read(String setting, List<String> files, InputReader reader) {
    List<Path> paths = files.stream().map(reader::path).toList();
    if (paths.stream().map(Staging::resolved).distinct().count() < paths.size()) {
      throw new UsageException(setting + " names one recording twice. Give each run once.");
    }
    boolean namesDiffer = paths.stream().map(Path::getFileName).distinct().count() == paths.size();
    return new Recordings(
            IntStream.range(0, paths.size())
                .mapToObj(
                    i ->
                        new Epoching.Run(
                            String.valueOf(namesDiffer ? paths.get(i).getFileName() : paths.get(i)),
                            reader.require(
                                setting, files.get(i), Recording.class, "a continuous recording")))
                .toList())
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
    if (events.size() != runs.size()) {
      throw new UsageException(
          "There are "
              + Text.count(runs.size(), "recording")
              + " but "
              + Text.count(events.size(), "event table")
              + ". Give ‘event table’ once for each run, in the same order.");
    }
    return each(i -> Sidecars.withEvents(runs.get(i).recording(), events.get(i)));
  }

  /** Each event happened so many seconds after its trigger. */
  public Recordings delayed(double seconds) {
    return map(
        run ->
            run.withEvents(
                run.events().stream()
                    .map(
                        e ->
                            e.isBad() || e.isBreak()
                                ? e
                                : new Event(e.onset() + seconds, e.duration(), e.name()))
                    .toList()));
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
    return new TrialCutting(this, conditions(List.of(events))).reportingTo(monitor);
  }

  /** Each condition, as it was typed, with its events' names as the recordings spell them. */
  private Map<String, Set<String>> conditions(List<String> items) {
    Set<String> known = eventNames();
    String files = Text.list(runs.stream().map(Epoching.Run::name).toList());
    if (known.isEmpty()) {
      throw new InputException(
          "There is no event in "
              + files
              + " for ‘events’ to pick. Give ‘event table’, such as the one that find-events"
              + " writes.");
    }
    Map<String, Set<String>> conditions = new LinkedHashMap<>();
    for (String item : items.isEmpty() ? known : items) {
      int equals = matches(item, known).isEmpty() ? item.indexOf('=') : -1;
      String event = item.substring(equals + 1).strip();
      Set<String> found = matches(event, known);
      if (found.isEmpty()) {
        throw new InputException(
            "‘events’ names \""
                + event
                + "\", which does not occur in "
                + files
                + ". The events are "
                + Text.list(known)
                + ".");
      }
      conditions
          .computeIfAbsent(
              equals > 0 ? item.substring(0, equals).strip() : event, name -> new LinkedHashSet<>())
          .addAll(found);
    }
    return conditions;
  }

  /**
   * The name itself; failing that, those that differ in case or spaces, or have a type before a
   * slash.
   */
  private static Set<String> matches(String name, Set<String> known) {
    UnaryOperator<String> loose = text -> Text.lower(text).replaceAll("\\s", "");
    return known.contains(name)
        ? Set.of(name)
        : known.stream()
            .filter(
                other ->
                    loose.apply(other).equals(loose.apply(name))
                        || loose.apply(other).endsWith("/" + loose.apply(name)))
            .collect(Collectors.toCollection(TreeSet::new));
  }
}
