package sulcus.command.internal.browse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;

/** A command with options as they would be typed, by their macro keys. */
public record Call(Definition command, Map<String, String> options) {
  /** The call that made a result, without its output. */
  public static Call of(Stored result) {
    Definition command = Definition.of(result.manifest().command());
    Map<String, String> options = new LinkedHashMap<>();
    for (Option option : command.options()) {
      String text = result.option(option.id());
      if (!option.id().matches("output|overwrite|threads")
          && !text.isEmpty()
          && !ResultNames.rounded(text, 15).equals(ResultNames.rounded(option.defaultText(), 15))) {
        options.put(option.key(), text);
      }
    }
    return new Call(command, options);
  }

  /** The same, into a new folder beside it. */
  public static Call repeating(Stored result) {
    String name = String.valueOf(result.folder().getFileName()).replaceFirst("-\\d{1,2}$", "");
    return of(result)
        .with(
            "output",
            freePlace(result.folder().resolveSibling(""), name, "", path -> false).toString());
  }

  public Call with(String key, String value) {
    Map<String, String> more = new LinkedHashMap<>(options);
    more.put(key, value);
    return new Call(command, more);
  }

  /** The first of {@code name}, {@code name-2} and so on that is neither there nor taken. */
  public static Path freePlace(Path folder, String name, String ending, Predicate<Path> taken) {
    return Stream.iterate(1, n -> n + 1)
        .map(n -> folder.resolve(name + (n == 1 ? "" : "-" + n) + ending))
        .filter(path -> !Files.exists(path) && !taken.test(path))
        .findFirst()
        .orElseThrow();
  }
}
