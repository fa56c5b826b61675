package sulcus.inverse;

import java.util.stream.IntStream;

/**
 * One named dimension of an {@link Estimate}.
 *
 * @param values each entry's time in seconds or frequency in Hz; for sources and trials, its number
 */
public record Axis(Kind kind, double[] values) {
  /** What an axis counts. */
  public enum Kind {
    SOURCE,
    TRIAL,
    FREQUENCY,
    TIME
  }

  public Axis {
    if (values.length == 0) {
      throw new IllegalArgumentException("An axis needs an entry");
    }
  }

  public static Axis times(double... seconds) {
    return new Axis(Kind.TIME, seconds);
  }

  public static Axis frequencies(double... hertz) {
    return new Axis(Kind.FREQUENCY, hertz);
  }

  /** Trials, numbered from 0. */
  public static Axis trials(int count) {
    return new Axis(Kind.TRIAL, IntStream.range(0, count).asDoubleStream().toArray());
  }

  public int size() {
    return values.length;
  }

  /** The entry whose value is nearest. */
  public int nearest(double value) {
    return IntStream.range(0, values.length)
        .reduce(0, (a, b) -> Math.abs(values[b] - value) < Math.abs(values[a] - value) ? b : a);
  }
}
