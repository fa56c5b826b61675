package sulcus.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.command.MacroOptions;
import sulcus.imagej.internal.viewer.Origin;
import sulcus.io.result.Results;
import sulcus.signal.Channel;
import sulcus.signal.Event;
import sulcus.signal.Marks;
import sulcus.signal.Recording;
import sulcus.signal.TimeSpan;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;
import sulcus.testing.Studies;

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
  void aRectangleOnPowerOverTimeGivesTheMapOfItsBandAndSpan() throws IOException {
    Path planes = folder.resolve("planes");
    Outcome.succeed(
        "time-frequency",
        "--data",
        Studies.restTrials("S001"),
        "--estimate",
        Studies.restPower("S001"),
        "--condition",
        "closed",
        "--versus",
        "open",
        "--frequencies",
        "6,24,2",
        "--step",
        0.05,
        "--output",
        planes);
    assertThat(RealImageJ.drive(PlaneDriver.class, input(planes), folder.resolve("band.svg")))
        .contains("band=8,12 average=0.5,1.5", "band=8,12 as=viewer");
    assertThat(folder.resolve("band.svg")).content().contains("closed against open, 8–12 Hz");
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
  void savedMarksAreInACopyAndTheRecordedLineReplays() throws IOException {
    Path run =
        Fixtures.save(folder.resolve("run [1].fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    byte[] before = Files.readAllBytes(run);
    String recorded =
        RealImageJ.drive(ViewerDriver.class, "save", input(run), folder.resolve("with marks"))
            .lines()
            .filter(line -> line.startsWith("run("))
            .collect(Collectors.joining("\n"));
    assertThat(recorded)
        .hasLineCount(1)
        .contains("Preprocess Recording...", "bad=C3,C4 mark_only bad_spans=2:3 ");
    Recording copy =
        Fixtures.read(folder.resolve("with marks")).first(Recording.class).orElseThrow();
    assertThat(copy.sensors().names(copy.sensors().indices(Channel::bad)))
        .containsExactly("C3", "C4");
    assertThat(
            copy.events().stream().filter(Event::isBad).map(e -> new TimeSpan(e.onset(), e.end())))
        .containsExactly(new TimeSpan(2, 3));
    RealImageJ.batch(recorded.replace("with marks", "replayed"), folder);
    assertThat(folder.resolve("replayed").resolve(Results.RECORDING))
        .hasSameBinaryContentAs(folder.resolve("with marks").resolve(Results.RECORDING));
    assertThat(run).hasBinaryContent(before);
  }

  @Test
  void savingPassesOnHowTheFileWasRead() {
    Path table = folder.resolve("run.csv");
    assertThat(
            new Origin(table, "rate=250,unit=uV")
                .saving(
                    Marks.NONE.toggled("Cz"), Fixtures.electrodes(Fixtures.TEN_TWENTY), true, ""))
        .isEqualTo(Map.of("data", table.toString(), "read", "rate=250,unit=uV", "bad", "Cz"));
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
