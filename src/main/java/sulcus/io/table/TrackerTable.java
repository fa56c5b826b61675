package sulcus.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.decode.Track;

/**
 * A motion tracker's table: {@code time}, a column per coordinate, and perhaps one of trials.
 *
 * @param trials each trial's tracks by its name; one entry with the name "" if there are no trials
 */
public record TrackerTable(Map<String, List<Track>> trials) {
  private static final String[] TIME_KEYS = {"time", "times", "t", "timestamp"};
  private static final String[] TRIAL_KEYS = {"trial", "epoch", "trial_number"};

  /** The names of the columns that hold coordinates. */
  public static List<String> coordinates(Table table) {
    int time = table.require(TIME_KEYS);
    int trial = table.find(TRIAL_KEYS);
    return IntStream.range(0, table.width())
        .filter(c -> c != time && c != trial && table.isNumeric(c))
        .mapToObj(c -> table.columns().get(c).name())
        .filter(name -> !name.isEmpty())
        .toList();
  }

  public static TrackerTable read(Table table, List<String> names) {
    int time = table.require(TIME_KEYS);
    int trial = table.find(TRIAL_KEYS);
    int[] columns =
        names.stream().mapToInt(name -> table.require(new Table.Column(name, "").key())).toArray();
    String unit = Text.lower(table.unit(time));
    if (!unit.matches("|m?s(ec)?|seconds")) {
      throw InputException.in(
          table.path(), "its times are in \"" + unit + "\". Give them in s or ms.");
    }
    double factor = unit.startsWith("ms") ? 1e-3 : 1;
    Map<String, List<double[]>> rows = new LinkedHashMap<>();
    table.forEachRow(
        row -> {
          List<double[]> own =
              rows.computeIfAbsent(trial < 0 ? "" : row.text(trial), name -> new ArrayList<>());
          double at = row.number(time) * factor;
          if (!own.isEmpty()) {
            double step = at - own.get(own.size() - 1)[0];
            if (step <= 0) {
              throw row.fault(
                  "the time does not advance. Sort the rows, or tell trials apart with a trial"
                      + " column.");
            }
            if (own.size() == 1 && unit.isEmpty() && step >= 1) {
              throw row.fault(
                  "the time advances by "
                      + Text.number(step)
                      + ", which may be ms or frames. Call the column \"time (ms)\" or \"time"
                      + " (s)\".");
            }
          }
          own.add(
              DoubleStream.concat(
                      DoubleStream.of(at), Arrays.stream(columns).mapToDouble(row::numberOrNaN))
                  .toArray());
        });
    Map<String, List<Track>> trials = new LinkedHashMap<>();
    rows.forEach(
        (name, own) ->
            trials.put(
                name,
                IntStream.rangeClosed(1, columns.length)
                    .mapToObj(
                        k ->
                            new Track(
                                own.stream().mapToDouble(row -> row[0]).toArray(),
                                own.stream().mapToDouble(row -> row[k]).toArray()))
                    .toList()));
    return new TrackerTable(trials);
  }

  public boolean hasTrials() {
    return !trials.containsKey("");
  }
}
