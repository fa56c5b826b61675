package sulcus.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.Text;

/** The files that make up one recording. */
public final class CompanionFiles {
  /** By a companion's ending, the endings of the files that it may be read through. */
  private static final Map<String, List<String>> OWNERS =
      Map.of(
          "dat", List.of(".dap", ".vhdr", ".gii"),
          "rs3|cef|ceo", List.of(".dap"),
          "evt|trg", List.of(".cnt"),
          "seg", List.of(".cnt", ".vhdr"),
          "21e|pnt|log", List.of(".eeg"),
          "fdt", List.of(".set"));

  private CompanionFiles() {}

  /**
   * The file or folder through which a companion is read. Positions and tables that lie in an MFF
   * folder stand for themselves.
   */
  public static Optional<Path> owner(Path file) {
    String name = Text.lower(String.valueOf(file.getFileName()));
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    if (name.matches(".*\\.cdt\\.(dpa|dpo|cef|ceo|hpi)")) {
      return beside(file, "");
    }
    if (name.matches("log.*\\.txt|pkginfo|.*\\.(xml|bin|plist|lch|rtf|xyz|bak)")
        && !name.contains("coordinates")) {
      return Stream.iterate(
              file.isAbsolute() || file.getNameCount() > 2 ? file : file.toAbsolutePath(),
              Objects::nonNull,
              Path::getParent)
          .limit(3)
          .filter(above -> Files.isRegularFile(above.resolve("signal1.bin")))
          .findFirst();
    }
    return OWNERS.entrySet().stream()
        .filter(entry -> name.matches(".*\\.(" + entry.getKey() + ")"))
        .flatMap(entry -> entry.getValue().stream())
        .flatMap(ending -> beside(file, ending).stream())
        .findFirst();
  }

  /** The file with the first of some other endings that exists, in small letters or capitals. */
  public static Optional<Path> beside(Path file, String... endings) {
    String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    return Arrays.stream(endings)
        .flatMap(ending -> Stream.of(ending, ending.toUpperCase(Locale.ROOT)))
        .map(ending -> file.resolveSibling(stem + ending))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** A file's first bytes, as far as it has them, with a character for each. */
  public static String start(Path file, int count) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(count), StandardCharsets.ISO_8859_1);
    }
  }
}
