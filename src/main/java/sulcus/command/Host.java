package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.core.Monitor;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.render.Sight;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/** The program in which a command runs. */
public interface Host extends Monitor {
  /** The file or folder that an input's text stands for. */
  default Path resolve(String text) {
    return Path.of(text);
  }

  /** A new place for a result that was given no {@code output}; empty if one must be given. */
  default Optional<Path> unsavedResult(String commandId) {
    return Optional.empty();
  }

  /** The most threads that the host's own settings allow; 0 for no limit. */
  default int threads() {
    return 0;
  }

  /** Whether it can open windows. */
  default boolean canShow() {
    return false;
  }

  /** Opens what a file or result holds; {@code read} is the option with which it was read. */
  default void show(Path source, String read, Contents contents) {}

  /** The ways to show a map. */
  enum Form {
    VIEWER,
    STACK,
    HYPERSTACK
  }

  /** Opens a result's map in one way only. */
  default void showMap(Path result, Contents contents, Form form) {}

  /** Whether someone is there to work a window. */
  default boolean isAttended() {
    return false;
  }

  /** Opens results side by side in the cortex viewer. */
  default void compare(List<ResultScene> results, Sight sight) {}

  /**
   * Opens a folder of results in a window, or with none the most recent folder.
   *
   * @return false if the host has no such window
   */
  default boolean browse(Optional<Path> folder) {
    return false;
  }

  /** Gives the user text that is a command's very purpose. */
  default void print(String text) {
    note(text);
  }

  /**
   * Points that the user has marked on an image, in the order of marking and in the image's world
   * frame.
   */
  record Marked(String title, Points positions) {}

  /** The point selection on the current image; empty if there is none. */
  default Optional<Marked> points() {
    return Optional.empty();
  }

  /** The open image that has this title, as it is now. */
  default Optional<Volume> image(String title, Reading reading) {
    return Optional.empty();
  }

  /**
   * The places of the sources that the current selection on a cortical image covers, or each of the
   * ROI Manager's, by name.
   */
  default Map<String, List<Vec3>> selections(boolean managed) {
    return Map.of();
  }

  /** A band and a span of time. */
  record Area(Band band, TimeSpan span) {}

  /** What the user has selected on the open image of a result over time and frequency. */
  default Optional<Area> selectedArea(Path result) {
    return Optional.empty();
  }

  /** Figures that the host adds to every result. */
  default Map<String, Object> figures() {
    return Map.of();
  }

  /** Those that it takes from a result's files, once they are written. */
  default Map<String, Object> figuresOf(Path folder) {
    return Map.of();
  }
}
