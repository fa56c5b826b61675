package sulcus.signal.movement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Recording;

/** Finds when each movement's speed first reaches 5 % of its peak (Toda et al., 2011). */
public final class MovementOnsets {
  private static final double ONSET_SHARE = 0.05;

  /** A marker that is hidden for no longer is taken to have gone straight. */
  private static final double BRIDGED_SECONDS = 0.05;

  /** The half-width of the window in which speed is taken while movements are sought. */
  private static final double SEARCH_SECONDS = 0.1;

  /** The noise in the speed, over its peak, at which the window is made no wider. */
  private static final double WANTED_NOISE = 0.004;

  private final Matrix positions;
  private final double rateHz;
  private final List<Span> stretches = new ArrayList<>();
  private final double noise;

  /** The rows are the axes of one position, in one unit. */
  public MovementOnsets(Recording recording, int[] rows, Monitor monitor) {
    positions = Span.read(recording, rows, monitor);
    rateHz = recording.rateHz();
    for (Span whole : Span.stretches(recording)) {
      for (Span stretch : whole.runs(this::isKnown, BRIDGED_SECONDS * rateHz)) {
        stretch.runs(t -> !isKnown(t), 0).forEach(this::bridge);
        if (stretch.length() > 4) {
          stretches.add(stretch);
        }
      }
    }
    if (stretches.isEmpty()) {
      throw new InputException(
          "‘channel’ "
              + Text.list(recording.sensors().names(rows))
              + " has no run of samples in which every position is known. Name other channels.");
    }
    // A smooth movement has next to no third difference; white noise has √20 times its size.
    noise =
        Math.sqrt(
            IntStream.range(0, rows.length)
                    .mapToDouble(
                        axis ->
                            Math.pow(
                                Statistics.spread(
                                    stretches.stream()
                                        .flatMapToInt(s -> IntStream.range(s.from() + 3, s.to()))
                                        .mapToDouble(
                                            t ->
                                                positions.get(axis, t)
                                                    - 3 * positions.get(axis, t - 1)
                                                    + 3 * positions.get(axis, t - 2)
                                                    - positions.get(axis, t - 3))
                                        .toArray()),
                                2))
                    .sum()
                / 20);
  }

  private boolean isKnown(int sample) {
    return IntStream.range(0, positions.rows())
        .allMatch(axis -> Double.isFinite(positions.get(axis, sample)));
  }

  private void bridge(Span gap) {
    for (int axis = 0; axis < positions.rows(); axis++) {
      double before = positions.get(axis, gap.from() - 1);
      double step = (positions.get(axis, gap.to()) - before) / (gap.length() + 1);
      for (int i = 0; i < gap.length(); i++) {
        positions.set(axis, gap.from() + i, before + (i + 1) * step);
      }
    }
  }

  /**
   * Movements slower than {@code least} of the fast ones are ignored; those within a gap are one.
   */
  public Detection find(double least, double gapSeconds, Monitor monitor) {
    int half = (int) Math.max(2, SEARCH_SECONDS * rateHz);
    double[] speed = new double[positions.columns()];
    Arrays.fill(speed, Double.NaN);
    Parallel.loop(
        "Finding movements",
        stretches.size(),
        monitor,
        i ->
            System.arraycopy(
                speed(stretches.get(i), stretches.get(i), half),
                0,
                speed,
                stretches.get(i).from(),
                stretches.get(i).length()));
    double fast =
        Statistics.quantile(Arrays.stream(speed).filter(Double::isFinite).toArray(), 0.995);
    List<Double> times = new ArrayList<>();
    int incomplete = 0;
    for (Span stretch : stretches) {
      int free = stretch.from();
      for (Span movement :
          stretch.bursts(
              speed,
              Math.max(3 * speedNoise(half), least * fast / 2),
              Math.max(8 * speedNoise(half), least * fast),
              gapSeconds * rateHz)) {
        // Near an end the window narrows, and noise alone can pass for a brief movement.
        if (movement.length() < half
            && (movement.from() < stretch.from() + half || movement.to() > stretch.to() - half)) {
          continue;
        }
        OptionalDouble onset =
            onset(
                stretch,
                new Span(Math.max(free, movement.from() - movement.length()), movement.to()),
                movement,
                speed[movement.peak(speed)]);
        onset.ifPresent(times::add);
        incomplete += onset.isEmpty() ? 1 : 0;
        free = movement.to();
      }
    }
    return new Detection(speed, rateHz, times, incomplete);
  }

  /** Takes the speed again, smoothed no more than this movement's size and length call for. */
  private OptionalDouble onset(Span stretch, Span room, Span movement, double roughPeak) {
    int half = (int) Math.max(2, Math.min(SEARCH_SECONDS * rateHz / 2, movement.length() / 12.0));
    while (half < movement.length() / 4 && speedNoise(half) > WANTED_NOISE * roughPeak) {
      half++;
    }
    double[] speed = speed(stretch, room, half);
    Span own = new Span(movement.from() - room.from(), room.length());
    int peak = own.peak(speed);
    double level = ONSET_SHARE * speed[peak];
    int t = own.rise(speed, 0.5);
    while (t >= 0 && speed[t] >= level) {
      t--;
    }
    if (t < 0 || room.from() + peak == stretch.to() - 1) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        (room.from() + t + (level - speed[t]) / (speed[t + 1] - speed[t])) / rateHz);
  }

  /** The speed over part of a stretch; the window narrows towards the stretch's ends. */
  private double[] speed(Span stretch, Span part, int half) {
    double[] full = slopeWeights(half);
    double[] speed = new double[part.length()];
    for (int i = 0; i < speed.length; i++) {
      int t = Math.max(stretch.from() + 1, Math.min(stretch.to() - 2, part.from() + i));
      int reach = Math.min(t - stretch.from(), stretch.to() - 1 - t);
      double[] weights = reach >= half ? full : slopeWeights(reach);
      double squares = 0;
      for (int axis = 0; axis < positions.rows(); axis++) {
        double slope = 0;
        for (int k = 1; k < weights.length; k++) {
          slope += weights[k] * (positions.get(axis, t + k) - positions.get(axis, t - k));
        }
        squares += slope * slope;
      }
      speed[i] = Math.sqrt(squares) * rateHz;
    }
    return speed;
  }

  private double speedNoise(int half) {
    return noise * rateHz * Math.sqrt(2 * Arrays.stream(slopeWeights(half)).map(w -> w * w).sum());
  }

  /**
   * The weights of lags 0 to {@code half} in the slope of a least-squares cubic (Savitzky and
   * Golay).
   */
  private static double[] slopeWeights(int half) {
    if (half == 1) {
      return new double[] {0, 0.5};
    }
    double[] moments =
        IntStream.of(2, 4, 6)
            .mapToDouble(
                order ->
                    2 * IntStream.rangeClosed(1, half).mapToDouble(k -> Math.pow(k, order)).sum())
            .toArray();
    double determinant = moments[0] * moments[2] - moments[1] * moments[1];
    return IntStream.rangeClosed(0, half)
        .mapToDouble(k -> k * (moments[2] - moments[1] * k * k) / determinant)
        .toArray();
  }
}
