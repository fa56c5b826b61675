package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.fif.FifWriter;
import sulcus.io.table.ElectrodeTable;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;

/** Writes positions, in mm, in the format that a file's ending names. */
public final class PositionFiles {
  private static final Map<String, BiConsumer<Path, Montage>> WRITERS =
      new TreeMap<>(
          Map.of(
              ".tsv",
              ElectrodeTable::write,
              ".csv",
              ElectrodeTable::write,
              ".fif",
              (file, montage) -> FifWriter.write(file, montage),
              ".elc",
              (file, montage) -> save(file, Asa.lines(montage)),
              ".sfp",
              (file, montage) -> save(file, Besa.lines(montage)),
              ".hpts",
              (file, montage) -> save(file, HeadPoints.lines(montage)),
              ".locs",
              (file, montage) -> save(file, Eeglab.polarLines(montage)),
              ".ced",
              (file, montage) -> save(file, Eeglab.tableLines(montage)),
              ".bvct",
              (file, montage) -> save(file, CapTrak.lines(montage))));

  private PositionFiles() {}

  /** The endings that can be written, in lower case, with the dot. */
  public static List<String> extensions() {
    return List.copyOf(WRITERS.keySet());
  }

  /** A format that defines its axes gets the montage in the head frame. */
  public static void write(Path file, Montage given, Monitor monitor) {
    String name = Text.lower(file.toString());
    Montage montage =
        Stream.of(".fif", ".locs", ".ced", ".bvct").anyMatch(name::endsWith)
            ? MontageAlignment.toHead(given, "‘input’", monitor)
            : given;
    if (montage.size() == 0 && !name.endsWith(".fif") && !name.endsWith(".hpts")) {
      throw new InputException(
          "The input has no electrode positions. To keep its other points, end ‘output’ in .hpts or"
              + " .fif.");
    }
    WRITERS.entrySet().stream()
        .filter(entry -> name.endsWith(entry.getKey()))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    "For positions, ‘output’ must end in one of "
                        + String.join(" ", extensions())
                        + "."))
        .getValue()
        .accept(file, montage);
  }

  private static void save(Path file, List<String> lines) {
    try {
      Files.writeString(file, String.join("\n", lines) + "\n");
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
