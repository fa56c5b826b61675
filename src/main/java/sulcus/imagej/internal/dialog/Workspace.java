package sulcus.imagej.internal.dialog;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sulcus.command.internal.scijava.UnsavedResults;

/**
 * The results of this ImageJ process, which dialogs offer as inputs. One that was given no output
 * lies in a temporary folder until ImageJ quits. It is called {@code epoch#2}, say, and the
 * command's id alone means the latest.
 */
public final class Workspace {
  public static final Workspace SHARED = new Workspace();

  private final Map<String, Path> unsaved = new LinkedHashMap<>();
  private final Set<String> offered = new LinkedHashSet<>();

  private Workspace() {}

  /** Adds a finished result, and gives the text by which an option can name it. */
  synchronized String add(String commandId, Path result) {
    String name = result.toString();
    if (UnsavedResults.holds(result)) {
      Path earlier = unsaved.put(commandId, result);
      if (earlier != null) {
        offered.add(String.valueOf(earlier.getFileName()));
      }
      unsaved.put(String.valueOf(result.getFileName()), result);
      name = commandId;
    }
    offered.remove(name);
    if (Files.isDirectory(result)) {
      offered.add(name);
    }
    return name;
  }

  public synchronized Optional<Path> find(String name) {
    return Optional.ofNullable(unsaved.get(name));
  }

  /** The text by which a recorded macro finds a file or result again. */
  public synchronized String nameOf(Path path) {
    return unsaved.entrySet().stream()
        .filter(entry -> entry.getValue().equals(path))
        .map(Map.Entry::getKey)
        .min(Comparator.comparingInt(String::length))
        .orElse(path.toAbsolutePath().toString());
  }

  /** The names of the results, latest first. */
  synchronized List<String> names() {
    List<String> names = new ArrayList<>(offered);
    Collections.reverse(names);
    return names;
  }
}
