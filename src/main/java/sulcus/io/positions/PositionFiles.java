package sulcus.io.positions;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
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
              (file, montage) -> FifWriter.write(file, inHead(file, montage)),
              ".elc",
              (file, montage) -> save(file, Asa.lines(montage)),
              ".sfp",
              (file, montage) -> save(file, Besa.lines(montage)),
              ".hpts",
              (file, montage) -> save(file, HeadPoints.lines(montage)),
              ".locs",
              (file, montage) -> save(file, Eeglab.polarLines(inHead(file, montage))),
              ".ced",
              (file, montage) -> save(file, Eeglab.tableLines(inHead(file, montage))),
              ".bvct",
              (file, montage) -> save(file, CapTrak.lines(inHead(file, montage)))));

  private PositionFiles() {}

  /** The endings that can be written, in lower case, with the dot. */
  public static List<String> extensions() {
    return List.copyOf(WRITERS.keySet());
  }

  /**
   * A format that defines its axes gets the montage in the head frame. A caller that wants to hear
   * how that was found calls {@link MontageAlignment#toHead} first.
   */
  public static void write(Path file, Montage montage) {
    String name = Text.lower(file.toString());
    if (montage.size() == 0 && !name.endsWith(".fif") && !name.endsWith(".hpts")) {
      throw new InputException(
          "The input has no electrode positions. To keep its other points, end --output in .hpts or"
              + " .fif.");
    }
    WRITERS.entrySet().stream()
        .filter(entry -> name.endsWith(entry.getKey()))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    "For positions, --output must end in one of "
                        + String.join(" ", extensions())
                        + "."))
        .getValue()
        .accept(file, montage);
  }

  private static Montage inHead(Path file, Montage montage) {
    Frame frame = montage.positions().frame();
    if (frame == Frame.DEVICE) {
      throw new InputException(
          "These points are in the MEG system's frame, not the head's. End --output in .hpts to"
              + " keep them as they are.");
    }
    return frame == Frame.HEAD
        ? montage
        : MontageAlignment.toHead(montage, "The input for " + file.getFileName(), Monitor.SILENT);
  }

  private static void save(Path file, List<String> lines) {
    try {
      Files.writeString(file, String.join("\n", lines) + "\n");
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }
}
