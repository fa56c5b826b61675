package sulcus.signal;

import java.util.ArrayList;
import java.util.List;

/** Trials laid end to end, so that they can be looked at as a recording is. */
public final class TrialSequence {
  private TrialSequence() {}

  /**
   * A view with a break between trials, and an event such as {@code 3: left} at each one's time 0,
   * or as near to it as the trial reaches.
   */
  public static Recording of(Epochs epochs) {
    TimeAxis times = epochs.times();
    int zero = Math.min(times.count() - 1, times.beforeZero().count());
    List<Samples> parts = new ArrayList<>();
    List<Event> events = new ArrayList<>();
    for (Trial trial : epochs.trials()) {
      double first = (double) parts.size() * times.count();
      if (!parts.isEmpty()) {
        events.add(new Event(first / times.rateHz(), 0, "edge"));
      }
      parts.add(
          Samples.of(
              epochs.sensors().size(),
              times.count(),
              (start, count) -> trial.data().columnRange(start, start + count)));
      events.add(
          new Event((first + zero) / times.rateHz(), 0, parts.size() + ": " + trial.condition()));
    }
    return new Recording(
        epochs.sensors(), times.rateHz(), Samples.joined(parts), events, epochs.band());
  }
}
