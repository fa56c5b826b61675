package sulcus.cli;

import java.io.Console;
import java.io.PrintStream;
import java.util.function.LongSupplier;
import sulcus.command.Host;

/** Notes on standard output; warnings and progress on standard error. */
final class Terminal implements Host {
  private static final long SECOND = 1_000_000_000L;

  private final PrintStream out;
  private final PrintStream err;
  private final boolean interactive;
  private volatile boolean cancelled;
  private final LongSupplier clock;
  private long nextProgress;
  private int drawn;

  Terminal(PrintStream out, PrintStream err, boolean interactive) {
    this(out, err, interactive, System::nanoTime);
  }

  /** {@code clock} gives nanoseconds. */
  Terminal(PrintStream out, PrintStream err, boolean interactive, LongSupplier clock) {
    this.clock = clock;
    this.out = out;
    this.err = err;
    this.interactive = interactive;
    nextProgress = clock.getAsLong() + (interactive ? SECOND / 4 : 5 * SECOND);
  }

  /**
   * Whether a person is watching. From Java 22 a console exists even when output goes to a file.
   */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isInteractive() {
    Console console = System.console();
    try {
      return console != null
          && (Runtime.version().feature() < 22
              || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  void cancel() {
    cancelled = true;
  }

  @Override
  public boolean cancelled() {
    return cancelled;
  }

  /** A line that redraws itself on a terminal; in a log, a line every five seconds. */
  @Override
  public synchronized void progress(String task, double fraction) {
    long now = clock.getAsLong();
    long percent = Math.round(100 * fraction);
    // In a log, a task's start or end says nothing about how long there is to wait.
    if (now - nextProgress < 0 || (!interactive && (percent <= 0 || percent >= 100))) {
      return;
    }
    nextProgress = now + (interactive ? SECOND / 10 : 5 * SECOND);
    String line = task + ": " + percent + " %";
    if (interactive) {
      clear();
      err.print(line);
      err.flush();
      drawn = line.length();
    } else {
      err.println(line);
    }
  }

  synchronized void clear() {
    if (drawn > 0) {
      err.print("\r" + " ".repeat(drawn) + "\r");
      err.flush();
      drawn = 0;
    }
  }

  @Override
  public synchronized void warn(String message) {
    clear();
    err.println("Warning: " + message);
  }

  @Override
  public synchronized void note(String message) {
    clear();
    out.println(message);
  }

  synchronized void error(String message) {
    clear();
    err.println("Error: " + message);
  }
}
