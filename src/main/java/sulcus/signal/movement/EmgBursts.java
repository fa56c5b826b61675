package sulcus.signal.movement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.signal.Recording;

/** The bursts of one EMG channel, timed by their peaks or their onsets. */
public final class EmgBursts {
  private static final double HIGH_PASS_HZ = 20;
  private static final double ENVELOPE_SECONDS = 0.05;

  /**
   * A burst reaches the higher of these multiples of the level at rest, and lasts while above the
   * lower.
   */
  private static final double LOW = 1.5;

  private static final double HIGH = 3;
  private static final double MARGIN_SECONDS = 0.1;

  private record Burst(Span span, Span room) {}

  private final double rateHz;
  private final double[] power;
  private final double[] envelope;
  private final double rest;
  private final List<Burst> bursts = new ArrayList<>();
  private final Monitor monitor;
  private int incomplete;

  /** Bursts under {@code least} of the large ones are ignored, and those within a gap are one. */
  public EmgBursts(Recording recording, int row, double least, double gapSeconds, Monitor monitor) {
    this.monitor = monitor;
    rateHz = recording.rateHz();
    power = Span.read(recording, new int[] {row}, monitor).data();
    envelope = new double[power.length];
    Arrays.fill(envelope, Double.NaN);
    List<Span> stretches =
        Span.stretches(recording).stream()
            .flatMap(s -> s.runs(t -> Double.isFinite(power[t]), 0).stream())
            .toList();
    stretches.forEach(this::rectify);
    double[] known = Arrays.stream(envelope).filter(v -> v > 0).toArray();
    if (known.length == 0) {
      throw new InputException(
          "‘channel’ "
              + recording.sensors().get(row).name()
              + " is flat or missing throughout. Name another.");
    }
    double large = Statistics.quantile(known, 0.995);
    // The muscle is taken to rest for at least a fifth of the time.
    double quiet =
        2 * Statistics.quantile(Arrays.stream(envelope).filter(Double::isFinite).toArray(), 0.2);
    rest =
        Math.max(
            1e-3 * large,
            Statistics.median(Arrays.stream(envelope).filter(v -> v <= quiet).toArray()));
    Arrays.setAll(power, t -> power[t] / (rest * rest));
    int margin = (int) Math.ceil(MARGIN_SECONDS * rateHz);
    for (Span stretch : stretches) {
      List<Span> spans =
          stretch.bursts(
              envelope, LOW * rest, Math.max(HIGH * rest, least * large), gapSeconds * rateHz);
      for (int i = 0; i < spans.size(); i++) {
        Span span = spans.get(i);
        if (span.from() == stretch.from() || span.to() == stretch.to()) {
          incomplete++;
        } else {
          bursts.add(
              new Burst(
                  span,
                  new Span(
                      Math.max(
                          span.from() - margin, i == 0 ? stretch.from() : spans.get(i - 1).to()),
                      Math.min(
                          span.to() + margin,
                          i + 1 == spans.size() ? stretch.to() : spans.get(i + 1).from()))));
        }
      }
    }
  }

  /** High-passes, squares and smooths. The filter is causal, so that nothing precedes an onset. */
  private void rectify(Span stretch) {
    double pole = Math.exp(-2 * Math.PI * HIGH_PASS_HZ / rateHz);
    for (int pass = 0; pass < 2; pass++) {
      double previous = power[stretch.from()];
      double output = 0;
      for (int t = stretch.from(); t < stretch.to(); t++) {
        output = pole * output + (1 + pole) / 2 * (power[t] - previous);
        previous = power[t];
        power[t] = output;
      }
    }
    double[] sums = new double[stretch.length() + 1];
    for (int i = 0; i < stretch.length(); i++) {
      power[stretch.from() + i] *= power[stretch.from() + i];
      sums[i + 1] = sums[i] + power[stretch.from() + i];
    }
    int half = (int) Math.ceil(ENVELOPE_SECONDS * rateHz / 2);
    for (int i = 0; i < stretch.length(); i++) {
      int from = Math.max(0, i - half);
      int to = Math.min(stretch.length(), i + half + 1);
      envelope[stretch.from() + i] = Math.sqrt((sums[to] - sums[from]) / (to - from));
    }
  }

  /** The peak of the envelopes that fit each burst. */
  public Detection peaks() {
    return timed(
        burst -> {
          int peak = burst.span().peak(envelope);
          return Stream.of(
                  BurstShape.BELL,
                  BurstShape.SKEWED_BELL,
                  BurstShape.ARCH,
                  BurstShape.SKEWED_ARCH,
                  BurstShape.TWITCH)
              .map(
                  shape ->
                      shape.fit(
                          power, burst.room(), peak, burst.span().length(), envelope[peak] / rest));
        });
  }

  /** The start of the ramps that fit each burst's rise. */
  public Detection onsets() {
    return timed(
        burst -> {
          int half = (int) Math.ceil(ENVELOPE_SECONDS * rateHz / 2);
          int risen = Math.min(burst.span().to(), burst.span().rise(envelope, 0.5) + half);
          Span window = new Span(burst.room().from(), risen);
          // The likelihood has local maxima, so the search starts from several places.
          return Stream.of(BurstShape.RAMP, BurstShape.GENTLE_RAMP)
              .map(
                  shape ->
                      IntStream.rangeClosed(-1, 2)
                          .mapToObj(
                              k ->
                                  shape.fit(
                                      power,
                                      window,
                                      burst.span().from() + k * half / 2.0,
                                      4.0 * (risen - burst.span().from()),
                                      envelope[risen - 1] / rest))
                          .min(Comparator.comparingDouble(BurstShape.Fit::cost))
                          .orElseThrow());
        });
  }

  private Detection timed(Function<Burst, Stream<BurstShape.Fit>> fits) {
    double[] samples =
        BurstShape.average(
            Parallel.map(
                "Timing bursts", bursts.size(), monitor, i -> fits.apply(bursts.get(i)).toList()));
    return new Detection(
        envelope,
        rateHz,
        Arrays.stream(samples).mapToObj(sample -> sample / rateHz).toList(),
        incomplete);
  }
}
