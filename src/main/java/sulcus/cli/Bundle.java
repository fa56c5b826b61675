package sulcus.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Version;
import sulcus.io.result.Staging;

/** The files that come with the plugin's jar, in a build's folder or in the unpacked zip. */
record Bundle(Path libraries, List<Path> nativeFolders, Path macros) {
  /** The library, and the platform of a jar that holds native code. */
  private static final Pattern NATIVE =
      Pattern.compile("(javacpp|openblas)(?:-[\\d.]+)*(?:-([a-z]+-\\w+))?\\.jar");

  static Bundle around(Path jar) {
    Path built = jar.resolveSibling("lib");
    Path root = jar.resolveSibling("..").normalize();
    Bundle bundle =
        Files.isDirectory(built)
            ? new Bundle(
                built, List.of(built, jar.resolveSibling("natives")), root.resolve("macros"))
            : new Bundle(
                root.resolve("lib/sulcus"),
                List.of(root.resolve("jars")),
                root.resolve("macros/Sulcus"));
    if (!Files.isDirectory(bundle.libraries)) {
      throw InputException.in(
          jar,
          "the rest of Sulcus is not with it. Unpack the whole zip, and run the jar where it"
              + " lies.");
    }
    return bundle;
  }

  /** The host's libraries and the macros, by their places in ImageJ's folder. */
  Map<String, byte[]> common() throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    for (String name : names(libraries)) {
      if (name.endsWith(".jar") && !name.equals("ij.jar") && !NATIVE.matcher(name).matches()) {
        files.put("lib/sulcus/" + name, Files.readAllBytes(libraries.resolve(name)));
      }
    }
    for (String name : names(macros)) {
      files.put("macros/Sulcus/" + name, Files.readAllBytes(macros.resolve(name)));
    }
    return files;
  }

  /** The same for OpenBLAS and JavaCPP, with the native code of some platforms only. */
  Map<String, byte[]> natives(Set<String> platforms, Monitor monitor) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    for (Path folder : nativeFolders) {
      for (String name : names(folder)) {
        Matcher jar = NATIVE.matcher(name);
        if (jar.matches() && (jar.group(2) == null || platforms.contains(jar.group(2)))) {
          files.put(
              place(jar.group(1), jar.group(2) == null ? "" : "-" + jar.group(2)),
              Files.readAllBytes(folder.resolve(name)));
        }
      }
    }
    for (String platform : platforms) {
      if (!files.containsKey(place("openblas", "-" + platform))) {
        monitor.warn(
            "There is no OpenBLAS for "
                + platform
                + " here, so large problems will be slower on it. Sulcus.zip has it for Windows,"
                + " macOS and Linux.");
      }
    }
    return files;
  }

  private static String place(String library, String suffix) {
    return "jars/" + library + "-" + Version.of(library) + suffix + ".jar";
  }

  private static List<String> names(Path folder) {
    return Files.isDirectory(folder) ? Staging.contents(folder) : List.of();
  }
}
