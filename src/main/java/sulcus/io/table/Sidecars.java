package sulcus.io.table;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.io.Reading;
import sulcus.io.internal.SidecarFiles;
import sulcus.io.internal.TriggerOptions;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.internal.TriggerRule;
import sulcus.signal.internal.TriggerSearch;

/**
 * The tables that lie beside a recording under BIDS names: {@code x_events.tsv} for {@code
 * x_eeg.edf} or {@code x.edf}.
 */
public final class Sidecars {
  private Sidecars() {}

  /**
   * The recording with its sidecars' events and channel marks; {@code read} learns which files were
   * used.
   */
  public static Recording apply(
      Path file, Recording recording, Consumer<Path> read, Reading reading) {
    Monitor monitor = reading.monitor();
    Recording result = recording;
    Path channels = SidecarFiles.of(file, "channels");
    if (Files.isRegularFile(channels)) {
      monitor.note("Channel types and bad channels are those of " + channels + ".");
      read.accept(channels);
      result =
          result.withSensors(
              ChannelTable.apply(Table.read(channels, reading), result.sensors(), monitor));
    }
    Path events = SidecarFiles.of(file, "events");
    TriggerRule rule = TriggerOptions.of(reading);
    if (Files.isRegularFile(events) && (rule.isUsual() || rule.isNone())) {
      monitor.note("The events are those of " + events + ".");
      read.accept(events);
      return withEvents(result, EventTable.read(Table.read(events, reading), monitor));
    }
    // A result has its triggers as events already, read as the user asked then.
    boolean stored =
        rule.isUsual()
            && file.endsWith(Results.RECORDING)
            && Manifest.existsIn(file.toAbsolutePath().resolveSibling(""));
    if (stored && result.events().stream().anyMatch(TriggerSearch::isCode)) {
      return result;
    }
    Recording searched = new TriggerSearch(result, rule, stored ? monitor.quiet() : monitor).run();
    // FIF states each channel's type, where other formats leave it to the name.
    return rule.isUsual() && file.toString().matches("(?is).*\\.fif(\\.gz)?")
        ? searched.withSensors(result.sensors())
        : searched;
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
