package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.npy.Npy;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.testing.Manual;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;

/** The README's examples, run as they are printed, with the figures that it gives for them. */
class ReadmeIT {
  private static final Path README = Path.of("README.md");

  @Test
  void theShellExampleFindsTheHandAreaAndTheStudyBrowserShowsIt(@TempDir Path temporary)
      throws IOException {
    Path folder =
        Files.createDirectories(Path.of(System.getProperty("sulcus.readme", temporary.toString())));
    for (String run : List.of("S007R03.edf", "S007R07.edf", "S007R11.edf")) {
      Files.copy(Needs.data("hand-movement-eeg/" + run), folder.resolve(run));
    }
    Files.createSymbolicLink(folder.resolve("sulcus"), Path.of("sulcus").toAbsolutePath());
    List<String> blocks = Manual.code(README, "sh");
    // The first block builds and tests, which LauncherIT and DemoTest stand for.
    assertThat(blocks.get(0)).startsWith("./sulcus demo");
    Outcome.ofProcess(
            "sh", "-ec", "cd \"$0\"\n" + String.join("", blocks.subList(1, blocks.size())), folder)
        .succeeded();

    Manifest map = Manifest.read(folder.resolve("map"));
    int peak = EstimateFiles.read(folder.resolve("map")).peak().source();
    assertThat(map.warnings()).isEmpty();
    assertThat(map.text("peak_region")).isEqualTo("Postcentral_L");
    assertThat(Manual.text(README).replaceAll("\\s+", " "))
        .contains(
            "falls by "
                + Text.number(-map.number("peak_value"), 2)
                + " dB at most, in the left postcentral gyrus, "
                + Math.round(
                    Vec3.of(map.numbers("peak_position_mm"), 0).distance(new Vec3(-38, -22, 56)))
                + " mm from the hand area",
            "t = −"
                + Text.number(-Npy.read(folder.resolve("map/t/values.npy")).get(peak, 0), 2)
                + " and a corrected p of "
                + Text.number(Npy.read(folder.resolve("map/p.npy")).get(peak, 0)));
    assertThat(folder.resolve("map.html"))
        .content()
        .contains("in T2 was set against that in T0", "permutation over trials");
    Files.copy(
        folder.resolve("map.png"),
        Files.createDirectories(Path.of("target/screenshots")).resolve("hand-movement.png"),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(RealImageJ.drive(BrowserDriver.class, folder, "T2 against T0"))
        .contains("T2 against T0, 8–30 Hz");
  }

  @Test
  void theScriptGivesATimeCourseForEachRegion() {
    Binding binding =
        new Binding(new HashMap<>(Map.of("path", Needs.data("hand-movement-eeg/S007R03.edf"))));
    Object found =
        new GroovyShell(binding)
            .evaluate(
                "import net.imglib2.*\nimport net.imglib2.type.numeric.*\n"
                    + Manual.code(README, "java").get(0)
                    + "[image.dimension(1), table.courses()*.region()]");
    assertThat(found.toString()).startsWith("[241, [").contains("Precentral_L");
  }
}
