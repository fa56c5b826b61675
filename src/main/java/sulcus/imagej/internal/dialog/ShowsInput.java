package sulcus.imagej.internal.dialog;

import java.nio.file.Path;
import java.util.Optional;

/** A window that shows a file or result, which dialogs take as input while it is in front. */
public interface ShowsInput {
  /** What is shown or selected now; empty if nothing is. */
  Optional<Path> input();
}
