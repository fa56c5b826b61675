package sulcus.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Stimulus;
import sulcus.io.Reading;
import sulcus.signal.Event;

/**
 * The events of BOLD runs: a table with a header, as in BIDS, or one without. The columns of the
 * latter are named with the reading option {@code columns}, unless it has one of two known layouts,
 * and then the user is told how it was read.
 */
public final class StimulusTable {
  static final String KEY = "columns";

  private static final List<String> ROLES =
      List.of("onset", "duration", "condition", "amplitude", "run", "skip");
  private static final List<String> THREE_COLUMNS = List.of("onset", "duration", "amplitude");
  private static final List<String> PARADIGM =
      List.of("run", "condition", "onset", "duration", "amplitude");

  private StimulusTable() {}

  /** The stimuli of each run that the table tells apart, in the order of the runs' numbers. */
  public static List<List<Stimulus>> read(Table table, Reading reading) {
    if (!table.columns().isEmpty() && (reading.option(KEY).isEmpty() || EventTable.fits(table))) {
      List<Event> events = EventTable.read(table, reading.monitor());
      int modulation = table.find("modulation");
      int onset = table.require(EventTable.ONSET_KEYS);
      double[] amplitudes =
          table.rows().stream()
              .filter(row -> !row.isMissing(onset))
              .mapToDouble(row -> modulation < 0 ? 1 : row.number(modulation))
              .toArray();
      return List.of(
          IntStream.range(0, events.size())
              .mapToObj(
                  e ->
                      new Stimulus(
                          events.get(e).name(),
                          events.get(e).onset(),
                          events.get(e).duration(),
                          amplitudes[e]))
              .toList());
    }
    List<String> roles =
        reading
            .option(KEY)
            .map(text -> given(table, text))
            .orElseGet(() -> known(table, reading.monitor()));
    String name = nameOf(table.path());
    Map<Double, List<Stimulus>> runs = new TreeMap<>();
    table.forEachRow(
        row -> {
          ToDoubleBiFunction<String, Double> cell =
              (role, otherwise) ->
                  roles.contains(role) ? row.number(roles.indexOf(role)) : otherwise;
          if (cell.applyAsDouble("duration", 0.0) < 0) {
            throw row.fault("the duration is negative. Correct that cell.");
          }
          Stimulus stimulus =
              new Stimulus(
                  roles.contains("condition") ? row.text(roles.indexOf("condition")) : name,
                  cell.applyAsDouble("onset", 0.0),
                  cell.applyAsDouble("duration", 0.0),
                  cell.applyAsDouble("amplitude", 1.0));
          List<Stimulus> run =
              runs.computeIfAbsent(cell.applyAsDouble("run", 0.0), number -> new ArrayList<>());
          // FSL marks a condition that a run lacks with a row of zeros.
          if (stimulus.amplitude() != 0) {
            run.add(stimulus);
          }
        });
    return List.copyOf(runs.values());
  }

  /**
   * The file's name without its ending or the number of a run, so that all runs name a condition
   * alike.
   */
  private static String nameOf(Path file) {
    String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    String bare = stem.replaceFirst("(?i)^run[-_]?\\d+[-_.]?|[-_.]run[-_]?\\d+", "");
    return bare.isEmpty() ? stem : bare;
  }

  private static List<String> given(Table table, String text) {
    List<String> roles = Text.split(Text.lower(text), "[:,\\s]+");
    if (!ROLES.containsAll(roles)
        || !roles.contains("onset")
        || roles.stream()
            .anyMatch(role -> !role.equals("skip") && Collections.frequency(roles, role) > 1)) {
      throw new UsageException(
          "‘reading option’ columns is \""
              + text
              + "\", but must name each column as one of "
              + Text.list(ROLES)
              + ", with one onset, as in columns=condition:onset:duration.");
    }
    if (roles.size() != table.width()) {
      throw InputException.in(
          table.path(),
          "it has "
              + Text.count(table.width(), "column")
              + ", but ‘reading option’ columns names "
              + roles.size()
              + ". Name each, with skip for one that is not needed.");
    }
    return roles;
  }

  private static List<String> known(Table table, Monitor monitor) {
    String kinds =
        IntStream.range(0, table.width())
            .mapToObj(c -> table.isNumeric(c) ? "n" : "t")
            .collect(Collectors.joining());
    List<Table.Row> rows = table.rows();
    IntToLongFunction distinct = c -> rows.stream().map(row -> row.number(c)).distinct().count();
    // A third column that varies may as well hold the conditions' codes.
    if (kinds.equals("nnn")
        && distinct.applyAsLong(2) == 1
        && distinct.applyAsLong(0) == rows.size()) {
      monitor.note(
          table.path().getFileName()
              + " is read as FSL's onset, duration and amplitude of the condition "
              + nameOf(table.path())
              + ".");
      return THREE_COLUMNS;
    }
    if (kinds.matches("ntnnn?")
        && rows.stream().allMatch(row -> row.text(0).matches("\\d{1,2}"))
        && distinct.applyAsLong(2) > Math.max(distinct.applyAsLong(0), distinct.applyAsLong(3))) {
      List<String> roles = PARADIGM.subList(0, table.width());
      monitor.warn(
          table.path().getFileName()
              + " has no header, and is read as "
              + Text.list(roles)
              + ", in seconds. Confirm or change that with ‘reading option’ columns="
              + String.join(":", roles)
              + ".");
      return roles;
    }
    throw InputException.in(
        table.path(),
        "it has no header, so its columns are unknown. Name its "
            + table.width()
            + " in order, from "
            + Text.list(ROLES)
            + ", as in ‘reading option’ columns=onset:duration:condition.");
  }
}
