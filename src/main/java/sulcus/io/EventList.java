package sulcus.io;

import java.util.List;
import sulcus.signal.Event;

/** Events that come without a recording. */
public record EventList(List<Event> events) {
  public EventList {
    events = List.copyOf(events);
  }
}
