package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Monitor;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;
import sulcus.testing.Released;

class MovedStudyTest {
  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void makeAStudy() throws IOException {
    home = Files.createDirectories(folder.resolve("first/study"));
    Path run =
        Fixtures.save(Bids.place(home, "raw/run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Outcome.succeed("epoch", "--data", run, "--output", home.resolve("trials"));
    Outcome.succeed(
        "lead-field", "--sensors", home.resolve("trials"), "--output", home.resolve("field"));
    Outcome.succeed(
        "linear-inverse",
        "--data",
        home.resolve("trials"),
        "--lead-field",
        home.resolve("field"),
        "--condition",
        "a",
        "--time",
        "0.1",
        "--output",
        home.resolve("maps/a"));
  }

  private static List<Path> steps(Path result) {
    Messages messages = new Messages();
    List<Path> steps = Lineage.of(result, messages).stream().map(Lineage.Step::folder).toList();
    assertThat(messages.warnings()).isEmpty();
    return steps;
  }

  @Test
  void aRenamedStudyKeepsItsStepsItsMacroAndItsSliders() throws IOException {
    Path moved = Files.move(home, folder.resolve("paper")).toRealPath();
    Path map = moved.resolve("maps/a");
    assertThat(steps(map)).containsExactly(moved.resolve("trials"), moved.resolve("field"), map);
    assertThat(
            Outcome.succeed("report", "--input", map, "--output", folder.resolve("report.html"))
                .err())
        .isEmpty();
    assertThat(RealImageJ.macroOf(Files.readString(folder.resolve("report.html"))))
        .contains(moved.resolve("raw/run.fif").toString(), "lead_field3 = step2")
        .doesNotContain("first/study");
    ResultScene scene = ResultScene.read(map, Monitor.SILENT);
    assertThat(scene.missing()).isEmpty();
    SourceEstimate stored = EstimateFiles.read(map);
    Fixtures.assertClose(
        LinearTuning.of(scene.manifest(), stored)
            .estimate(LinearTuning.Setting.of(scene.manifest()))
            .values(),
        stored.values(),
        1e-9);
  }

  @Test
  void aCopyUsesItsOwnInputsAndARenamedInputIsKnownByItsChecksum() throws IOException {
    Path copy = Released.copy(home, folder.resolve("copy")).toRealPath();
    assertThat(steps(copy.resolve("maps/a"))).allMatch(step -> step.startsWith(copy));
    Path renamed = Files.move(home.resolve("trials"), home.resolve("old trials")).toRealPath();
    assertThat(steps(home.resolve("field"))).startsWith(renamed);
  }

  @Test
  void anInputThatWasMadeAgainIsStaleAndOneThatIsGoneIsMissing() throws IOException {
    Path moved = Files.move(home, folder.resolve("paper"));
    Outcome.succeed(
        "epoch",
        "--data",
        moved.resolve("raw/run.fif"),
        "--band",
        "1,20",
        "--output",
        moved.resolve("trials"),
        "--overwrite");
    Lineage.Step step = Lineage.step(moved.resolve("maps/a"), Monitor.SILENT);
    assertThat(step.isStale()).isTrue();
    assertThat(step.parents()).containsExactly(moved.resolve("field").toRealPath());
    Files.delete(moved.resolve("raw/run.fif"));
    assertThat(Lineage.step(moved.resolve("trials"), Monitor.SILENT).inputs())
        .extracting(Lineage.Link::state)
        .containsExactly(Lineage.State.MISSING);
  }

  @Test
  void pathsThatWindowsRecordedAreFollowed() throws IOException {
    Path manifest = home.resolve("trials").resolve(Manifest.FILE);
    Files.writeString(
        manifest,
        Files.readString(manifest)
            .replace(home.toRealPath() + "/", "D:\\\\lab\\\\")
            .replace("raw/", "raw\\\\"));
    assertThat(Lineage.current(home.resolve("trials"), Monitor.SILENT).option("data"))
        .isEqualTo(home.toRealPath().resolve("raw/run.fif").toString());
  }

  @Test
  void aReleasedResultFindsItsInputsFarFromWhereItWasWritten() throws IOException {
    Lineage.Step step = Lineage.step(Released.result("epochs"), Monitor.SILENT);
    assertThat(step.inputs())
        .isNotEmpty()
        .allMatch(
            link ->
                link.state() == Lineage.State.FOUND
                    && link.now().orElseThrow().startsWith(Released.FIRST));
    assertThat(ResultScene.read(Released.result("linear"), Monitor.SILENT).missing()).isEmpty();
  }

  @Test
  void batchFindsAMovedStudyUpToDate() throws IOException {
    Fixtures.save(
        Bids.place(home, "bids/sub-01/eeg/sub-01_task-tap_eeg.fif"),
        Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Function<Path, String> batch =
        root ->
            Outcome.succeed(
                    "batch",
                    "--bids",
                    root.resolve("bids"),
                    "--set",
                    "lead-field.head=sphere",
                    "--set",
                    "linear-inverse.condition=a",
                    "--set",
                    "linear-inverse.time=0.1",
                    "--output",
                    root.resolve("out"))
                .out();
    assertThat(batch.apply(home)).contains("4 steps run");
    assertThat(batch.apply(Files.move(home, folder.resolve("paper"))))
        .contains("0 steps run, and 4 up to date");
  }
}
