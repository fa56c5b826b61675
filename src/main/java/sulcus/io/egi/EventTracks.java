package sulcus.io.egi;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Reading;
import sulcus.signal.Event;

/** The events of an MFF folder's {@code Events_*.xml} files. */
final class EventTracks {
  static final String OPTION = "event-key";

  /** The amplifier's clock, which no experiment has sent. */
  static final String CLOCK = "sync";

  private EventTracks() {}

  static List<Event> read(List<Path> tracks, Node info, Timeline timeline, Reading reading)
      throws IOException {
    Optional<String> key = reading.option(OPTION);
    Set<String> keys = new TreeSet<>();
    List<Event> events = new ArrayList<>();
    int outside = 0;
    double rate = timeline.rateHz();
    for (Path track : tracks) {
      for (Node event : Node.read(track).all("event")) {
        String code = event.text("code");
        if (code.isEmpty() || code.equals(CLOCK)) {
          continue;
        }
        Duration since = Duration.between(info.time("recordTime"), event.time("beginTime"));
        long sample = Math.round(since.toNanos() * 1e-9 * rate);
        if (sample < 0 || sample > timeline.length()) {
          outside++;
          continue;
        }
        long length = timeline.sample(Text.parse(event.text("duration")).orElse(0));
        event.all("keys", "key").forEach(entry -> keys.add(entry.text("keyCode")));
        String value = key.map(event::key).orElse("");
        events.add(
            new Event(
                sample / rate,
                length > 1 ? length / rate : 0,
                value.isEmpty() ? code : code + "_" + value));
      }
    }
    if (key.isPresent() && !keys.contains(key.get())) {
      throw new InputException(
          "No event has the key \""
              + key.get()
              + "\" that ‘reading option’ event-key names. "
              + (keys.isEmpty() ? "Leave it out." : "Their keys are " + Text.list(keys) + "."));
    }
    if (outside > 0) {
      reading
          .monitor()
          .note(
              info.file().getParent()
                  + ": left out "
                  + Text.count(outside, "event")
                  + " outside the recording.");
    }
    return events;
  }
}
