package sulcus.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.signal.Samples;

/**
 * A table of samples, whichever way round it was saved.
 *
 * @param titles a name and a unit for each numeric series
 * @param labels the text in the columns that name trials and events, by sample, where it is not
 *     empty
 */
record SeriesTable(
    List<Table.Column> titles, Samples values, Map<String, TreeMap<Integer, String>> labels) {
  static final Set<String> TRIAL_KEYS = Set.of("trial", "epoch", "trial_number");
  static final String CONDITION_KEY = "condition";
  private static final Set<String> EVENT_KEYS =
      Set.of("event", "events", "annotation", "marker", "markers");

  /** With no names, the longer side is time only if it is this many times the other. */
  private static final int CLEARLY_LONGER = 10;

  static SeriesTable read(Table table, Reading reading) {
    Optional<String> layout = reading.choice("layout", "rows", "columns");
    boolean named =
        table.width() > 1
            && !table.isNumeric(0)
            && !isLabel(table, 0)
            && IntStream.range(1, table.width()).allMatch(table::isNumeric);
    boolean inRows =
        layout
            .map("rows"::equals)
            .orElseGet(
                () ->
                    named
                        || (table.columns().isEmpty() && longerThanTall(table, reading.monitor())));
    return inRows
        ? fromRows(table, named, reading.monitor())
        : fromColumns(table, reading.monitor());
  }

  private static boolean isLabel(Table table, int column) {
    String key = column < table.columns().size() ? table.columns().get(column).key() : "";
    return TRIAL_KEYS.contains(key)
        || key.equals(CONDITION_KEY)
        || key.equals("trial_type")
        || EVENT_KEYS.contains(key);
  }

  private static boolean longerThanTall(Table table, Monitor monitor) {
    AtomicInteger rows = new AtomicInteger();
    table.forEachRow(row -> rows.incrementAndGet());
    boolean wide = table.width() > rows.get();
    if (Math.max(rows.get(), table.width())
        < CLEARLY_LONGER * Math.min(rows.get(), table.width())) {
      throw InputException.in(
          table.path(),
          "it has "
              + Text.count(rows.get(), "row")
              + " and "
              + Text.count(table.width(), "column")
              + " but no names, so either may be the channels. Say which with ‘reading option’"
              + " layout=rows or layout=columns.");
    }
    monitor.note(
        table.path()
            + " has no names; its "
            + (wide ? rows.get() + " rows" : table.width() + " columns")
            + " are taken as the channels, being far fewer.");
    return wide;
  }

  private static SeriesTable fromRows(Table table, boolean named, Monitor monitor) {
    SampleGrid grid = new SampleGrid();
    List<Table.Column> titles = new ArrayList<>();
    int width = table.width();
    table.forEachRow(
        row -> {
          monitor.step("Reading " + table.path().getFileName(), titles.size(), titles.size() + 64L);
          requireWhole(row, width);
          Limit.CHANNELS.require(titles.size());
          // Samples' times may stand above them, with or without a title in the corner.
          boolean times =
              named
                  && titles.isEmpty()
                  && (row.text(0).isEmpty()
                      || Arrays.asList(ElectrodeTable.NAME_KEYS).contains(Text.lower(row.text(0))));
          titles.add(
              Table.Column.of(
                  times ? "time" : named ? row.text(0) : MontageBuilder.unnamed(titles.size())));
          for (int c = named ? 1 : 0; c < width; c++) {
            grid.add(row.numberOrNaN(c));
          }
        });
    return new SeriesTable(titles, series(table, grid, titles, true), Map.of());
  }

  private static SeriesTable fromColumns(Table table, Monitor monitor) {
    // One column may hold the times.
    Limit.CHANNELS.require(table.width() - 1L);
    boolean bare = table.columns().isEmpty();
    // A first column without a title only counts the rows.
    int[] numeric =
        IntStream.range(0, table.width())
            .filter(
                c ->
                    bare
                        || (!isLabel(table, c)
                            && table.isNumeric(c)
                            && !table.columns().get(c).name().isEmpty()))
            .toArray();
    int[] text = IntStream.range(0, table.width()).filter(c -> isLabel(table, c)).toArray();
    List<String> unused =
        IntStream.range(0, table.columns().size())
            .filter(c -> !table.isNumeric(c) && !isLabel(table, c))
            .mapToObj(c -> table.columns().get(c).name())
            .toList();
    if (!unused.isEmpty()) {
      monitor.warn(
          table.path()
              + ": left out the columns "
              + Text.list(unused)
              + ", which do not hold numbers.");
    }
    Map<String, TreeMap<Integer, String>> labels = new HashMap<>();
    SampleGrid grid = new SampleGrid();
    AtomicInteger sample = new AtomicInteger();
    int needed = Arrays.stream(numeric).max().orElse(-1) + 1;
    table.forEachRow(
        row -> {
          int at = sample.getAndIncrement();
          if (at % 4096 == 0) {
            monitor.step("Reading " + table.path().getFileName(), at, at + 100_000L);
          }
          requireWhole(row, needed);
          if (bare && row.size() > needed && !row.isMissing(needed)) {
            throw row.fault("there are more cells than in the rows before it. Correct that line.");
          }
          for (int c : numeric) {
            grid.add(row.numberOrNaN(c));
          }
          for (int c : text) {
            String key = table.columns().get(c).key();
            TreeMap<Integer, String> own =
                labels.computeIfAbsent(
                    TRIAL_KEYS.contains(key)
                        ? "trial"
                        : EVENT_KEYS.contains(key) ? "event" : CONDITION_KEY,
                    k -> new TreeMap<>());
            String value =
                row.isMissing(c) || (EVENT_KEYS.contains(key) && row.text(c).matches("0([.,]0*)?"))
                    ? ""
                    : row.text(c);
            if (own.isEmpty() || !own.lastEntry().getValue().equals(value)) {
              own.put(at, value);
            }
          }
        });
    List<Table.Column> titles =
        Arrays.stream(numeric)
            .mapToObj(
                c -> bare ? Table.Column.of(MontageBuilder.unnamed(c)) : table.columns().get(c))
            .toList();
    return new SeriesTable(titles, series(table, grid, titles, false), labels);
  }

  private static void requireWhole(Table.Row row, int cells) {
    if (row.size() < cells) {
      throw row.fault(
          "there are "
              + Text.count(row.size(), "cell")
              + " in place of "
              + cells
              + ". Complete or remove that line.");
    }
  }

  private static Samples series(
      Table table, SampleGrid grid, List<Table.Column> titles, boolean inRows) {
    Samples series = grid.series(Math.max(1, titles.size()), inRows);
    if (series.length() == 0) {
      throw InputException.in(
          table.path(), "it holds no samples. Give it a row of numbers for each time.");
    }
    return series;
  }

  /** The samples at which a label column takes a new value, with that value. */
  TreeMap<Integer, String> changes(String key) {
    return labels.getOrDefault(key, new TreeMap<>());
  }
}
