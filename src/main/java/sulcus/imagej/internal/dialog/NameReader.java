package sulcus.imagej.internal.dialog;

import java.awt.EventQueue;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.imagej.internal.viewer.Viewer;

/** Reads a dialog's data off the event thread, once the typing has paused. */
final class NameReader {
  private static final Executor AFTER_A_PAUSE =
      CompletableFuture.delayedExecutor(
          200, TimeUnit.MILLISECONDS, task -> Viewer.daemon("Sulcus names", task).start());

  private final AtomicInteger latest = new AtomicInteger();
  private final BiConsumer<DataNames, String> receiver;

  /** The receiver gets, on the event thread, the names and a line on the data or on their fault. */
  NameReader(BiConsumer<DataNames, String> receiver) {
    this.receiver = receiver;
  }

  /** Any earlier reading is given up. */
  void read(Map<String, String> typed) {
    int turn = latest.incrementAndGet();
    Monitor monitor =
        new Monitor() {
          @Override
          public boolean cancelled() {
            return latest.get() != turn;
          }
        };
    AFTER_A_PAUSE.execute(
        () -> {
          if (!monitor.cancelled()) {
            deliver(
                monitor,
                DataNames.NONE,
                typed.getOrDefault("data", "").isBlank() ? "" : "Reading...");
            attempt(typed, monitor);
          }
        });
  }

  private void attempt(Map<String, String> typed, Monitor monitor) {
    try {
      DataNames names = DataNames.read(typed, monitor);
      deliver(monitor, names, names.summary());
    } catch (InputException | CancelledException e) {
      deliver(monitor, DataNames.NONE, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      deliver(monitor, DataNames.NONE, "There is not enough memory to read the data.");
    }
  }

  private void deliver(Monitor monitor, DataNames names, String line) {
    EventQueue.invokeLater(
        () -> {
          if (!monitor.cancelled()) {
            receiver.accept(names, line);
          }
        });
  }

  void stop() {
    latest.incrementAndGet();
  }
}
