package sulcus.io.result;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Monitor;

/**
 * Finds the files that a result was made from. Its own recorded place gives each one's relative
 * path. Recorded paths may be another system's.
 */
final class InputSearch {
  /** How many folders above a result the search goes. */
  private static final int LEVELS = 5;

  private final Path folder;
  private final Manifest manifest;
  private final Monitor monitor;
  private final List<String> home;

  InputSearch(Path folder, Manifest manifest, Monitor monitor) {
    this.folder = folder;
    this.manifest = manifest;
    this.monitor = monitor;
    home = names(manifest.option("output"));
  }

  private static List<String> names(String path) {
    return Arrays.stream(path.split(path.startsWith("/") ? "/" : "[/\\\\]"))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  static String folderOf(String path) {
    return path.replaceFirst(path.startsWith("/") ? "/[^/]*$" : "[/\\\\][^/\\\\]*$", "");
  }

  /** An image in memory is recorded by its title. */
  private static boolean isFile(Manifest.Input input) {
    return input.path().matches("(?s)([/\\\\]|\\w:[/\\\\]).*");
  }

  /** Whether the result lies where it was written, and there is a file at each recorded path. */
  boolean isInPlace() {
    return isAtHome()
        && manifest.inputs().stream()
            .filter(InputSearch::isFile)
            .allMatch(input -> new File(input.path()).isFile());
  }

  /** A result inside another records the outer one's place. */
  private boolean isAtHome() {
    List<String> here = names(folder.toString());
    return here.size() >= home.size() && here.subList(0, home.size()).equals(home);
  }

  Lineage.Link find(Manifest.Input input) {
    if (!isFile(input)) {
      return new Lineage.Link(input, Lineage.State.NO_FILE, Optional.empty());
    }
    List<String> names = names(input.path());
    List<Path> expected =
        Stream.concat(
                isAtHome() ? Stream.empty() : relative(names).stream(),
                Stream.of(new File(input.path())))
            .filter(File::isFile)
            .map(File::toPath)
            .distinct()
            .toList();
    Predicate<Path> same = file -> Manifest.Input.of(file, monitor).sha256().equals(input.sha256());
    // A file that was edited in its place has changed, although a copy of the old one may lie
    // nearby.

    Optional<Path> found =
        expected.isEmpty()
            ? nearby(names)
                .filter(File::isFile)
                .filter(File::canRead)
                .map(File::toPath)
                .distinct()
                .filter(same)
                .findFirst()
            : expected.stream().filter(same).findFirst();
    return new Lineage.Link(
        input,
        found.isPresent()
            ? Lineage.State.FOUND
            : expected.isEmpty() ? Lineage.State.MISSING : Lineage.State.CHANGED,
        found.or(() -> expected.stream().findFirst()));
  }

  private Optional<File> relative(List<String> names) {
    int shared = 0;
    while (shared < Math.min(home.size(), names.size())
        && home.get(shared).equals(names.get(shared))) {
      shared++;
    }
    List<String> rest = names.subList(shared, names.size());
    return above().skip((long) home.size() - shared).findFirst().map(root -> under(root, rest));
  }

  private Stream<File> above() {
    return Stream.iterate(folder.toFile(), Objects::nonNull, File::getParentFile);
  }

  private static File under(File root, List<String> names) {
    return new File(root, String.join(File.separator, names));
  }

  /**
   * The path's endings under the folders above the result, and its name in the result's siblings,
   * which may have been renamed.
   */
  private Stream<File> nearby(List<String> names) {
    File[] siblings = folder.resolveSibling("").toFile().listFiles(File::isDirectory);
    return names.isEmpty()
        ? Stream.empty()
        : Stream.concat(
            above()
                .skip(1)
                .limit(LEVELS)
                .flatMap(
                    root ->
                        IntStream.range(0, names.size())
                            .mapToObj(from -> under(root, names.subList(from, names.size())))),
            Stream.ofNullable(siblings)
                .flatMap(Arrays::stream)
                .sorted()
                .map(sibling -> new File(sibling, names.get(names.size() - 1))));
  }

  /**
   * The manifest with each input, and each option that names one or its folder, at its present
   * place.
   */
  Manifest relocated(List<Lineage.Link> links) {
    Map<String, String> moved = new HashMap<>();
    for (Lineage.Link link : links) {
      link.now()
          .ifPresent(
              now -> {
                String then = link.recorded().path();
                for (Path path = now;
                    path != null && !then.isEmpty() && !moved.containsKey(then);
                    path = path.getParent()) {
                  moved.put(then, path.toString());
                  then = folderOf(then);
                }
              });
    }
    UnaryOperator<Object> place =
        value -> value instanceof String text ? moved.getOrDefault(text, text) : value;
    Map<String, Object> options = new LinkedHashMap<>(manifest.optionValues());
    options.replaceAll(
        (id, value) ->
            id.equals("output")
                ? isAtHome() ? value : folder.toString()
                : value instanceof List<?> list
                    ? list.stream().map(place).toList()
                    : place.apply(value));
    return manifest.with(
        options,
        manifest.inputs().stream()
            .map(
                input ->
                    new Manifest.Input(
                        moved.getOrDefault(input.path(), input.path()), input.sha256()))
            .toList());
  }
}
