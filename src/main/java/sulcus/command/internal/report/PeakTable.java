package sulcus.command.internal.report;

import java.nio.file.Path;
import java.util.List;
import sulcus.command.internal.group.Tested;
import sulcus.core.Text;
import sulcus.io.result.Manifest;
import sulcus.io.table.Table;
import sulcus.render.Page;

/** A group's significant clusters in a report: a table of their peaks, and each one's people. */
final class PeakTable {
  private static final List<List<String>> COLUMNS =
      List.of(
          List.of("region", "Peak in"),
          List.of("mni_x", "MNI x"),
          List.of("mni_y", "y"),
          List.of("mni_z", "z"),
          List.of("peak_frequency", "Hz"),
          List.of("peak_time", "Time (s)"),
          List.of("area_mm2", "Area (mm²)"),
          List.of("volume_mm3", "Volume (mm³)"),
          List.of("peak_t", "t"),
          List.of("peak_f", "F"),
          List.of("cohen_d", "Cohen's d"),
          List.of("partial_eta2", "Partial η²"),
          List.of("p", "Corrected p"),
          List.of("strongest_in", "Greatest effect in"));

  private PeakTable() {}

  static void add(Page page, Path folder, Manifest made) {
    if (!made.files().contains(Tested.CLUSTERS)) {
      return;
    }
    Table table = Table.read(folder.resolve(Tested.CLUSTERS));
    double alpha = Text.parse(made.option("alpha")).orElse(1);
    List<Table.Row> rows =
        table.rows().stream().filter(row -> row.number(table.require("p")) <= alpha).toList();
    if (rows.isEmpty()) {
      return;
    }
    List<List<String>> shown =
        COLUMNS.stream()
            .filter(
                column ->
                    table.find(column.get(0)) >= 0
                        && !rows.stream().allMatch(row -> row.isMissing(table.find(column.get(0)))))
            .toList();
    page.heading("Findings");
    page.grid(
        shown.stream().map(column -> column.get(1)).toList(),
        rows.stream()
            .map(
                row ->
                    shown.stream()
                        .map(
                            column ->
                                new Page.Cell(
                                    text(column.get(0), row.text(table.find(column.get(0)))), ""))
                        .toList())
            .toList());
    page.remark(
        "The peaks were chosen for being high, so their effect sizes are too. A cluster's p says"
            + " that there is an effect, but not where it ends.");
  }

  private static String text(String column, String cell) {
    return Text.parse(cell).stream()
        .mapToObj(
            value ->
                column.matches("mni_.|.*_mm\\d")
                    ? Long.toString(Math.round(value))
                    : Text.number(value, column.startsWith("peak_") ? 3 : 2))
        .findFirst()
        .orElse(cell);
  }
}
