package sulcus.signal;

import sulcus.core.Text;

/** From one time to another, both included, in seconds; an instant if they are equal. */
public record TimeSpan(double from, double to) {
  public TimeSpan {
    if (!(from <= to)) {
      throw new IllegalArgumentException("A span cannot end before it starts");
    }
  }

  public static TimeSpan at(double time) {
    return new TimeSpan(time, time);
  }

  @Override
  public String toString() {
    return (from == to ? "" : Text.number(from, 6) + " to ") + Text.number(to, 6) + " s";
  }
}
