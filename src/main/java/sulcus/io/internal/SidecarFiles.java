package sulcus.io.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sulcus.io.Reading;
import sulcus.io.bids.BidsFile;
import sulcus.io.table.Table;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;

/** Where a recording's tables lie: {@code x_events.tsv} for {@code x_eeg.edf} or {@code x.edf}. */
public final class SidecarFiles {
  public static final List<String> KINDS = List.of("events", "channels");

  private SidecarFiles() {}

  /**
   * The table beside a recording, or else the one that it inherits in a BIDS study; it may not
   * exist.
   */
  public static Path of(Path recording, String kind) {
    Path parent = recording.toAbsolutePath().resolveSibling("");
    // BIDS gives its name to the folder of a 4D run, and not to the file.
    Path named =
        String.valueOf(recording.getFileName()).contains(",") && RecordingFolder.is(parent)
            ? parent
            : recording;
    Path own = beside(named, kind);
    return Files.isRegularFile(own)
        ? own
        : BidsFile.of(named).flatMap(file -> file.sidecar(kind, ".tsv")).orElse(own);
  }

  public static Path beside(Path recording, String kind) {
    return recording.resolveSibling(
        String.valueOf(recording.getFileName())
                .replaceFirst("(?i)(_eeg|_meg)?\\.[^.]+(\\.gz)?$|_meg$", "")
            + "_"
            + kind
            + ".tsv");
  }

  /** Each channel's unit as its channels table spells it, or "". */
  static List<String> units(Path recording, Sensors sensors, Reading reading) {
    List<String> units = new ArrayList<>(Collections.nCopies(sensors.size(), ""));
    Path file = of(recording, "channels");
    if (Files.isRegularFile(file)) {
      Table table = Table.read(file, reading);
      int name = table.find("name", "label", "channel");
      int unit = table.find("units", "unit");
      ChannelNames lookup = new ChannelNames(sensors.names());
      table.rows().stream()
          .filter(row -> name >= 0 && unit >= 0 && lookup.indexOf(row.text(name)) >= 0)
          .forEach(row -> units.set(lookup.indexOf(row.text(name)), row.text(unit)));
    }
    return units;
  }
}
