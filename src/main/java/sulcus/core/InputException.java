package sulcus.core;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;

/**
 * Bad input, or a failure that the user can mend. The message is shown as it is, so it names the
 * file or option, the cause and the remedy. A setting is named in typographic quotes, as in ‘layer
 * radius’; each host spells that as its flag, key or label.
 */
public class InputException extends RuntimeException {
  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A fault in one file. */
  public static InputException in(Path file, String problem) {
    return new InputException(file + ": " + problem);
  }

  /** Words a failed read or write; {@code action} is a verb such as "read". */
  public static InputException io(String action, Path file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "it does not exist. Check the path.";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission is denied. Check its access rights.";
    } else if (cause instanceof EOFException) {
      reason = "it ends too early. It was probably cut short; copy it again.";

    } else if (cause instanceof ZipException) {
      reason = "its compression is damaged. Copy it again.";
    } else {
      reason = cause.getMessage() + ". Check the path and the disk.";
    }
    return new InputException("Cannot " + action + " " + file + ": " + reason, cause);
  }
}
