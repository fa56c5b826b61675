package sulcus.io.internal;

import java.nio.file.Path;
import java.util.List;
import sulcus.core.UsageException;
import sulcus.signal.Event;

/** Events whose onsets are samples, counted from the start of an acquisition. */
public record SampleEvents(Path file, List<Event> events) {
  /** The number that a recording's first sample has in that count. */
  public record Origin(long firstSample) {}

  /** In seconds from a recording's first sample. */
  public List<Event> at(double rateHz, long firstSample) {
    if (!(rateHz > 0)) {
      throw new UsageException("‘reading option’ rate must be above 0.");
    }
    return events.stream()
        .map(event -> new Event((event.onset() - firstSample) / rateHz, 0, event.name()))
        .toList();
  }
}
