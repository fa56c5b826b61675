package sulcus.imagej.internal.browser;

import ij.IJ;
import java.awt.EventQueue;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sulcus.command.internal.browse.StudyIndex;
import sulcus.imagej.internal.viewer.Windows;
import sulcus.io.result.Manifest;

/** The way to the one Study Browser, from any thread. */
public final class StudyBrowser {
  private static volatile @Nullable BrowserWindow window;

  private StudyBrowser() {}

  /** Brings it to the front on a folder, or with none on the open or the most recent one. */
  public static void browse(Optional<Path> folder) {
    Optional<Path> study =
        folder
            .map(StudyIndex::folder)
            .or(StudyFolders::current)
            .or(() -> StudyFolders.recent().stream().findFirst());
    Windows.onEventThread(
        () -> {
          BrowserWindow shown = window(true);
          study.ifPresent(shown::open);
          shown.raise(true);
        });
  }

  /** Shows that a command has begun. The focus stays where it is. */
  public static void begin(String label) {
    Windows.onEventThread(() -> window(false).activity().begin(label));
  }

  public static void end() {
    later(shown -> shown.activity().end());
  }

  /** Selects a new result; {@code raise} if no other window shows it. */
  public static void reveal(Path result, boolean raise) {
    if (Manifest.existsIn(result)) {
      Windows.onEventThread(() -> window(false).reveal(result, raise));
    } else if (Files.isDirectory(result)) {
      browse(Optional.of(result));
    }
  }

  /** Adds to its messages, or to ImageJ's log if it is not open. */
  public static void tell(String message) {
    if (window == null) {
      IJ.log(message);
    } else {
      later(shown -> shown.activity().tell(message));
    }
  }

  public static boolean isOpen() {
    return window != null;
  }

  public static void progress(String task, double fraction) {
    BrowserWindow shown = window;
    if (shown != null) {
      shown.activity().progress(task, fraction);
    }
  }

  private static void later(Consumer<BrowserWindow> action) {
    BrowserWindow shown = window;
    if (shown != null) {
      EventQueue.invokeLater(() -> action.accept(shown));
    }
  }

  private static BrowserWindow window(boolean focus) {
    BrowserWindow shown = window;
    if (shown == null) {
      shown = new BrowserWindow(focus);
      window = shown;
    }
    return shown;
  }

  static void closed() {
    window = null;
    StudyFolders.close();
  }
}
