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

/**
 * The results of this ImageJ process, which dialogs offer as inputs. One that was given no output
 * is called {@code epoch#2}, say, and the command's id alone means the latest.
 */
public final class Workspace {
  public static final Workspace SHARED = new Workspace();

  private final Map<String, Path> unsaved = new LinkedHashMap<>();
  private final Map<String, String> latest = new LinkedHashMap<>();
  private final Set<String> offered = new LinkedHashSet<>();

  private Workspace() {}

  /** Adds a finished result that was given an output. */
  synchronized void add(Path result) {
    offer(result.toString(), result);
  }

  /** Adds one that was given none, under a name such as {@code epoch#2}. */
  synchronized void add(String commandId, String name, Path result) {
    Optional.ofNullable(latest.put(commandId, name)).ifPresent(offered::add);
    unsaved.put(commandId, result);
    unsaved.put(name, result);
    offer(commandId, result);
  }

  private void offer(String name, Path result) {
    offered.remove(name);
    if (Files.isDirectory(result)) {
      offered.add(name);
    }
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
