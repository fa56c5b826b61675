package sulcus.io.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.Channel;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * A trial or an average that a file keeps as a stretch of one run of samples.
 *
 * @param from its first sample in that run
 * @param start the time of that sample
 * @param averaged how many trials it is the mean of; 0 for a single trial
 * @param rejected whether the recording program has ruled it out
 * @param bad the rows of the channels that are bad in this average alone
 */
public record Segment(
    String condition,
    int from,
    int count,
    double start,
    int averaged,
    boolean rejected,
    Set<Integer> bad) {
  /** The averages or trials, and then the run with an event at each one's time 0. */
  public static List<Object> items(
      Recording run, List<Segment> segments, Path file, Monitor monitor) {
    List<Segment> kept = segments.stream().filter(segment -> !segment.rejected).toList();
    if (kept.size() < segments.size()) {
      monitor.note(
          file
              + ": left out "
              + Text.count(segments.size() - kept.size(), "segment")
              + " that it marks as rejected.");
    }
    List<Object> items = new ArrayList<>();
    if (kept.stream().allMatch(segment -> segment.averaged > 0)) {
      Memory.require(
          8.0 * run.sensors().size() * kept.stream().mapToLong(Segment::count).sum(),
          "Reading its averages",
          "");
      kept.forEach(segment -> items.add(segment.average(run)));
    } else if (kept.stream().allMatch(s -> s.times(run).matches(kept.get(0).times(run)))) {
      items.add(
          new Epochs(
              run.sensors(),
              kept.get(0).times(run),
              kept.stream().map(segment -> segment.trial(run)).toList(),
              run.band()));
    } else {
      monitor.note(
          file + ": its segments differ in their times, so they are read as one recording.");
    }
    List<Event> events = new ArrayList<>(run.events());
    Set<Event> known = new HashSet<>(events);
    segments.stream()
        .flatMap(segment -> segment.events(run))
        .filter(known::add)
        .forEach(events::add);
    items.add(run.withEvents(events));
    return items;
  }

  private TimeAxis times(Recording run) {
    return new TimeAxis(start, run.rateHz(), count);
  }

  /** The sample of time 0, or the nearest one within the segment. */
  private long zero(Recording run) {
    return from + Math.max(0, Math.min(count - 1L, run.sampleAt(-start)));
  }

  private Trial trial(Recording run) {
    return new Trial(condition, zero(run), () -> run.samples().read(from, count));
  }

  private Evoked average(Recording run) {
    List<Channel> channels = new ArrayList<>(run.sensors().channels());
    for (int c = 0; c < channels.size(); c++) {
      channels.set(c, channels.get(c).withBad(bad.contains(c)));
    }
    return new Evoked(
        condition,
        run.sensors().withChannels(channels),
        times(run),
        trial(run).data(),
        averaged,
        run.band());
  }

  private Stream<Event> events(Recording run) {
    double rate = run.rateHz();
    Event own =
        rejected
            ? new Event(from / rate, count / rate, "BAD_segment")
            : new Event(zero(run) / rate, 0, condition);
    return from == 0 ? Stream.of(own) : Stream.of(new Event(from / rate, 0, Event.EDGE), own);
  }
}
