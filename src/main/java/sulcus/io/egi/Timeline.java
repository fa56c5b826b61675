package sulcus.io.egi;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.linalg.Matrix;
import sulcus.signal.Event;
import sulcus.signal.Samples;

/**
 * The unbroken stretches that {@code epochs.xml} lists, on the recording's clock.
 *
 * @param tick the unit of the folder's times, in seconds
 */
record Timeline(List<Stretch> stretches, double tick, int rateHz) {
  /** {@code start} and {@code length} count samples; its blocks are a half-open range. */
  record Stretch(int start, int length, int fromBlock, int toBlock) {
    int end() {
      return start + length;
    }
  }

  static long blocks(Node epochs) {
    return epochs.all("epoch").stream()
        .mapToLong(e -> (long) e.number("lastBlock"))
        .max()
        .orElse(0);
  }

  static Timeline of(Node epochs, SignalFile signal) {
    List<Stretch> stretches = new ArrayList<>();
    double tick = 0;
    int end = 0;
    int used = 0;
    for (Node epoch : epochs.all("epoch")) {
      int from = (int) epoch.number("firstBlock") - 1;
      int to = (int) epoch.number("lastBlock");
      if (from < used || to <= from) {
        throw misfit(epochs);
      }
      long length =
          signal.blocks().subList(from, to).stream().mapToLong(b -> b.layout().samples()).sum();
      double begin = epoch.number("beginTime");
      double ticks = (epoch.number("endTime") - begin) * signal.rateHz();
      // Early versions count nanoseconds, and later ones microseconds.
      tick = tick > 0 ? tick : ticks > 3e7 * length ? 1e-9 : 1e-6;
      long start = Math.round(begin * tick * signal.rateHz());
      if (!(Math.abs(ticks * tick - length) < 1.5) || start < end - 1) {
        throw misfit(epochs);
      }
      start = Limit.SAMPLES.checked(Math.max(start, end));
      end = Limit.SAMPLES.checked(start + length);
      stretches.add(new Stretch((int) start, (int) length, from, to));
      used = to;
    }
    if (stretches.isEmpty()) {
      throw misfit(epochs);
    }
    return new Timeline(stretches, tick, signal.rateHz());
  }

  private static InputException misfit(Node epochs) {
    return InputException.in(
        epochs.file(), "its times do not fit the blocks of samples. Copy or export it again.");
  }

  int length() {
    return stretches.get(stretches.size() - 1).end();
  }

  long sample(double ticks) {
    return Math.round(ticks * tick * rateHz);
  }

  /** The stretches' samples, with zeros for the pauses so that events keep their times. */
  Samples join(int channels, Function<Stretch, Samples> stored) {
    List<Samples> parts = new ArrayList<>();
    int end = 0;
    for (Stretch stretch : stretches) {
      Samples own = stored.apply(stretch);
      parts.add(zeros(channels, stretch.start - end));
      parts.add(own);
      end = stretch.start + own.length();
    }
    parts.add(zeros(channels, length() - end));
    return Samples.joined(parts.stream().filter(part -> part.length() > 0).toList());
  }

  private static Samples zeros(int channels, int length) {
    return Samples.of(channels, length, (start, count) -> Matrix.zeros(channels, count));
  }

  /** A bad span for each pause, and an edge where stretches touch. */
  List<Event> breaks() {
    List<Event> events = new ArrayList<>();
    int end = 0;
    for (Stretch stretch : stretches) {
      if (stretch.start > 0) {
        double gap = (double) (stretch.start - end) / rateHz;
        events.add(new Event((double) end / rateHz, gap, gap > 0 ? Event.GAP : Event.EDGE));
      }
      end = stretch.end();
    }
    return events;
  }
}
