package sulcus.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;

/** The Java that came with a Fiji or an ImageJ. */
final class HostJava {
  private static final int LEAST = 17;
  private static final int DEEPEST = 7;
  private static final Pattern STATED = Pattern.compile("JAVA_VERSION=\"?(?:1\\.)?(\\d{1,3})");

  private HostJava() {}

  /**
   * Throws if every Java in the folder is too old. A host with none uses the system's, which is not
   * known here.
   */
  static void requireNewEnough(Path home, Monitor monitor) throws IOException {
    Map<Path, Integer> found = new TreeMap<>();
    for (String name : List.of("java", "jre", "Contents")) {
      if (Files.isDirectory(home.resolve(name))) {
        try (Stream<Path> files = Files.walk(home.resolve(name).toRealPath(), DEEPEST)) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            version(file).ifPresent(version -> found.put(file.getParent(), version));
          }
        }
      }
    }
    Optional<Map.Entry<Path, Integer>> old =
        found.entrySet().stream()
            .filter(java -> java.getValue() < LEAST)
            .max(Map.Entry.comparingByValue());
    if (old.isEmpty()) {
      return;
    }
    String cause =
        "it comes with Java "
            + old.get().getValue()
            + " ("
            + old.get().getKey()
            + "), and Sulcus needs Java "
            + LEAST
            + " or later.";
    if (found.values().stream().allMatch(version -> version < LEAST)) {
      throw InputException.in(
          home,
          cause
              + " Nothing was installed. Install into Fiji Latest (https://fiji.sc), or put a newer"
              + " Java in the old one's place.");
    }
    monitor.warn(home + ": " + cause + " Start it with the newer Java that it also has.");
  }

  /** Some builds of Java 8 have no file {@code release}, but no later Java has {@code rt.jar}. */
  private static OptionalInt version(Path file) throws IOException {
    if (file.endsWith("release")) {
      Matcher stated = STATED.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
      return stated.find()
          ? OptionalInt.of(Integer.parseInt(stated.group(1)))
          : OptionalInt.empty();
    }
    return file.endsWith("lib/rt.jar") ? OptionalInt.of(8) : OptionalInt.empty();
  }
}
