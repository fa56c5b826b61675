package sulcus.command;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sulcus.core.Monitor;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;

/** The results that led to a result, found through the inputs that each records. */
final class Lineage {
  /** A result folder. */
  record Step(Path folder, Manifest manifest) {}

  private final Map<Path, Step> steps = new LinkedHashMap<>();
  private final Monitor monitor;

  private Lineage(Monitor monitor) {
    this.monitor = monitor;
  }

  /**
   * Each step after those that it needs, with the result itself last. One that has moved or changed
   * is left out, with a warning.
   */
  static List<Step> of(Path result, Monitor monitor) {
    Lineage lineage = new Lineage(monitor);
    lineage.visit(Staging.resolved(result), new HashSet<>());
    return List.copyOf(lineage.steps.values());
  }

  private void visit(Path folder, Set<Path> seen) {
    if (!seen.add(folder)) {
      return;
    }
    Manifest manifest = Manifest.read(folder);
    Map<Path, List<Manifest.Input>> byFolder = new LinkedHashMap<>();
    for (Manifest.Input input : manifest.inputs()) {
      // An open image is recorded by its title.
      File parent = new File(input.path()).getParentFile();
      if (parent != null && parent.isAbsolute()) {
        byFolder.computeIfAbsent(parent.toPath(), key -> new ArrayList<>()).add(input);
      }
    }
    byFolder.forEach(
        (earlier, inputs) -> {
          if (!Files.isDirectory(earlier)) {
            monitor.warn(
                earlier
                    + ", from which "
                    + folder.getFileName()
                    + " was made, is no longer there.");
          } else if (Manifest.existsIn(earlier)) {
            if (inputs.stream()
                .allMatch(
                    input ->
                        Files.isRegularFile(Path.of(input.path()))
                            && Manifest.Input.of(Path.of(input.path()), monitor)
                                .sha256()
                                .equals(input.sha256()))) {
              visit(Staging.resolved(earlier), seen);
            } else {
              monitor.warn(
                  earlier
                      + " has changed since "
                      + folder.getFileName()
                      + " was made from it, so it is not counted among its steps.");
            }
          }
        });
    steps.put(folder, new Step(folder, manifest));
  }
}
