package sulcus.io.bids;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.WholeFile;

/**
 * A file's name in BIDS's parts: {@code sub-01_task-tap_eeg.edf} has two entities, a suffix and an
 * extension. Only the folder of a 4D run has none.
 */
public record BidsFile(Path path, Map<String, String> entities, String suffix, String extension) {
  static final String DESCRIPTION = "dataset_description.json";
  private static final Pattern NAME =
      Pattern.compile("((?:[^_.-]+-[^_]+_)*)([^_.-]+)(\\..+|(?<=_meg))");

  /**
   * From a recording's folder up to the study's: the kind of data, the session and the participant.
   */
  private static final int MOST_LEVELS = 4;

  /** Empty unless the name has that form. */
  public static Optional<BidsFile> of(Path path) {
    Matcher name = NAME.matcher(String.valueOf(path.getFileName()));
    if (!name.matches()) {
      return Optional.empty();
    }
    Map<String, String> entities = new LinkedHashMap<>();
    Text.split(name.group(1), "_")
        .forEach(
            pair ->
                entities.put(
                    pair.substring(0, pair.indexOf('-')), pair.substring(pair.indexOf('-') + 1)));
    return Optional.of(new BidsFile(path, entities, name.group(2), Text.lower(name.group(3))));
  }

  /**
   * The files of a folder that have such names, in the order of their runs; none if there is no
   * such folder.
   */
  static List<BidsFile> in(Path folder) {
    return children(folder).stream()
        .flatMap(path -> of(path).stream())
        .sorted(Comparator.comparingDouble(file -> Text.parse(file.entity("run")).orElse(0)))
        .toList();
  }

  static List<Path> children(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted(Comparator.comparing(Path::toString)).toList();
    } catch (IOException e) {
      throw InputException.io("read", folder, e);
    }
  }

  /** An entity's label, or "". */
  public String entity(String key) {
    return entities.getOrDefault(key, "");
  }

  /**
   * The sidecar that applies to this file: the nearest on the way up to the study's folder, and
   * there the most specific.
   */
  public Optional<Path> sidecar(String kind, String ending) {
    return sidecars(kind, ending).stream().findFirst();
  }

  /** All sidecars of a kind that apply to it, the nearest first. */
  public List<Path> sidecars(String kind, String ending) {
    List<Path> found = new ArrayList<>();
    for (Path folder : levels()) {
      in(folder).stream()
          .filter(other -> other.suffix.equals(kind) && other.extension.equals(ending))
          // Electrodes say in which space they are, which a recording does not.
          .filter(
              other ->
                  other.entities.keySet().stream()
                      .allMatch(
                          key -> key.equals("space") || other.entity(key).equals(entity(key))))
          .sorted(Comparator.comparingInt(other -> -other.entities.size()))
          .forEach(other -> found.add(other.path));
    }
    return found;
  }

  /** The folders from this file's up to its study's; none if it lies in no study. */
  private List<Path> levels() {
    List<Path> levels = new ArrayList<>();
    for (Path folder = path.toAbsolutePath().normalize().getParent();
        folder != null && levels.size() < MOST_LEVELS;
        folder = folder.getParent()) {
      levels.add(folder);
      Path study = folder.getParent();
      if (study != null && String.valueOf(folder.getFileName()).equals("sub-" + entity("sub"))) {
        levels.add(study);
        return levels;
      }
    }
    return List.of();
  }

  /** A number from the nearest JSON sidecar that has it. */
  public OptionalDouble number(String key) {
    for (Path file : sidecars(suffix, ".json")) {
      JsonElement value = json(file).get(key);
      if (value != null && value.isJsonPrimitive()) {
        return Text.parse(value.getAsString());
      }
    }
    return OptionalDouble.empty();
  }

  static JsonObject json(Path file) {
    return Formats.guarded(
        file, "JSON", () -> JsonParser.parseString(WholeFile.text(file)).getAsJsonObject());
  }
}
