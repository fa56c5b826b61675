package sulcus.io.internal;

import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.table.EventTable;
import sulcus.io.table.Table;
import sulcus.signal.Event;

/** The table that some events came from, whose other columns may name them too. */
public record EventColumns(Table table) {
  /** The events as one column names them; a row without a value there is left out. */
  public List<Event> by(String column) {
    int at = table.find(new Table.Column(column.strip(), "").key());
    if (at < 0) {
      throw InputException.in(
          table.path(),
          "it has no column \""
              + column
              + "\", which ‘event column’ names. Its columns are "
              + Text.list(table.columns().stream().map(Table.Column::name).toList())
              + ".");
    }
    int onset = table.require("onset", "onsets", "onset_time", "latency", "time");
    List<Table.Row> rows = table.rows().stream().filter(row -> !row.isMissing(onset)).toList();
    List<Event> usual = EventTable.read(table, Monitor.SILENT);
    return IntStream.range(0, rows.size())
        .mapToObj(
            i -> {
              Event event = usual.get(i);
              // A spreadsheet, or a column with gaps, turns the code 11 into 11.0.
              return event.isBad() || event.isBreak()
                  ? event
                  : new Event(
                      event.onset(),
                      event.duration(),
                      rows.get(i).text(at).replaceFirst("^(\\d+)\\.0+$", "$1"));
            })
        .filter(event -> !event.name().isEmpty() && !event.name().equalsIgnoreCase("n/a"))
        .toList();
  }

  public boolean has(String column) {
    return table.find(column) >= 0;
  }

  /** The columns in which a name stands. */
  public List<String> holding(String name) {
    List<Table.Row> rows = table.rows();
    return IntStream.range(0, table.columns().size())
        .filter(
            c ->
                !table.columns().get(c).key().matches("onset|duration|sample")
                    && rows.stream().anyMatch(row -> row.text(c).equalsIgnoreCase(name)))
        .mapToObj(c -> table.columns().get(c).name())
        .toList();
  }
}
