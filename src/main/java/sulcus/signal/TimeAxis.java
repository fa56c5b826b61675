package sulcus.signal;

import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.linalg.Matrix;

/** Evenly spaced times. */
public record TimeAxis(double start, double rateHz, int count) {
  public TimeAxis {
    if (!(rateHz > 0) || count < 1) {
      throw new IllegalArgumentException("A time axis needs a rate and a sample");
    }
  }

  /** A run of samples, from {@code from} up to, but without, {@code to}. */
  public record Range(int from, int to) {
    public int count() {
      return to - from;
    }

    public Matrix of(Matrix samples) {
      return samples.columnRange(from, to);
    }
  }

  public double time(int sample) {
    return start + sample / rateHz;
  }

  public double[] times() {
    return IntStream.range(0, count).mapToDouble(this::time).toArray();
  }

  public TimeSpan span() {
    return new TimeSpan(start, time(count - 1));
  }

  public Range all() {
    return new Range(0, count);
  }

  /** The samples before time 0; there may be none. */
  public Range beforeZero() {
    return new Range(0, (int) Math.max(0, Math.min(count, Math.ceil(-start * rateHz - 1e-3))));
  }

  /** The samples from the one nearest to a span's start to the one nearest to its end. */
  public Range range(TimeSpan span, String option) {
    long from = Math.round((span.from() - start) * rateHz);
    long to = Math.round((span.to() - start) * rateHz);
    // Users think of 0 to 1 s as one second, although its last sample comes a step earlier.
    if (from < 0 || from >= count || to > count) {
      throw new InputException(
          option
              + " "
              + span
              + " lies outside the data, which run from "
              + span()
              + ". Give seconds within that span.");
    }
    return new Range((int) from, (int) Math.min(to + 1, count));
  }

  public TimeAxis slice(Range range) {
    return new TimeAxis(time(range.from()), rateHz, range.count());
  }

  /** Whether the other axis has the same samples, to a hundredth of a step. */
  public boolean matches(TimeAxis other) {
    return count == other.count
        && Math.abs(start - other.start) * rateHz < 0.01
        && Math.abs(time(count - 1) - other.time(count - 1)) * rateHz < 0.01;
  }
}
