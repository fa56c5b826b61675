package sulcus.analysis;

import java.util.function.Consumer;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.TimeSpan;

/**
 * A set of settings that never changes; each setting gives a new one.
 *
 * @param <S> its own class
 */
public abstract class Settings<S extends Settings<S>> implements Cloneable {
  Settings() {}

  @SuppressWarnings("unchecked")
  final S with(Consumer<S> change) {
    try {
      S copy = (S) super.clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A setting's number, which must lie within bounds. */
  static double within(String setting, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new UsageException(
          setting
              + " is "
              + Text.number(value, 9)
              + ", but must be from "
              + Text.number(least)
              + " to "
              + Text.number(most)
              + ".");
    }
    return value;
  }

  /** A setting's span, which must end after it starts. */
  static TimeSpan span(String setting, double from, double to) {
    if (!(from < to) || !Double.isFinite(to - from)) {
      throw new UsageException(
          setting
              + " runs from "
              + Text.number(from)
              + " to "
              + Text.number(to)
              + " s, but must end after it starts.");
    }
    return new TimeSpan(from, to);
  }
}
