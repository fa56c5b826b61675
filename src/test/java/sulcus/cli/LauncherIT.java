package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.io.npy.Npy;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** The launcher and the built jar. */
class LauncherIT {
  @TempDir Path folder;

  @Test
  void thePluginJarHoldsOnlyItsOwnPackagesAndItsIndex() throws IOException {
    try (ZipFile jar = new ZipFile("target/Sulcus_.jar")) {
      List<String> names = jar.stream().map(ZipEntry::getName).toList();
      assertThat(names).contains("plugins.config", "META-INF/json/org.scijava.plugin.Plugin");
      assertThat(names)
          .filteredOn(name -> name.endsWith(".class"))
          .allMatch(name -> name.startsWith("sulcus/"));
    }
  }

  @Test
  void theExitStatusTellsBadInputFromBadUsage() {
    Outcome.ofProcess("./sulcus", "describe", "--input", folder.resolve("missing.edf"))
        .refused(1, "missing.edf");
    Outcome.ofProcess("./sulcus", "no-such-command").refused(2, "dipole-layer");
  }

  @Test
  void anInterruptCancelsAndLeavesNothing() throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder("./sulcus", "evaluate", "--output", folder.resolve("out").toString())
            .start();
    while (process.isAlive() && folder.toFile().list().length == 0) {
      Thread.sleep(50);
    }
    process.toHandle().destroy();
    assertThat(process.waitFor()).isNotZero();
    assertThat(process.getErrorStream()).asString(StandardCharsets.UTF_8).contains("Cancelled");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void withoutTheNativeLibraryItSaysSoAndGivesTheSameNumbers() {
    Outcome.succeed("simulate", "--output", folder.resolve("data"));
    List<Object> command =
        List.of(
            "dipole-layer", "--data", folder.resolve("data"), "--image", "potential", "--output");
    Outcome.succeed(command, folder.resolve("native"));
    String libraries =
        Stream.of("Sulcus_", "lib/scijava-common", "lib/parsington", "lib/imglib2")
            .map(name -> "target/" + name + ".jar")
            .collect(Collectors.joining(File.pathSeparator));
    Outcome plain =
        Outcome.ofProcess(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-cp",
                libraries,
                Main.class.getName(),
                command,
                folder.resolve("plain"))
            .succeeded();
    assertThat(plain.out()).contains("OpenBLAS is not available");
    Fixtures.assertClose(
        Npy.read(folder.resolve("plain/values.npy")),
        Npy.read(folder.resolve("native/values.npy")),
        1e-8);
  }
}
