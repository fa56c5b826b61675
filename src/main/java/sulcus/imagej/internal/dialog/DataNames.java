package sulcus.imagej.internal.dialog;

import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sulcus.analysis.Recordings;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.internal.RecordingFolder;
import sulcus.io.result.InputReader;
import sulcus.io.result.Manifest;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/**
 * What can be chosen in a command's data.
 *
 * @param events how often each occurs in all runs
 * @param conditions the trials of each
 */
record DataNames(
    boolean continuous,
    Map<String, Integer> events,
    Map<String, Integer> conditions,
    List<String> channels) {
  static final DataNames NONE = new DataNames(false, Map.of(), Map.of(), List.of());

  /** The options on which the names depend. */
  static final List<String> KEYS = List.of("data", "read", "event_table", "event_column");

  /** Reads what those options name, as they were typed. */
  static DataNames read(Map<String, String> typed, Monitor monitor) {
    List<String> files = paths(typed.getOrDefault("data", ""));
    if (files.isEmpty()) {
      return NONE;
    }
    InputReader reader =
        InputReader.of(Reading.parseOptions(typed.getOrDefault("read", "")), monitor);
    Contents first = reader.read(files.get(0), Recording.class);
    List<String> channels = first.sensors().map(Sensors::names).orElse(List.of());
    Map<String, Integer> conditions = new LinkedHashMap<>();
    first
        .all(Evoked.class)
        .forEach(average -> conditions.put(average.condition(), average.trials()));
    if (conditions.isEmpty()) {
      first.all(Epochs.class).stream()
          .flatMap(epochs -> epochs.trials().stream())
          .forEach(trial -> conditions.merge(trial.condition(), 1, Integer::sum));
    }
    if (!conditions.isEmpty() || first.first(Recording.class).isEmpty()) {
      return new DataNames(false, Map.of(), conditions, channels);
    }
    List<String> tables = paths(typed.getOrDefault("event_table", ""));
    String column = typed.getOrDefault("event_column", "");
    Recordings runs = Recordings.read("‘data’", files, reader);
    runs = tables.isEmpty() ? runs : runs.withEvents(tables, reader);
    runs = column.isBlank() ? runs : runs.eventColumn(column);
    Map<String, Integer> events = new TreeMap<>();
    runs.runs().stream()
        .flatMap(run -> run.recording().events().stream())
        .filter(event -> !event.isBad() && !event.isBreak())
        .forEach(event -> events.merge(event.name(), 1, Integer::sum));
    return new DataNames(true, events, Map.of(), channels);
  }

  /** A half-typed path may be any folder, which is not searched for images. */
  private static List<String> paths(String text) {
    return Text.split(text, ";").stream()
        .map(
            name ->
                Offer.path(name)
                    .filter(
                        path ->
                            Files.isRegularFile(path)
                                || Manifest.existsIn(path)
                                || RecordingFolder.is(path))
                    .orElseThrow(
                        () -> new InputException("There is no file or result " + name + "."))
                    .toString())
        .toList();
  }

  /** One line on the data. */
  String summary() {
    if (channels.isEmpty()) {
      return "";
    }
    Map<String, Integer> counts = continuous ? events : conditions;
    return Text.count(channels.size(), "channel")
        + ", "
        + Text.count(
            counts.values().stream().mapToInt(Integer::intValue).sum(),
            continuous ? "event" : "trial")
        + (continuous ? "" : " in " + Text.count(conditions.size(), "condition"));
  }
}
