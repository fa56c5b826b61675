package sulcus.signal;

import sulcus.core.Text;

/** The frequencies that pass, in Hz; 0 and infinity leave an end open. */
public record Band(double lowHz, double highHz) {
  public static final Band ALL = new Band(0, Double.POSITIVE_INFINITY);

  /** What is left after this band and the other. */
  public Band and(Band other) {
    return new Band(Math.max(lowHz, other.lowHz), Math.min(highHz, other.highHz));
  }

  @Override
  public String toString() {
    return Double.isFinite(highHz)
        ? Text.number(lowHz) + " to " + Text.number(highHz) + " Hz"
        : "above " + Text.number(lowHz) + " Hz";
  }
}
