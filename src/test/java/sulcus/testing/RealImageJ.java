package sulcus.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** Runs macros in real ImageJ with the built plugin, under Xvfb. */
public final class RealImageJ {
  /** With the options under which a short run takes least of the machine. */
  private static final List<Object> JAVA =
      List.of(
          Path.of(System.getProperty("java.home"), "bin", "java"),
          "@src/main/jit.options",
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:+UseTransparentHugePages");

  private RealImageJ() {}

  /** Runs a macro file without ImageJ's main window, and gives what it printed. */
  public static String batch(Path macro, Object argument) {
    return launch("-batch", macro, argument);
  }

  /** The same for a macro's text, in which {@code dir} is a folder's path with a slash. */
  public static String batch(String macro, Path folder) throws IOException {
    return batch(
        Files.writeString(folder.resolve("macro.ijm"), "dir = getArgument() + \"/\";\n" + macro),
        folder);
  }

  private static String launch(Object... arguments) {
    Needs.program("xvfb-run");
    Outcome outcome =
        Outcome.ofProcess(
                "env",
                "SULCUS_JAVA_OPTIONS=-XX:+UseParallelGC",
                "xvfb-run",
                "-a",
                "./sulcus",
                "imagej",
                List.of(arguments))
            .succeeded();
    return outcome.out() + outcome.err();
  }

  /** Runs a test class's {@code main}, which starts ImageJ itself, on a screen of 1366 × 768. */
  public static String drive(Class<?> driver, Object... arguments) throws IOException {
    Needs.program("xvfb-run");
    // Without a window manager nothing has the focus, and clicks miss.
    Needs.program("openbox");
    Path home =
        Files.createDirectories(Path.of("target/imagej-test", driver.getSimpleName(), "plugins"))
            .getParent();
    Files.copy(
        Path.of("target/Sulcus_.jar"),
        home.resolve("plugins/Sulcus_.jar"),
        StandardCopyOption.REPLACE_EXISTING);
    return Outcome.ofProcess(
            "xvfb-run",
            "-a",
            "-s",
            "-screen 0 1366x768x24",
            "sh",
            "-c",
            "openbox 2>/dev/null & sleep 1; exec \"$@\"",
            "sh",
            JAVA,
            "-Dplugins.dir=" + home.toAbsolutePath(),
            "-Duser.home=" + home.toAbsolutePath(),
            "-cp",
            "target/test-classes:target/lib/*",
            driver.getName(),
            List.of(arguments))
        .succeeded()
        .out();
  }

  /**
   * Runs a macro in an ImageJ that has nothing but what its own folder holds, and gives what it
   * printed.
   */
  public static String batchIn(Path home, Path macro, Object argument, String... javaOptions) {
    Needs.program("xvfb-run");
    Outcome outcome =
        Outcome.ofProcess(
                "xvfb-run",
                "-a",
                JAVA,
                List.of(javaOptions),
                "-Dplugins.dir=" + home,
                "-Duser.home=" + home,
                "-cp",
                home.resolve("ij.jar"),
                "ij.ImageJ",
                "-port0",
                "-batch",
                macro,
                argument)
            .succeeded();
    return outcome.out() + outcome.err();
  }

  /** The macro that a report ends with. */
  public static String macroOf(String page) {
    return page.replaceFirst("(?s).*<pre>(.*)</pre>.*", "$1")
        .replace("&quot;", "\"")
        .replace("&#39;", "'")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&");
  }
}
