package sulcus.cli;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.core.Version;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;

/** {@code sulcus install}: puts the plugin into a Fiji or an ImageJ, upgrades it, or removes it. */
final class Installer {
  static final String USAGE =
      "install needs --into FOLDER, the folder of your Fiji or ImageJ; add --remove to take Sulcus"
          + " out again.";

  private static final String PLUGIN = "plugins/Sulcus_.jar";

  /** The checksum and the name of each file that was installed. */
  private static final String RECORD = "lib/sulcus/installed.txt";

  private final Path home;
  private final Monitor monitor;
  private final Map<String, String> installed = new TreeMap<>();

  private Installer(Path home, Monitor monitor) {
    this.home = home;
    this.monitor = monitor;
  }

  /** The jar's own entry, for those who have the zip and no clone. */
  public static void main(String[] arguments) {
    Main.main(Stream.concat(Stream.of("install"), Arrays.stream(arguments)).toArray(String[]::new));
  }

  static void run(String[] arguments, Terminal terminal) {
    List<String> words =
        new ArrayList<>(
            Arrays.stream(arguments)
                .flatMap(
                    word ->
                        word.startsWith("--into=")
                            ? Stream.of(word.split("=", 2))
                            : Stream.of(word))
                .toList());
    if (words.contains("--help")) {
      terminal.print(USAGE);
      return;
    }
    boolean remove = words.remove("--remove");
    if (words.size() != 2 || !words.get(0).equals("--into")) {
      throw new UsageException(USAGE);
    }
    Installer installer = new Installer(Path.of(words.get(1)), terminal);
    try {
      installer.change(remove);
    } catch (IOException | URISyntaxException e) {
      throw new InputException(
          "Cannot change "
              + installer.home
              + ": "
              + e.getMessage()
              + ". Close ImageJ, check that you may write there, and try again.",
          e);
    }
  }

  private void change(boolean remove) throws IOException, URISyntaxException {
    if (!Files.isRegularFile(home.resolve("ij.jar")) && jars("ij(-[\\d.]+\\w*)?\\.jar").isEmpty()) {
      throw InputException.in(
          home,
          "this is not the folder of an ImageJ or a Fiji: it has neither ij.jar nor jars/ij-*.jar."
              + " Give the folder that Plugins > Utilities > ImageJ Properties shows as the ImageJ"
              + " directory.");
    }
    if (!remove) {
      HostJava.requireNewEnough(home, monitor);
    }
    if (Files.exists(home.resolve(RECORD))) {
      Files.readAllLines(home.resolve(RECORD)).stream()
          .map(line -> line.split(" ", 2))
          .filter(parts -> parts.length == 2 && !parts[1].contains(".."))
          .forEach(parts -> installed.put(parts[1], parts[0]));
    }
    Map<String, byte[]> files =
        files(Path.of(Installer.class.getProtectionDomain().getCodeSource().getLocation().toURI()));
    if (Files.exists(home.resolve(PLUGIN)) && !isOwn(PLUGIN, files)) {
      throw InputException.in(
          home.resolve(PLUGIN),
          "this file is not Sulcus's, so it is never replaced. Move it away first.");
    }
    Set<String> old = new TreeSet<>(installed.keySet());
    // Libraries in jars that another plugin brought are the same files, and must stay.
    files.keySet().stream().filter(name -> !name.startsWith("jars/")).forEach(old::add);
    for (String name : old) {
      if ((remove || !files.containsKey(name))
          && Files.exists(home.resolve(name))
          && isOwn(name, files)) {
        Files.delete(home.resolve(name));
        installed.remove(name);
      }
    }
    if (remove) {
      Files.deleteIfExists(home.resolve(RECORD));
      Stream.of("lib/sulcus", "lib", "macros/Sulcus")
          .forEach(folder -> home.resolve(folder).toFile().delete());
      monitor.note("Sulcus was removed from " + home + ".");
      return;
    }
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      String name = file.getKey();
      boolean exists = Files.exists(home.resolve(name));
      if (exists && !isOwn(name, files)) {
        monitor.warn(home.resolve(name) + " is not as Sulcus left it, so it is kept as it is.");
      } else if (!exists || !name.startsWith("jars/") || installed.containsKey(name)) {
        write(name, file.getValue());
        installed.put(name, checksum(name));
        write(
            RECORD,
            installed.entrySet().stream()
                .map(entry -> entry.getValue() + " " + entry.getKey() + "\n")
                .collect(Collectors.joining())
                .getBytes(StandardCharsets.UTF_8));
      }
    }
    monitor.note(
        "Sulcus "
            + Version.get()
            + " is installed in "
            + home
            + ". Restart ImageJ, and choose Plugins > Sulcus > Source Imaging Wizard.");
  }

  private List<String> jars(String pattern) {
    return Stream.ofNullable(home.resolve("jars").toFile().list())
        .flatMap(Arrays::stream)
        .filter(name -> name.matches(pattern))
        .toList();
  }

  /** What goes where. The zip has the same layout, with every platform's native code. */
  private Map<String, byte[]> files(Path jar) throws IOException {
    Bundle bundle = Bundle.around(jar);
    Map<String, byte[]> files = new LinkedHashMap<>(bundle.common());
    List<String> others =
        jars("(javacpp|openblas)\\b.*").stream()
            .filter(
                name ->
                    !installed.containsKey("jars/" + name)
                        && Stream.of("javacpp", "openblas")
                            .noneMatch(
                                library -> name.startsWith(library + "-" + Version.of(library))))
            .toList();
    if (others.isEmpty()) {
      files.putAll(bundle.natives(HostJava.platforms(home), monitor));
    } else {
      monitor.warn(
          "OpenBLAS is left out, since it would clash with "
              + Text.list(others)
              + ". Large problems will be slower.");
    }

    // Plain ImageJ asks a class of this name about files that it cannot open; Fiji has its own.
    if (jars("(imagej-legacy|IO_).*").isEmpty()
        && Stream.ofNullable(home.resolve("plugins").toFile().list())
            .flatMap(Arrays::stream)
            .noneMatch(name -> name.matches("IO_.*|Input-Output"))) {
      try (InputStream in =
          Objects.requireNonNull(
              Installer.class.getResourceAsStream("/sulcus/imagej/HandleExtraFileTypes.bin"))) {
        files.put("plugins/HandleExtraFileTypes.class", in.readAllBytes());
      }
    }
    files.put(PLUGIN, Files.readAllBytes(jar));
    return files;
  }

  /**
   * Whether a file is unchanged since it was installed, came from the zip, or is what would be
   * written anyway.
   */
  private boolean isOwn(String name, Map<String, byte[]> files) throws IOException {
    if (name.equals(PLUGIN)) {
      try (ZipFile jar = new ZipFile(home.resolve(name).toFile())) {
        return jar.getEntry("sulcus/version.properties") != null;
      } catch (ZipException e) {
        return false;
      }
    }
    return name.startsWith("lib/sulcus/")
        || checksum(name).equals(installed.get(name))
        || Arrays.equals(Files.readAllBytes(home.resolve(name)), files.get(name));
  }

  private String checksum(String name) {
    return Manifest.Input.of(home.resolve(name), monitor.quiet()).sha256();
  }

  private void write(String name, byte[] bytes) throws IOException {
    // Windows cannot replace a jar that is in use, as this one is when it lies in the host.
    if (Files.exists(home.resolve(name))
        && Arrays.equals(bytes, Files.readAllBytes(home.resolve(name)))) {
      return;
    }
    try (Staging staging = Staging.file(home.resolve(name), true)) {
      Files.write(staging.path(), bytes);
      staging.commit();
    }
  }
}
