package sulcus.command.internal.recording;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;

/** Reads {@code --events}: which events make which condition. */
public final class EventSelection {
  private EventSelection() {}

  /**
   * Whether the text is the path of an event table or a find-events result, and no list of names.
   */
  public static boolean isTable(String text, Job job) {
    if (Text.lower(text).matches(".*\\.(tsv|csv|txt|fif)")) {
      return true;
    }
    try {
      Path path = job.host().resolve(text);
      return !text.isBlank()
          && Manifest.existsIn(path)
          && Files.isRegularFile(path.resolve(Results.EVENTS));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** The items of the list; none if it is empty. An event's own name may hold a comma. */
  public static String[] items(String text, Set<String> known) {
    List<String> items = known.contains(text) ? List.of(text) : Text.split(text, ",");
    if (!text.isBlank() && items.isEmpty() && !known.isEmpty()) {
      throw new UsageException("--events names no event. Choose from " + Text.list(known) + ".");
    }
    return items.toArray(String[]::new);
  }
}
