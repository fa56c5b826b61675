package sulcus.io.brainvision;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.Event;
import sulcus.signal.Recording;

/**
 * One line of a marker file.
 *
 * @param sample counted from 0
 */
record Marker(String type, String description, long sample, long size) {
  static final String NEW_SEGMENT = "New Segment";
  private static final String BOUNDARY = "boundary";

  /** The markers that lie within so many samples. */
  static List<Marker> read(Path path, int length, Monitor monitor) throws IOException {
    Sections file = Sections.read(path);
    if (!file.has("Marker Infos") && !file.has(Sections.COMMON)) {
      throw InputException.in(
          path, "it is not a BrainVision marker file: it has no [Marker Infos]. Copy it again.");
    }
    Map<String, String> entries = file.section("Marker Infos");
    List<Marker> markers = new ArrayList<>();
    entries.forEach(
        (key, value) -> {
          List<String> fields = Sections.fields(value, 4);
          long from = Math.round(file.number(key, fields.get(2))) - 1;
          long to = from + Math.max(0, Math.round(Text.parse(fields.get(3)).orElse(0)));
          long start = Math.max(0, from);
          if (to >= 0 && from <= length) {
            markers.add(
                new Marker(fields.get(0), fields.get(1), start, Math.min(to, length) - start));
          }
        });
    if (markers.size() < entries.size()) {
      monitor.warn(
          path
              + ": left out "
              + Text.count(entries.size() - markers.size(), "marker")
              + " outside the recording. The data file may be cut short.");
    }
    return markers;
  }

  /**
   * Events named {@code type/description}, as in MNE-Python, and a break wherever the signal jumps.
   */
  static List<Event> toEvents(List<Marker> markers, double rateHz) {
    List<Event> events = new ArrayList<>();
    for (Marker marker : markers) {
      Event event = new Event(marker.sample / rateHz, marker.size / rateHz, marker.name());
      events.add(event);
      if (marker.cuts() && !event.isBreak()) {
        events.add(new Event(event.onset(), event.duration(), BOUNDARY));
      }
    }
    return events;
  }

  /**
   * The inverse of {@link #toEvents}. An event whose name has no type gets the one that fits it.
   */
  static List<Marker> of(Recording recording) {
    List<Marker> markers = recording.events().stream().map(event -> of(event, recording)).toList();
    Predicate<Marker> plainBreak =
        marker -> marker.is(NEW_SEGMENT) && marker.description.equals(BOUNDARY);
    Set<Long> cut =
        markers.stream()
            .filter(plainBreak.negate())
            .filter(Marker::cuts)
            .map(Marker::sample)
            .collect(Collectors.toCollection(HashSet::new));
    return markers.stream()
        .filter(marker -> !plainBreak.test(marker) || cut.add(marker.sample))
        .toList();
  }

  private static Marker of(Event event, Recording recording) {
    long sample = recording.sampleAt(event.onset());
    long size = recording.sampleAt(event.duration());
    String name = event.name();
    int slash = name.indexOf('/');
    if (slash >= 0) {
      return new Marker(name.substring(0, slash), name.substring(slash + 1), sample, size);
    }
    if (name.matches("\\d+")) {
      return new Marker("Stimulus", String.format(Locale.ROOT, "S%3s", name), sample, size);
    }
    return new Marker(
        event.isBad() ? "Bad Interval" : event.isBreak() ? NEW_SEGMENT : "Comment",
        name,
        sample,
        size);
  }

  String name() {
    return type + "/" + description;
  }

  boolean is(String otherType) {
    return type.strip().equalsIgnoreCase(otherType);
  }

  private boolean cuts() {
    return is(NEW_SEGMENT)
        ? sample > 0
        : description.equals(Event.GAP) || description.equals(BOUNDARY);
  }
}
