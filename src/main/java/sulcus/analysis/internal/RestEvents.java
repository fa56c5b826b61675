package sulcus.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import sulcus.signal.Event;
import sulcus.signal.Recording;

/** Lays events at even steps, from which trials are cut end to end. */
public final class RestEvents {
  private RestEvents() {}

  /**
   * The name of a condition's events, which no condition can make that of a bad span or a break.
   */
  public static String nameOf(String condition) {
    return "piece of " + condition;
  }

  /**
   * With those in place of its own events, but for bad spans and breaks.
   *
   * @param spans for each condition, the events whose durations it has; none for the whole run, as
   *     {@code whole}
   */
  public static Recording mark(
      Recording run, long length, Map<String, Set<String>> spans, String whole) {
    List<Event> events =
        new ArrayList<>(
            run.events().stream().filter(event -> event.isBad() || event.isBreak()).toList());
    BiConsumer<String, Event> cut =
        (condition, span) -> {
          long end = Math.min(run.samples().length(), run.sampleAt(span.end()));
          for (long at = Math.max(0, run.sampleAt(span.onset()));
              length <= end - at;
              at += length) {
            events.add(new Event(at / run.rateHz(), 0, nameOf(condition)));
          }
        };
    if (spans.isEmpty()) {
      cut.accept(whole, new Event(0, run.duration(), ""));
    }
    spans.forEach(
        (condition, names) ->
            run.events().stream()
                .filter(event -> names.contains(event.name()))
                .forEach(event -> cut.accept(condition, event)));
    return run.withEvents(events);
  }
}
