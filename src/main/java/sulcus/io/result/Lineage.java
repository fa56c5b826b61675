package sulcus.io.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import sulcus.core.Monitor;

/**
 * The results that led to a result, found through the inputs that each records. A study may have
 * been moved, renamed or copied: an input is looked for where it lay relative to the result, then
 * at its recorded path, then nearby, and is known by its checksum.
 */
public final class Lineage {
  /** What has become of an input. */
  public enum State {
    /** It is there, with the recorded checksum. */
    FOUND,
    /** Another file is in its place, so what was made from it is stale. */
    CHANGED,
    MISSING,
    /** It was an image in memory. */
    NO_FILE
  }

  /**
   * One input of a result.
   *
   * @param now where it is, or what has taken its place
   */
  public record Link(Manifest.Input recorded, State state, Optional<Path> now) {}

  /**
   * A result folder.
   *
   * @param manifest with the paths at which its inputs are now
   */
  public record Step(Path folder, Manifest manifest, List<Link> inputs) {
    public Step {
      inputs = List.copyOf(inputs);
    }

    /** Whether a file that it was made from has changed since. */
    public boolean isStale() {
      return inputs.stream().anyMatch(link -> link.state == State.CHANGED);
    }

    /** The results that it was made from, as far as they are there and unchanged. */
    public List<Path> parents() {
      return byFolder().values().stream()
          .filter(links -> links.stream().allMatch(link -> link.state == State.FOUND))
          .map(links -> links.get(0).now.orElseThrow().resolveSibling(""))
          .filter(Manifest::existsIn)
          .map(Staging::resolved)
          .distinct()
          .toList();
    }

    private Map<String, List<Link>> byFolder() {
      return inputs.stream()
          .filter(link -> link.state != State.NO_FILE)
          .collect(
              Collectors.groupingBy(
                  link -> InputSearch.folderOf(link.recorded.path()),
                  LinkedHashMap::new,
                  Collectors.toList()));
    }
  }

  private Lineage() {}

  /** One result, with each of its inputs checked. */
  public static Step step(Path result, Monitor monitor) {
    Path folder = Staging.resolved(result);
    Manifest manifest = Manifest.read(folder);
    InputSearch search = new InputSearch(folder, manifest, monitor);
    List<Link> links = manifest.inputs().stream().map(search::find).toList();
    return new Step(folder, search.relocated(links), links);
  }

  /**
   * A result's manifest with the paths at which its inputs are now. It reads no input if nothing
   * has moved.
   */
  public static Manifest current(Path result, Monitor monitor) {
    Manifest manifest = Manifest.read(result);
    return new InputSearch(Staging.resolved(result), manifest, monitor).isInPlace()
        ? manifest
        : step(result, monitor).manifest;
  }

  /**
   * Each step after those that it needs, with the result itself last. One that is gone or has
   * changed is left out, with a warning.
   */
  public static List<Step> of(Path result, Monitor monitor) {
    List<Step> steps = new ArrayList<>();
    visit(Staging.resolved(result), new HashSet<>(), steps, monitor);
    return List.copyOf(steps);
  }

  private static void visit(Path folder, Set<Path> seen, List<Step> steps, Monitor monitor) {
    if (!seen.add(folder)) {
      return;
    }
    Step step = step(folder, monitor);
    step.byFolder()
        .forEach(
            (recorded, links) -> {
              Optional<Path> earlier =
                  links.stream()
                      .flatMap(link -> link.now.stream())
                      .findFirst()
                      .map(file -> file.resolveSibling(""));
              if (earlier.isEmpty()) {
                monitor.warn(
                    (links.size() == 1 ? links.get(0).recorded.path() : recorded)
                        + ", from which "
                        + folder.getFileName()
                        + " was made, is no longer there.");
              } else if (Manifest.existsIn(earlier.get())
                  && links.stream().anyMatch(link -> link.state != State.FOUND)) {
                monitor.warn(
                    earlier.get()
                        + " has changed since "
                        + folder.getFileName()
                        + " was made from it, so it is not counted among its steps.");
              }
            });
    step.parents().forEach(parent -> visit(parent, seen, steps, monitor));
    steps.add(step);
  }
}
