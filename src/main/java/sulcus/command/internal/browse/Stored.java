package sulcus.command.internal.browse;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.io.result.Manifest;

/**
 * A result in a study.
 *
 * @param outer the result that it is a part of, as a t map is of its estimate
 * @param inputs the paths that its options name, by option id, at their present places
 */
public record Stored(
    Path folder, Manifest manifest, Optional<Path> outer, Map<String, List<Path>> inputs) {
  public String kind() {
    return manifest.kind();
  }

  public List<Path> input(String id) {
    return inputs.getOrDefault(id, List.of());
  }

  /** An option as it would be typed now. */
  public String option(String id) {
    return inputs.containsKey(id) ? joined(input(id)) : manifest.option(id);
  }

  /** A figure as text; empty if it is not recorded. */
  public String figure(String name) {
    return String.join(", ", manifest.figureTexts(name));
  }

  /** Its own pictures, without those of its parts. */
  public List<Path> pictures() {
    return manifest.files().stream()
        .filter(name -> name.endsWith(".png") && !name.contains("/"))
        .sorted(Comparator.comparing(name -> !name.startsWith("significant")))
        .map(folder::resolve)
        .toList();
  }

  public static String joined(List<Path> paths) {
    return String.join(";", paths.stream().map(Path::toString).toList());
  }
}
