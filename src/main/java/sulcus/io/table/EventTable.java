package sulcus.io.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.Event;

/** Events as a table, in the manner of BIDS: {@code onset duration trial_type}, in seconds. */
public final class EventTable {
  static final String[] ONSET_KEYS = {"onset", "onsets", "onset_time", "latency", "time"};
  private static final String[] NAME_KEYS = {
    "trial_type",
    "condition",
    "name",
    "label",
    "event",
    "event_type",
    "description",
    "type",
    "value",
    "code"
  };
  private static final Map<String, Double> SECONDS =
      Map.of("", 1.0, "s", 1.0, "sec", 1.0, "seconds", 1.0, "ms", 1e-3, "msec", 1e-3);

  private EventTable() {}

  static boolean fits(Table table) {
    return table.find("onset", "onsets", "onset_time", "latency") >= 0;
  }

  /** The events; a row without an onset is left out, and one without a name is called "event". */
  public static List<Event> read(Table table, Monitor monitor) {
    int onset = table.require(ONSET_KEYS);
    int duration = table.find("duration", "durations");
    int[] names =
        Arrays.stream(NAME_KEYS).mapToInt(table::find).filter(column -> column >= 0).toArray();
    double onsetUnit = seconds(table, onset);
    double durationUnit = duration < 0 ? 0 : seconds(table, duration);
    List<Table.Row> rows = table.rows();
    List<Event> events =
        rows.stream()
            .filter(row -> !row.isMissing(onset))
            .map(
                row -> {
                  double length =
                      duration < 0 || row.isMissing(duration)
                          ? 0
                          : row.number(duration) * durationUnit;
                  if (length < 0) {
                    throw row.fault("the duration is negative. Correct that cell.");
                  }
                  // "None" and "NA" are names that conditions really have.
                  String name =
                      Arrays.stream(names)
                          .mapToObj(row::text)
                          .filter(text -> !text.isEmpty() && !text.equalsIgnoreCase("n/a"))
                          .findFirst()
                          .orElse("event");
                  return new Event(row.number(onset) * onsetUnit, length, name);
                })
            .toList();
    if (events.size() < rows.size()) {
      monitor.warn(
          table.path()
              + ": left out "
              + Text.count(rows.size() - events.size(), "row")
              + " without an onset.");
    }
    return events;
  }

  /** What a column's times are multiplied by to give seconds. */
  static double seconds(Table table, int column) {
    return Optional.ofNullable(SECONDS.get(Text.lower(table.unit(column))))
        .orElseThrow(
            () ->
                InputException.in(
                    table.path(),
                    "the column "
                        + table.columns().get(column).name()
                        + " is in \""
                        + table.unit(column)
                        + "\". Give times in s or ms."));
  }

  public static void write(Path file, List<Event> events) {
    TableWriter.write(
        file,
        List.of("onset", "duration", "trial_type"),
        events,
        event -> List.of(event.onset(), event.duration(), event.name()));
  }
}
