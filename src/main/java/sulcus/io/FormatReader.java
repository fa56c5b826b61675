package sulcus.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.SciJavaPlugin;

/**
 * Reads one file format. Annotate an implementation with {@code @Plugin(type =
 * FormatReader.class)}, in this jar or another, and every command accepts the format.
 */
public interface FormatReader extends SciJavaPlugin {
  /** The format's name, for messages. */
  String formatName();

  /** The endings of its files' names, in lower case, with the dot. */
  List<String> extensions();

  /** The keys of {@link Reading#options} that it understands. */
  default List<String> options() {
    return List.of();
  }

  /**
   * Reads a file that exists and is not empty. Samples may be left on disk until they are asked
   * for.
   */
  Contents read(Path file, Reading reading) throws IOException;

  /** Whether it can read a file whose ending no reader claims, or several do. */
  default boolean recognises(Path file) throws IOException {
    return false;
  }

  /** Whether {@link #read} takes this folder, which is not a result. */
  default boolean readsFolder(Path folder) throws IOException {
    return false;
  }
}
