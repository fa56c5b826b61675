package sulcus.signal.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Statistics;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.Rank;
import sulcus.signal.Sensors;

/**
 * When an artifact came, in an excerpt.
 *
 * @param witness the channels in which it was seen
 * @param trace their signal, with the artifact upwards
 * @param peaks the samples of its peaks
 */
record Occurrences(
    Artifact artifact,
    Artifact.Witness witness,
    double[] trace,
    double rateHz,
    List<Integer> peaks) {
  /** Smaller swings above the eyes are as likely to be the brain's. */
  private static final double LEAST_BLINK_VOLTS = 40e-6;

  private static final double REFRACTORY_SECONDS = 0.3;

  /** A second look is at a cleaner trace, so its limits are lower by this factor. */
  private static final double SECOND_LOOK = 0.8;

  private static final int FEWEST = 3;

  static Occurrences find(Artifact artifact, Sensors sensors, int[] named, Excerpt excerpt) {
    List<Artifact.Witness> witnesses = artifact.witnesses(sensors, named);
    Matrix traces =
        excerpt.sums(
            Matrix.of(witnesses.size(), sensors.size(), (w, c) -> witnesses.get(w).weights()[c]),
            artifact.band());
    // Of horizontal and vertical EOG, or of several leads, the one with the tallest peaks is taken.
    int best =
        IntStream.range(0, traces.rows())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    w -> Statistics.quantile(traces.selectRows(w).map(Math::abs).data(), 0.995)))
            .orElseThrow();
    double skew = Arrays.stream(traces.row(best)).map(v -> v * v * v).sum();
    double[] trace = traces.selectRows(best).times(skew < 0 ? -1 : 1).data();
    return new Occurrences(artifact, witnesses.get(best), trace, excerpt.rateHz(), List.of())
        .seenIn(trace, 1, REFRACTORY_SECONDS);
  }

  private Occurrences seenIn(double[] signal, double factor, double apartSeconds) {
    double spread = Statistics.spread(signal);
    double limit =
        factor
            * (artifact == Artifact.HEARTBEATS
                ? Math.max(2.5 * spread, 0.5 * Statistics.quantile(signal, 0.995))
                : witness.volts() ? Math.max(3 * spread, LEAST_BLINK_VOLTS) : 5 * spread);
    int apart = (int) Math.ceil(apartSeconds * rateHz);
    return at(
        IntStream.range(apart, signal.length - apart)
            .filter(
                t ->
                    signal[t] > limit
                        && signal[t] > signal[t - 1]
                        && IntStream.rangeClosed(t - apart, t + apart)
                            .allMatch(k -> signal[k] <= signal[t]))
            .boxed());
  }

  private Occurrences at(Stream<Integer> samples) {
    return new Occurrences(artifact, witness, trace, rateHz, samples.toList());
  }

  /** The peaks that show once some courses are regressed out: large blinks hide small ones. */
  Occurrences behind(Matrix courses) {
    Matrix row = Matrix.wrap(1, trace.length, trace);
    Eigen moment = courses.gram().eigen();
    Matrix slopes =
        row.timesTransposed(courses).times(moment.leading(Rank.of(moment)).map(v -> 1 / v));
    return seenIn(row.minus(slopes.times(courses)).data(), SECOND_LOOK, REFRACTORY_SECONDS / 2);
  }

  Occurrences and(Occurrences others) {
    return at(Stream.concat(peaks.stream(), others.peaks.stream()).distinct().sorted());
  }

  /** Those whose peaks are among the given, sorted samples. */
  Occurrences among(int[] samples) {
    return at(peaks.stream().filter(t -> Arrays.binarySearch(samples, t) >= 0));
  }

  boolean enough() {
    return peaks.size() >= FEWEST;
  }

  private int reach() {
    return (int) Math.ceil(artifact.reachSeconds() * rateHz);
  }

  private BitSet within(int reach) {
    BitSet near = new BitSet();
    peaks.forEach(t -> near.set(Math.max(0, t - reach), Math.min(trace.length, t + reach + 1)));
    return near;
  }

  /** The samples that are well clear of every peak. */
  int[] between() {
    BitSet clear = within(3 * reach());
    clear.flip(0, trace.length);
    return clear.stream().toArray();
  }

  /**
   * The artifact's part of some signals. Blinks differ from one another and are large, so each is
   * kept; heartbeats are alike and small, so they are averaged.
   */
  Matrix of(Matrix signals) {
    int reach = reach();
    if (artifact == Artifact.BLINKS) {
      return signals.selectColumns(within(reach).stream().toArray());
    }
    Matrix average = Matrix.zeros(signals.rows(), 2 * reach + 1);
    peaks.forEach(
        t -> average.add(1.0 / peaks.size(), signals.columnRange(t - reach, t + reach + 1)));
    return average;
  }

  /** Each course's power in the artifact over its power in the quiet samples. */
  double[] scores(Matrix courses, int[] quiet) {
    Matrix during = of(courses);
    Matrix outside = courses.selectColumns(quiet);
    double[] powers = during.rowDots(during);
    double[] rests = outside.rowDots(outside);
    Arrays.setAll(powers, k -> powers[k] / during.columns() / (rests[k] / quiet.length));
    return powers;
  }

  /** The score that chance does not reach, when the best of so many signals is sought. */
  double limit(int signals) {
    return (artifact == Artifact.BLINKS ? 4 : 0.5) + (double) signals / peaks.size();
  }

  /** The share of the trace's peaks that one of several uncorrelated courses accounts for. */
  double share(Matrix course) {
    double slope = course.times(trace)[0] / course.rowDots(course)[0];
    return slope
        * peaks.stream().mapToDouble(t -> course.get(0, t)).sum()
        / peaks.stream().mapToDouble(t -> trace[t]).sum();
  }
}
