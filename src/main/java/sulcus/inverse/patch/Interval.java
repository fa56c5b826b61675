package sulcus.inverse.patch;

import sulcus.core.Statistics;
import sulcus.core.Text;

/** A range of values. */
public record Interval(double low, double high) {
  /** The central 90 % of some draws. */
  static Interval central(double[] draws) {
    return new Interval(Statistics.quantile(draws, 0.05), Statistics.quantile(draws, 0.95));
  }

  static Interval spanning(double[] values) {
    return new Interval(Statistics.quantile(values, 0), Statistics.quantile(values, 1));
  }

  Interval widened(double factor) {
    return new Interval(low / factor, high * factor);
  }

  Interval including(double value) {
    return new Interval(Math.min(low, value), Math.max(high, value));
  }

  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  public double[] toArray() {
    return new double[] {low, high};
  }

  @Override
  public String toString() {
    return Text.number(low, 3) + " to " + Text.number(high, 3);
  }
}
