package sulcus.core;

/** The one handle for progress, cancelling and messages. Any thread may call it. */
public interface Monitor {
  /** Shows nothing and never cancels. */
  Monitor SILENT = new Monitor() {};

  /** Shows how far a task has come, from 0 to 1. */
  default void progress(String task, double fraction) {}

  default boolean cancelled() {
    return false;
  }

  /** Tells something that may make the result doubtful. */
  default void warn(String message) {}

  /** Tells a choice that was made, or a figure that was found. */
  default void note(String message) {}

  /** Shows progress, or throws {@link CancelledException} if the user has asked to stop. */
  default void step(String task, long done, long total) {
    if (cancelled()) {
      throw new CancelledException();
    }
    progress(task, (double) done / Math.max(1, total));
  }

  /** A monitor for inner steps, which shares only the cancelling. */
  default Monitor quiet() {
    Monitor outer = this;
    return new Monitor() {
      @Override
      public boolean cancelled() {
        return outer.cancelled();
      }
    };
  }
}
