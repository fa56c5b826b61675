package sulcus.io.table;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.io.Reading;
import sulcus.io.bids.BidsFile;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Triggers;

/**
 * The tables that lie beside a recording under BIDS names: {@code x_events.tsv} for {@code
 * x_eeg.edf} or {@code x.edf}.
 */
public final class Sidecars {
  private Sidecars() {}

  /**
   * The table beside a recording, or else the one that it inherits in a BIDS study; it may not
   * exist.
   */
  static Path of(Path recording, String kind) {
    Path own = beside(recording, kind);
    return Files.isRegularFile(own)
        ? own
        : BidsFile.of(recording).flatMap(file -> file.sidecar(kind, ".tsv")).orElse(own);
  }

  private static Path beside(Path recording, String kind) {
    return recording.resolveSibling(
        String.valueOf(recording.getFileName())
                .replaceFirst("(?i)(_eeg|_meg)?\\.[^.]+(\\.gz)?$", "")
            + "_"
            + kind
            + ".tsv");
  }

  /**
   * The recording with its sidecars' events and channel marks; {@code read} learns which files were
   * used.
   */
  public static Recording apply(
      Path file, Recording recording, Consumer<Path> read, Reading reading) {
    Monitor monitor = reading.monitor();
    Recording result = recording;
    Path channels = of(file, "channels");
    if (Files.isRegularFile(channels)) {
      monitor.note("Channel types and bad channels are those of " + channels + ".");
      read.accept(channels);
      result =
          result.withSensors(
              ChannelTable.apply(Table.read(channels, reading), result.sensors(), monitor));
    }
    Path events = of(file, "events");
    if (Files.isRegularFile(events)) {
      monitor.note("The events are those of " + events + ".");
      read.accept(events);
      return withEvents(result, EventTable.read(Table.read(events, reading), monitor));
    }
    return Triggers.addedTo(result, monitor);
  }

  /** The recording with other events; its own bad spans and breaks stay. */
  public static Recording withEvents(Recording recording, List<Event> events) {
    return recording.withEvents(
        Stream.concat(
                events.stream(), recording.events().stream().filter(e -> e.isBad() || e.isBreak()))
            .distinct()
            .toList());
  }
}
