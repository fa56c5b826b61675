package sulcus.command.internal.scijava;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.io.result.Staging;

/** Places for results that were given no output, in a temporary folder that goes when Java ends. */
public final class UnsavedResults {
  private static @Nullable Path root;
  private static int count;

  private UnsavedResults() {}

  /** A new one, such as {@code epoch#2}. */
  public static synchronized Path newPlace(String commandId) {
    if (root == null) {
      try {
        root = Files.createTempDirectory("sulcus-").toRealPath();
      } catch (IOException e) {
        throw InputException.io("write in", Path.of(System.getProperty("java.io.tmpdir")), e);
      }
      Path made = root;
      Runtime.getRuntime().addShutdownHook(new Thread(() -> Staging.delete(made)));
    }
    return root.resolve(newName(commandId));
  }

  /** The name by which a macro knows the next such result, wherever it is kept. */
  public static synchronized String newName(String commandId) {
    return commandId + "#" + ++count;
  }
}
