package sulcus.signal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a person has marked as bad in a recording, beyond what its file says.
 *
 * @param spans in order, and apart from each other
 */
public record Marks(Set<String> channels, List<TimeSpan> spans) {
  public static final Marks NONE = new Marks(Set.of(), List.of());

  public Marks {
    channels = Set.copyOf(channels);
    spans = spans.stream().sorted(Comparator.comparingDouble(TimeSpan::from)).toList();
  }

  public Marks toggled(String channel) {
    Set<String> changed = new HashSet<>(channels);
    if (!changed.remove(channel)) {
      changed.add(channel);
    }
    return new Marks(changed, spans);
  }

  /** With one more span, which takes in those that it touches. */
  public Marks with(TimeSpan span) {
    List<TimeSpan> kept = new ArrayList<>();
    TimeSpan joined = span;
    for (TimeSpan other : spans) {
      if (other.to() < span.from() || other.from() > span.to()) {
        kept.add(other);
      } else {
        joined =
            new TimeSpan(Math.min(joined.from(), other.from()), Math.max(joined.to(), other.to()));
      }
    }
    kept.add(joined);
    return new Marks(channels, kept);
  }

  public Marks withoutSpanAt(double time) {
    return new Marks(
        channels, spans.stream().filter(span -> time < span.from() || time > span.to()).toList());
  }

  /** The same samples, with these channels bad and an event for each span. */
  public Recording on(Recording recording) {
    Sensors sensors = recording.sensors();
    return recording
        .withSensors(
            sensors.withChannels(
                sensors.channels().stream()
                    .map(c -> c.withBad(c.bad() || channels.contains(c.name())))
                    .toList()))
        .withEvents(
            Stream.concat(
                    recording.events().stream(),
                    spans.stream()
                        .map(span -> new Event(span.from(), span.to() - span.from(), "bad")))
                .toList());
  }
}
