package sulcus.imagej.internal.browser;

import java.awt.EventQueue;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sulcus.command.internal.browse.Staleness;
import sulcus.command.internal.browse.Stored;
import sulcus.command.internal.browse.StudyIndex;
import sulcus.command.internal.browse.StudyTree;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.imagej.internal.viewer.Viewer;

/** Reads a study in the background, and then checks its results, the selected one first. */
final class StudyReader {
  private static final long REPORT_NANOS = 400_000_000L;

  /** It is told on the event thread, and only of the latest reading. */
  interface Listener {
    void read(StudyTree tree);

    void failed(String reason);

    void checked(Set<Path> stale, int done, int total);
  }

  private final Staleness staleness;
  private final Listener listener;
  private final AtomicInteger turns = new AtomicInteger();
  private final AtomicReference<@Nullable Path> urgent = new AtomicReference<>();

  StudyReader(Staleness staleness, Listener listener) {
    this.staleness = staleness;
    this.listener = listener;
  }

  void read(Path folder, Collection<Path> others) {
    int turn = turns.incrementAndGet();
    List<Path> also = List.copyOf(others);
    Viewer.daemon("Sulcus study", () -> work(folder, also, turn)).start();
  }

  void prefer(Path result) {
    urgent.set(result);
  }

  void stop() {
    turns.incrementAndGet();
  }

  private void work(Path folder, List<Path> others, int turn) {
    Monitor monitor =
        new Monitor() {
          @Override
          public boolean cancelled() {
            return turn != turns.get();
          }

          @Override
          public void warn(String message) {
            StudyBrowser.tell("Warning: " + message);
          }
        };
    try {
      StudyIndex index = StudyIndex.read(folder, others, monitor);
      StudyTree tree = new StudyTree(index);
      report(turn, () -> listener.read(tree));
      check(index, turn, monitor);
    } catch (InputException e) {
      report(turn, () -> listener.failed(String.valueOf(e.getMessage())));
    } catch (CancelledException e) {
      // A later reading has taken over.
    }
  }

  private void check(StudyIndex index, int turn, Monitor monitor) {
    List<Stored> all = index.results().stream().filter(result -> result.outer().isEmpty()).toList();
    long reported = 0;
    for (int done = 0; done <= all.size() && !monitor.cancelled(); done++) {
      Path first = urgent.getAndSet(null);
      if (first != null) {
        index.at(first).ifPresent(result -> staleness.check(index, result, monitor));
      }
      if (done == 0
          || done == all.size()
          || first != null
          || System.nanoTime() - reported > REPORT_NANOS) {
        Set<Path> stale =
            all.stream()
                .filter(result -> staleness.reason(index, result).isPresent())
                .map(Stored::folder)
                .collect(Collectors.toSet());
        int count = done;
        report(turn, () -> listener.checked(stale, count, all.size()));
        reported = System.nanoTime();
      }
      if (done < all.size()) {
        staleness.check(all.get(done).folder(), monitor);
      }
    }
  }

  private void report(int turn, Runnable news) {
    EventQueue.invokeLater(
        () -> {
          if (turn == turns.get()) {
            news.run();
          }
        });
  }
}
