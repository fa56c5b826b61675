package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;

/** The built plugin in real ImageJ. */
class ImageJIT {
  @TempDir Path temporary;
  private Path folder;
  private Path run;

  @BeforeEach
  void makeAStudy() throws IOException {
    folder = Files.createDirectory(temporary.resolve("my study"));
    run = Fixtures.save(folder.resolve("run [1].fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
  }

  private void assertSameValues(String first, String second) {
    assertThat(folder.resolve(first + "/values.npy"))
        .hasSameBinaryContentAs(folder.resolve(second + "/values.npy"));
  }

  @Test
  void theDemoMacroGivesTheShellsNumbers() {
    Outcome.ofProcess(
            "./sulcus", "demo", "--part", "dipole-layer", "--output", folder.resolve("shell"))
        .succeeded();
    RealImageJ.batch(Path.of("macros/Sulcus_Demo.ijm").toAbsolutePath(), folder.resolve("macro"));
    for (String result : List.of("left-hand", "right-hand", "rhythm")) {
      assertSameValues("macro/" + result, "shell/" + result);
    }
  }

  @Test
  void theCleaningMacroAveragesTheCleanedRecordingAroundEachTap() {
    RealImageJ.batch(Path.of("macros/Clean_Recording.ijm").toAbsolutePath(), folder);
    assertThat(folder.resolve("clean/components-eeg.png")).isNotEmptyFile();
    List<Event> taps =
        Fixtures.read(folder.resolve("recording")).first(Recording.class).orElseThrow().events();
    Evoked average =
        Fixtures.read(folder.resolve("trials/average-ave.fif")).first(Evoked.class).orElseThrow();
    assertThat(average.sensors().projectors()).as("the blinks' pattern").isNotEmpty();
    assertThat((long) average.trials())
        .isEqualTo(taps.stream().filter(tap -> tap.name().equals("left")).count());
  }

  @Test
  void dialogsFitAndCancelAndWhatTheyRecordReplays() throws IOException {
    String recorded =
        RealImageJ.drive(DialogDriver.class, folder)
            .lines()
            .filter(line -> line.startsWith("run("))
            .collect(Collectors.joining("\n"));
    assertThat(recorded)
        .hasLineCount(2)
        .contains("run(\"Dipole Layer Imaging...\", \"data=epoch layer_radius=0.75 output=[");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("run [1].fif", "from dialog");
    RealImageJ.batch(recorded.replace("from dialog", "replayed"), folder);
    assertSameValues("replayed", "from dialog");
  }

  @ParameterizedTest
  @CsvSource({
    "layer_radius=abc,'layer_radius'",
    "radius=0.7,no option radius",
    "layer_radius=2,from 0.1 to 0.99"
  })
  void aBadOptionStopsTheMacroAndWritesNothing(String option, String message) throws IOException {
    Outcome.succeed("epoch", "--data", run, "--output", folder.resolve("trials"));
    String printed =
        RealImageJ.batch(
            "run('Dipole Layer Imaging...', 'data=[' + dir + 'trials] "
                + option
                + " output=[' + dir + 'out]'); print('went on');",
            folder);
    assertThat(printed).contains(message).doesNotContain("went on");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("run [1].fif", "trials", "macro.ijm");
  }

  @Test
  void aResultOpensAsACalibratedStackWithLeftOnTheLeft() throws IOException {
    Outcome.succeed("epoch", "--data", run, "--output", folder.resolve("trials"));
    Outcome.succeed(
        "dipole-layer",
        "--data",
        folder.resolve("trials"),
        "--image",
        "potential",
        "--output",
        folder.resolve("map"));
    SourceEstimate map = EstimateFiles.read(folder.resolve("map"));
    int source =
        IntStream.range(0, map.sources().size())
            .boxed()
            .min(
                Comparator.comparingDouble(
                    s -> map.sources().normals().get(s).angle(new Vec3(-1, 0.5, 1))))
            .orElseThrow();
    Vec3 direction = map.sources().normals().get(source);
    Vec3 mm =
        new Vec3(direction.x(), direction.y(), 0).unit().times(direction.angle(Vec3.Z) * 0.87 * 95);
    String printed =
        RealImageJ.batch(
            """
            run('Open Brain Data...', 'input=[' + dir + 'run [1].fif]');
            run('Open Brain Data...', 'input=[' + dir + 'trials]');
            run('Open Brain Data...', 'input=[' + dir + 'map]');
            getDimensions(width, height, channels, slices, frames);
            getPixelSize(unit, size, size);
            print('stack', bitDepth(), slices, frames, unit, Stack.getFrameInterval());
            Stack.setFrame(31);
            print('label', getInfo('slice.label'));
            """
                + "print('value', d2s(getPixel(floor(width / 2 + "
                + mm.x()
                + " / size), floor(height / 2 - "
                + mm.y()
                + " / size)), 6));",
            folder);
    assertThat(printed).contains("stack 32 1 71 mm 0.01", "label 100 ms");
    assertThat(Double.parseDouble(printed.replaceFirst("(?s).*value (\\S+).*", "$1")))
        .isCloseTo(map.values().get(source, 30) * 1e6, within(1e-4));
  }
}
