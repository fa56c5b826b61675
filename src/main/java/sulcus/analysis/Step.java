package sulcus.analysis;

import sulcus.core.Monitor;

/**
 * Settings for some work, which reports to a monitor.
 *
 * @param <S> its own class
 */
public abstract class Step<S extends Step<S>> extends Settings<S> {
  /** A script must not miss that a result is doubtful. */
  public static final Monitor WARNINGS =
      new Monitor() {
        @Override
        public void warn(String message) {
          System.err.println("Warning: " + message);
        }
      };

  Monitor monitor = WARNINGS;

  Step() {}

  /**
   * Sends notes, warnings and progress to a monitor, which may also cancel. By default, warnings go
   * to standard error.
   */
  public final S reportingTo(Monitor listener) {
    return with(copy -> copy.monitor = listener);
  }
}
