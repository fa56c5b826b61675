package sulcus.imagej.internal.ica;

import java.awt.EventQueue;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import sulcus.command.internal.recording.ComponentRequest;
import sulcus.imagej.internal.viewer.ComponentViewer;

/**
 * Opens the window in which components are chosen. Any thread may call it, and it returns at once.
 */
public final class ComponentWindow {
  private ComponentWindow() {}

  /** Fits once over the runs of one person: files, or results of {@code preprocess}. */
  public static void open(List<Path> runs) {
    open(new ComponentRequest(runs, Map.of(), Map.of()));
  }

  public static void open(ComponentRequest request) {
    EventQueue.invokeLater(() -> new ComponentViewer(request));
  }
}
