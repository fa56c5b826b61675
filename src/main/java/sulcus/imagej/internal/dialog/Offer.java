package sulcus.imagej.internal.dialog;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.io.result.Manifest;

/**
 * Something that a dialog can put into an input.
 *
 * @param text a path, a kept result's name or an image's title
 * @param kind as {@link InputKinds} has it
 */
record Offer(String text, String kind) {
  private static final int MOST = 40;

  static Optional<Offer> of(Path path) {
    return InputKinds.of(path).map(kind -> new Offer(Workspace.SHARED.nameOf(path), kind));
  }

  /** The file or result that an option's text names, if it is a path at all. */
  static Optional<Path> path(String text) {
    try {
      return text.isBlank()
          ? Optional.empty()
          : Workspace.SHARED.find(text).or(() -> Optional.of(Path.of(text)));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** A file or result, and then the results that it was made from, nearest first. */
  static List<Offer> withSources(Path shown) {
    List<Path> found = new ArrayList<>(List.of(shown));
    for (int i = 0; i < found.size() && i < MOST; i++) {
      InputKinds.manifest(found.get(i)).stream()
          .flatMap(Offer::sources)
          .filter(source -> !found.contains(source))
          .forEach(found::add);
    }
    return found.stream().flatMap(path -> of(path).stream()).toList();
  }

  /** Of several runs or people, none stands for the whole. */
  private static Stream<Path> sources(Manifest manifest) {
    return Stream.of("data", "estimate", "lead-field", "sensors", "head")
        .map(manifest::optionTexts)
        .filter(texts -> texts.size() == 1)
        .flatMap(texts -> path(texts.get(0)).stream())
        .filter(path -> path.isAbsolute() && Manifest.existsIn(path));
  }

  /** The results in the same folder as this one. */
  static List<Offer> beside(Path shown) {
    File[] others = shown.toAbsolutePath().resolveSibling("").toFile().listFiles();
    return Stream.ofNullable(others)
        .flatMap(Arrays::stream)
        .filter(file -> file.isDirectory() && !file.getName().startsWith("."))
        .sorted()
        .limit(MOST)
        .flatMap(file -> of(file.toPath()).stream())
        .toList();
  }

  /**
   * The inputs, by macro key, that a window fills. What it shows goes into the first input in view
   * that takes it, and what that was made from into the required ones that are left.
   */
  static Map<String, String> filling(Definition command, List<Offer> shownAndSources) {
    Map<String, String> filled = new LinkedHashMap<>();
    for (int i = 0; i < shownAndSources.size(); i++) {
      Offer offer = shownAndSources.get(i);
      boolean shown = i == 0;
      command.options().stream()
          .filter(option -> option.isInput() && !filled.containsKey(option.key()))
          .filter(option -> option.required() || (shown && fillsUnasked(command, option)))
          .filter(option -> InputKinds.takes(command.id(), option.key(), offer.kind()))
          .findFirst()
          .ifPresent(option -> filled.put(option.key(), offer.text()));
    }
    return filled;
  }

  private static boolean fillsUnasked(Definition command, Option option) {
    return Set.of("t1", "head", "estimate", "prior").contains(option.key())
        && MainOptions.includes(command, option)
        // Their inputs serve only some of their studies.
        && !Set.of("simulate", "evaluate").contains(command.id());
  }
}
