package sulcus.signal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;

/**
 * A continuous recording.
 *
 * @param band the frequencies that earlier filters have left
 */
public record Recording(
    Sensors sensors, double rateHz, Samples samples, List<Event> events, Band band) {
  public Recording {
    if (sensors.size() != samples.channels() || !(rateHz > 0)) {
      throw new IllegalArgumentException("A recording needs a rate, and one row per channel");
    }
    events = events.stream().sorted(Comparator.comparingDouble(Event::onset)).toList();
  }

  public double duration() {
    return samples.length() / rateHz;
  }

  public Recording withSensors(Sensors newSensors) {
    return new Recording(newSensors, rateHz, samples, events, band);
  }

  public Recording withSamples(Samples newSamples) {
    return new Recording(sensors, rateHz, newSamples, events, band);
  }

  public Recording withEvents(List<Event> newEvents) {
    return new Recording(sensors, rateHz, samples, newEvents, band);
  }

  /** The nearest sample to a time, which may lie outside the recording. */
  public long sampleAt(double time) {
    return Math.round(time * rateHz);
  }

  /** The samples at which unbroken stretches start, and the recording's length. */
  public List<Integer> cuts() {
    TreeSet<Integer> cuts = new TreeSet<>(List.of(0, samples.length()));
    events.stream()
        .filter(Event::isBreak)
        .flatMap(e -> Stream.of(e.onset(), e.end()))
        .forEach(time -> cuts.add((int) Math.max(0, Math.min(samples.length(), sampleAt(time)))));
    return List.copyOf(cuts);
  }

  /** A view at another rate, in which events and triggers keep their times. */
  public Recording resampled(double newRateHz) {
    Resampler resampler = Resampler.between(rateHz, newRateHz);
    double reached = rateHz * resampler.ratio();
    if (band.lowHz() >= reached / 2) {
      throw new InputException(
          "‘resample’ "
              + Text.number(newRateHz)
              + " would leave nothing of the band "
              + band
              + ". Choose a higher rate.");
    }
    return new Recording(
        sensors,
        reached,
        resampler.apply(samples, cuts(), row -> sensors.get(row).type() == ChannelType.STIM),
        events,
        reached < rateHz ? band.and(new Band(0, reached / 2)) : band);
  }

  /** A view in which each unbroken stretch has gone through a step that keeps its length. */
  public Recording mapStretches(UnaryOperator<Samples> step) {
    List<Integer> at = cuts();
    return withSamples(
        Samples.joined(
            IntStream.range(1, at.size())
                .mapToObj(i -> step.apply(samples.slice(at.get(i - 1), at.get(i))))
                .toList()));
  }

  /** A view with a zero-phase band-pass on every channel but triggers and miscellaneous ones. */
  public Recording bandPassed(Band pass, Monitor monitor) {
    FirFilter filter = FirFilter.bandPass(pass, rateHz);
    List<Integer> at = cuts();
    int longest = IntStream.range(1, at.size()).map(i -> at.get(i) - at.get(i - 1)).max().orElse(0);
    if (filter.length() > longest) {
      monitor.warn(
          "The filter for "
              + pass
              + " is "
              + Text.number(filter.length() / rateHz)
              + " s long, longer than "
              + (at.size() > 2 ? "each trial or unbroken stretch" : "the recording")
              + ", and may distort it. Raise the lower edge of ‘band’.");
    }
    return new Recording(
        sensors, rateHz, filtered(filter, monitor).samples, events, band.and(pass));
  }

  /** A view with a filter on every channel but triggers and miscellaneous ones. */
  public Recording filtered(FirFilter filter) {
    int[] rows = sensors.indices(c -> c.type().isSignal());
    return mapStretches(stretch -> filter.apply(stretch, rows));
  }

  /** The same, with a warning once the filter meets a missing sample. */
  public Recording filtered(FirFilter filter, Monitor monitor) {
    int[] rows = sensors.indices(c -> c.type().isSignal() && !c.bad());
    AtomicBoolean told = new AtomicBoolean();
    return withSamples(
            samples.map(
                sensors.size(),
                block -> {
                  int[] gapped =
                      told.get() || block.isFinite()
                          ? new int[0]
                          : Arrays.stream(rows)
                              .filter(row -> !block.selectRows(row).isFinite())
                              .toArray();
                  if (gapped.length > 0 && !told.getAndSet(true)) {
                    monitor.warn(
                        "Samples of "
                            + Text.list(sensors.names(gapped))
                            + " are missing (not numbers). The filter spreads each gap by "
                            + Text.number(filter.length() / rateHz / 2, 3)
                            + " s to either side, and trials within that reach are lost.");
                  }
                  return block;
                }))
        .filtered(filter);
  }
}
