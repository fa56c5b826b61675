package sulcus.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;

/** The Java that came with a Fiji or an ImageJ. */
final class HostJava {
  private static final int LEAST = 17;
  private static final int DEEPEST = 7;
  private static final Pattern STATED = Pattern.compile("JAVA_VERSION=\"?(?:1\\.)?(\\d{1,3})");

  private static final Pattern SYSTEM = Pattern.compile("OS_NAME=\"?(\\w+)");
  private static final Pattern PROCESSOR = Pattern.compile("OS_ARCH=\"?(\\w+)");

  private HostJava() {}

  /**
   * Throws if every Java in the folder is too old. A host with none uses the system's, which is not
   * known here.
   */
  static void requireNewEnough(Path home, Monitor monitor) throws IOException {
    Map<Path, Integer> found = new TreeMap<>();
    for (Path file : files(home)) {
      version(file).ifPresent(version -> found.put(file.getParent(), version));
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

  /**
   * The platforms, as JavaCPP names them, of the Javas in the folder; with none, that of this Java.
   * The two differ for a Fiji for Intel on Apple silicon, or for one on a shared drive.
   */
  static Set<String> platforms(Path home) throws IOException {
    Set<String> platforms = new TreeSet<>();
    for (Path file : files(home)) {
      if (file.endsWith("release")) {
        String text = Files.readString(file, StandardCharsets.ISO_8859_1);
        Matcher system = SYSTEM.matcher(text);
        Matcher processor = PROCESSOR.matcher(text);
        if (system.find() && processor.find()) {
          platforms.add(platform(system.group(1), processor.group(1)));
        }
      }
    }
    return platforms.isEmpty()
        ? Set.of(platform(System.getProperty("os.name"), System.getProperty("os.arch")))
        : platforms;
  }

  private static String platform(String system, String processor) {
    return Text.lower(system)
            .replaceFirst("^(mac|darwin).*", "macosx")
            .replaceFirst("^windows.*", "windows")
        + "-"
        + Text.lower(processor).replace("amd64", "x86_64").replace("aarch64", "arm64");
  }

  private static List<Path> files(Path home) throws IOException {
    List<Path> found = new ArrayList<>();
    for (String name : List.of("java", "jre", "Contents")) {
      if (Files.isDirectory(home.resolve(name))) {
        try (Stream<Path> files = Files.walk(home.resolve(name).toRealPath(), DEEPEST)) {
          files.filter(Files::isRegularFile).forEach(found::add);
        }
      }
    }
    return found;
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
