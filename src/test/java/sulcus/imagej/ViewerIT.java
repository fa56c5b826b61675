package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;

/** The viewers in real ImageJ. */
class ViewerIT {
  @TempDir Path folder;

  private static String input(Path file) {
    return MacroOptions.format(Map.of("input", file.toString()));
  }

  @Test
  void keysBarsAndWheelScrollAndClosingAsksAboutMarks() throws IOException {
    // The file has 64 channels and 20,000 samples at 160 Hz. The log is one of the windows.
    assertThat(
            RealImageJ.drive(
                    ViewerDriver.class,
                    "traces",
                    input(Needs.data("hand-movement-eeg/S001R03.edf")))
                .lines())
        .containsSubsequence(
            "opened: 0+1600 0+32",
            "keys: 400+1600 32+32",
            "button and keys: 16800+3200 31+32",
            "bar and wheel: 3200+3200 27+32",
            "after Cancel: 2 windows",
            "after Don't Save: 1 windows");
  }

  @Test
  void theMapFollowsTheCursorTheConditionAndTheType() throws IOException {
    assertThat(
            RealImageJ.drive(
                ViewerDriver.class,
                "averages",
                input(Needs.data("meg-eeg-sample/test-ave.fif.gz"))))
        .contains("5 maps");
  }

  @Test
  void aBatchMacroGetsStillImagesAndEnds() throws IOException {
    Path run = Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Outcome.succeed("epoch", "--data", run, "--output", folder.resolve("trials"));
    assertThat(
            RealImageJ.batch(
                """
                run('Open Brain Data...', 'input=[' + dir + 'run.fif]');
                run('Open Brain Data...', 'input=[' + dir + 'trials]');
                Array.print(getList('image.titles'));
                """,
                folder))
        .contains("Traces of run.fif, Trials of trials, Averages of trials");
  }
}
