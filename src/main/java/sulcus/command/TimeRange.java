package sulcus.command;

import java.util.Optional;
import sulcus.command.internal.options.Values;
import sulcus.signal.TimeSpan;

/** An option that is a span or an instant, in seconds, such as {@code -0.2,0.5}. */
public final class TimeRange extends OptionValue {
  public static final TimeRange NONE = new TimeRange("");

  /** From a text, a {@link TimeSpan}, or one or two numbers. */
  public TimeRange(Object value) {
    super(value instanceof TimeSpan span ? new double[] {span.from(), span.to()} : value);
  }

  /** A span that ends after it starts; empty if none is given. */
  public Optional<TimeSpan> span() {
    return isEmpty() ? Optional.empty() : Optional.of(Values.span(flag, text));
  }

  public Optional<TimeSpan> instantOrSpan() {
    return isEmpty() ? Optional.empty() : Optional.of(Values.instantOrSpan(flag, text));
  }
}
