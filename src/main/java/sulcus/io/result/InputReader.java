package sulcus.io.result;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.io.Contents;
import sulcus.io.table.Table;

/** Reads the files that settings name. A command's reader also records them. */
public interface InputReader extends Monitor {
  /** The file or folder that a text stands for. */
  Path path(String text);

  /** What that file or result holds. */
  Contents read(String text, Class<?> wanted);

  Table table(String text);

  /**
   * The places of the sources that the user has selected on an image, or with {@code managed} in
   * each of the ROI Manager's selections, by name.
   */
  default Map<String, List<Vec3>> selections(boolean managed) {
    return Map.of();
  }

  /**
   * The one thing of a type that a setting's file must hold; {@code what} names it for the error.
   */
  default <T> T require(String setting, String text, Class<T> type, String what) {
    return read(text, type)
        .first(type)
        .orElseThrow(
            () ->
                InputException.in(
                    path(text), "it does not hold " + what + ", which " + setting + " needs."));
  }

  /** Reads paths as they are, with some {@link Reading#options}. */
  static InputReader of(Map<String, String> options, Monitor monitor) {
    return new PlainReader(options, monitor);
  }
}
