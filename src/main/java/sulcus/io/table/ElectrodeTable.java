package sulcus.io.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.positions.SignedAngles;
import sulcus.signal.Montage;

/** Electrode positions as a table with the columns {@code name x y z}. */
public final class ElectrodeTable {
  static final String[] NAME_KEYS = {
    "name",
    "label",
    "labels",
    "electrode",
    "channel",
    "electrode_name",
    "channel_name",
    "ch_name",
    "site"
  };

  private ElectrodeTable() {}

  /** Whether a table looks like positions rather than samples or events. */
  static boolean fits(Table table) {
    return hasAngles(table) || hasCoordinates(table);
  }

  /** BioSemi and EasyCap give their caps as BESA's two angles. */
  private static boolean hasAngles(Table table) {
    return table.find("x") < 0 && table.find("theta") >= 0 && table.find("phi") >= 0;
  }

  private static boolean hasCoordinates(Table table) {
    return table.columns().isEmpty()
        ? coordinates(table).length == 3
        : table.find("x") >= 0
            && table.find("y") >= 0
            && table.find("z") >= 0
            && table.find("time") < 0;
  }

  /** Without a header: the three columns of numbers, after any column that only counts the rows. */
  private static int[] coordinates(Table table) {
    int[] numeric = IntStream.range(0, table.width()).filter(table::isNumeric).toArray();
    return table.width() > 5
        ? new int[0]
        : numeric.length == 4
                && table.rows().stream().allMatch(row -> row.text(numeric[0]).matches("\\d+"))
            ? Arrays.copyOfRange(numeric, 1, 4)
            : numeric;
  }

  /** Positions in mm, in the file's own axes. */
  public static Montage read(Table table, Monitor monitor) {
    return read(table, Reading.anything(monitor));
  }

  /** The same, with the user's word on their unit. */
  public static Montage read(Table table, Reading reading) {
    if (hasAngles(table)) {
      MontageBuilder cap = new MontageBuilder(table.path(), reading);
      table.forEachRow(
          row ->
              cap.add(
                  row.text(table.require(NAME_KEYS)),
                  new SignedAngles(
                          row.numberOrNaN(table.find("theta")), row.numberOrNaN(table.find("phi")))
                      .direction()));
      return cap.buildUpright("");
    }
    boolean bare = table.columns().isEmpty() && fits(table);
    int[] axes =
        bare
            ? coordinates(table)
            : new int[] {table.require("x"), table.require("y"), table.require("z")};
    int found = bare ? -1 : table.find(NAME_KEYS);
    int name =
        found >= 0
            ? found
            : IntStream.range(0, table.width())
                .filter(
                    c -> !table.isNumeric(c) && Arrays.stream(axes).noneMatch(axis -> axis == c))
                .findFirst()
                .orElse(-1);
    Set<String> units =
        Arrays.stream(axes)
            .mapToObj(table::unit)
            .map(Text::lower)
            .filter(unit -> !unit.isEmpty())
            .collect(Collectors.toSet());
    if (units.size() > 1) {
      throw InputException.in(
          table.path(), "its columns x, y and z have different units. Give them one.");
    }
    MontageBuilder builder = new MontageBuilder(table.path(), reading);
    List<Table.Row> rows = table.rows();
    for (int i = 0; i < rows.size(); i++) {
      Table.Row row = rows.get(i);
      builder.add(
          name < 0 || row.text(name).isEmpty() ? MontageBuilder.unnamed(i) : row.text(name),
          Vec3.of(Arrays.stream(axes).mapToDouble(row::numberOrNaN).toArray(), 0));
    }
    return builder.build(units.stream().findFirst().orElse(""), Frame.UNKNOWN);
  }

  /** Writes {@code name x y z} in mm, with the fiducials as rows LPA, Nasion and RPA. */
  public static void write(Path file, Montage montage) {
    try (TableWriter writer = new TableWriter(file, List.of("name", "x", "y", "z"))) {
      BiConsumer<String, Vec3> row = (name, p) -> writer.row(List.of(name, p.x(), p.y(), p.z()));
      for (int i = 0; i < montage.size(); i++) {
        row.accept(montage.names().get(i), montage.positions().get(i));
      }
      montage
          .landmarks()
          .ifPresent(
              marks -> {
                row.accept("LPA", marks.leftEar());
                row.accept("Nasion", marks.nasion());
                row.accept("RPA", marks.rightEar());
              });
    }
  }
}
