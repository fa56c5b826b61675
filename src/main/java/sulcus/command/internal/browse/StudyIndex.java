package sulcus.command.internal.browse;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;

/** The results under a folder, and which was made from which. It reads manifests only. */
public final class StudyIndex {
  private static final int DEEPEST = 8;

  /** The search ends here, in case the folder is a whole disk. */
  private static final int MOST_FOLDERS = 50_000;

  private final Path root;
  private final Map<Path, Stored> results = new TreeMap<>();
  private final Map<Path, String> problems = new TreeMap<>();

  private record Place(Path folder, Optional<Path> outer) {}

  private record Seen(
      Place place, @Nullable Manifest manifest, String problem, List<Place> below) {}

  private StudyIndex(Path root) {
    this.root = root;
  }

  /** {@code others} are results from elsewhere that are to be listed with the folder's own. */
  public static StudyIndex read(Path folder, Collection<Path> others, Monitor monitor) {
    StudyIndex index = new StudyIndex(folder(folder));
    index.link(index.search(others, monitor));
    return index;
  }

  /** A study's folder by its real path. */
  public static Path folder(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw InputException.in(
          folder,
          Files.exists(folder)
              ? "this is a file. Give a folder of results."
              : "it does not exist. Check the path.");
    }
    return Staging.resolved(folder);
  }

  private List<Seen> search(Collection<Path> others, Monitor monitor) {
    List<Seen> found = new ArrayList<>();
    Set<Path> visited = new HashSet<>();
    List<Place> next =
        Stream.concat(Stream.of(root), others.stream().filter(Manifest::existsIn))
            .map(path -> new Place(path, Optional.empty()))
            .toList();
    for (int depth = 0; depth <= DEEPEST && !next.isEmpty(); depth++) {
      List<Place> level = next.stream().filter(place -> visited.add(place.folder)).toList();
      if (visited.size() > MOST_FOLDERS) {
        problems.put(root, "It has too many folders to search them all. Open one further down.");
        break;
      }
      List<Seen> seen =
          Parallel.map("Reading the study", level.size(), monitor, i -> look(level.get(i)));
      found.addAll(seen);
      next = seen.stream().flatMap(each -> each.below.stream()).toList();
    }
    return found;
  }

  private static Seen look(Place place) {
    Path folder = place.folder;
    try {
      Manifest manifest = Manifest.existsIn(folder) ? Manifest.read(folder) : null;
      // A demo only holds other results.
      if (manifest == null || manifest.kind().equals("demo")) {
        return new Seen(place, null, "", subfolders(folder));
      }
      return new Seen(
          place,
          manifest,
          "",
          manifest.files().stream()
              .filter(
                  name ->
                      name.indexOf('/') > 0
                          && name.substring(name.indexOf('/') + 1).equals(Manifest.FILE))
              .map(name -> new Place(folder.resolve(name).resolveSibling(""), Optional.of(folder)))
              .toList());
    } catch (InputException | InvalidPathException e) {
      return new Seen(place, null, String.valueOf(e.getMessage()), List.of());
    }
  }

  /** A result that is still being written has a hidden name. */
  private static List<Place> subfolders(Path folder) {
    return Stream.ofNullable(folder.toFile().listFiles())
        .flatMap(Arrays::stream)
        .filter(file -> !file.getName().startsWith(".") && file.isDirectory())
        .map(file -> new Place(Staging.resolved(file.toPath()), Optional.empty()))
        .filter(place -> !folder.startsWith(place.folder))
        .toList();
  }

  private void link(List<Seen> found) {
    Map<String, Path> written = new HashMap<>();
    for (Seen seen : found) {
      if (seen.manifest != null && seen.place.outer.isEmpty()) {
        written.put(seen.manifest.option("output"), seen.place.folder);
      } else if (!seen.problem.isEmpty()) {
        problems.put(seen.place.folder, seen.problem);
      }
    }
    for (Seen seen : found) {
      Manifest manifest = seen.manifest;
      if (manifest != null) {
        Path folder = seen.place.folder;
        results.put(
            folder,
            new Stored(
                folder,
                manifest,
                seen.place.outer,
                seen.place.outer.isEmpty() ? inputs(folder, manifest, written) : Map.of()));
      }
    }
  }

  private static Map<String, List<Path>> inputs(
      Path folder, Manifest manifest, Map<String, Path> written) {
    Map<String, List<Path>> inputs = new LinkedHashMap<>();
    String home = manifest.option("output");
    manifest
        .optionValues()
        .forEach(
            (id, value) -> {
              List<?> texts = value instanceof List<?> list ? list : List.of(value);
              if (!id.equals("output")
                  && !texts.isEmpty()
                  && texts.stream().allMatch(StudyIndex::isPath)) {
                try {
                  inputs.put(
                      id,
                      texts.stream()
                          .map(text -> now(text.toString(), home, folder, written))
                          .toList());
                } catch (InvalidPathException e) {
                  // Another system's path stays the text that it is.
                  inputs.remove(id);
                }
              }
            });
    return inputs;
  }

  static boolean isPath(Object value) {
    return value instanceof String text
        && (text.startsWith("/") || text.startsWith("\\") || text.startsWith(":\\", 1));
  }

  /** A study may have been moved or copied, and a result renamed. */
  private static Path now(String recorded, String home, Path folder, Map<String, Path> written) {
    Path then = Path.of(recorded);
    Path expected = home.equals(folder.toString()) ? then : relative(recorded, home, folder);
    return Files.exists(expected) ? expected : written.getOrDefault(recorded, then);
  }

  static Path relative(String recorded, String home, Path folder) {
    List<String> from = Text.split(home, "[/\\\\]");
    List<String> to = Text.split(recorded, "[/\\\\]");
    int shared = 0;
    while (shared < Math.min(from.size(), to.size()) && from.get(shared).equals(to.get(shared))) {
      shared++;
    }
    return folder
        .resolve(
            (".." + File.separator).repeat(from.size() - shared)
                + String.join(File.separator, to.subList(shared, to.size())))
        .normalize();
  }

  public Path root() {
    return root;
  }

  /** In the order of their paths. */
  public Collection<Stored> results() {
    return results.values();
  }

  /** The folders that could not be read, with the reason. */
  public Map<Path, String> problems() {
    return problems;
  }

  /** The result that a path names, or names a file of. */
  public Optional<Stored> at(Path path) {
    return Optional.ofNullable(results.get(path))
        .or(() -> Optional.ofNullable(path.getParent()).map(results::get));
  }

  /** The whole result, for a part of one. */
  public Stored whole(Stored result) {
    return result.outer().flatMap(this::at).map(this::whole).orElse(result);
  }

  /** The results that one was made from, each after those that it needs, and itself last. */
  public List<Stored> lineage(Stored result) {
    List<Stored> steps = new ArrayList<>();
    visit(whole(result), new HashSet<>(), steps);
    return steps;
  }

  private void visit(Stored result, Set<Path> seen, List<Stored> steps) {
    if (seen.add(result.folder())) {
      parents(result).forEach(parent -> visit(parent, seen, steps));
      steps.add(result);
    }
  }

  List<Stored> parents(Stored result) {
    return result.inputs().values().stream()
        .flatMap(List::stream)
        .flatMap(path -> at(path).stream())
        .map(this::whole)
        .toList();
  }
}
