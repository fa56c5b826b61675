package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Monitor;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** What a run leaves when it is killed, cannot write, or meets another. */
class SafetyIT {
  @TempDir Path folder;
  private Path data;
  private Path out;

  @BeforeEach
  void record() throws IOException {
    data = Fixtures.save(folder.resolve("run_raw.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    out = Files.createDirectory(folder.resolve("results")).resolve("trials");
  }

  private List<String> epoch(String window) {
    return List.of(
        "./sulcus",
        "epoch",
        "--data",
        data.toString(),
        "--window",
        window,
        "--output",
        out.toString(),
        "--overwrite");
  }

  private Process start(String window) throws IOException {
    return new ProcessBuilder(epoch(window))
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  /** Every file that the result lists is there and reads to its end, and all are of one run. */
  private void assertWhole() {
    Manifest manifest = Manifest.read(out);
    assertThat(Staging.contents(out)).containsAll(manifest.files());
    Contents contents = Fixtures.read(out);
    double end =
        Double.parseDouble(manifest.options().get("window").getAsString().split(",", -1)[1]);
    assertThat(
            contents
                .first(Epochs.class)
                .orElseThrow()
                .of("a")
                .average(Monitor.SILENT)
                .times()
                .span()
                .to())
        .isCloseTo(end, within(1e-6));
    assertThat(contents.first(Evoked.class).orElseThrow().times().span().to())
        .isCloseTo(end, within(1e-6));
  }

  private void assertNextRunFinishesAndTidies() {
    Outcome.ofProcess(epoch("-0.2,0.3")).succeeded();
    assertWhole();
    assertThat(out.getParent().toFile().list()).containsExactly("trials");
  }

  @Test
  void killedAtAnyMomentItLeavesTheEarlierResultOrTheNewOne()
      throws IOException, InterruptedException {
    byte[] input = Files.readAllBytes(data);
    Outcome.ofProcess(epoch("-0.2,0.4")).succeeded();
    long start = System.nanoTime();
    Outcome.ofProcess(epoch("-0.2,0.5")).succeeded();
    long millis = (System.nanoTime() - start) / 1_000_000;
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 10; round++) {
      Process process = start("-0.2,0." + (60 + round));
      process.waitFor(random.nextLong(millis / 3, millis + 1), TimeUnit.MILLISECONDS);
      process.destroyForcibly().waitFor();
      // A refused run is enough to put back a result that was moved aside in that instant.
      Outcome.of("epoch", "--data", data, "--output", out).refused(1, "exists already");
      assertWhole();
    }
    assertNextRunFinishesAndTidies();
    assertThat(data).hasBinaryContent(input);
  }

  @Test
  void aResultThatWasMovedAsideComesBack() throws IOException {
    Outcome.succeed("epoch", "--data", data, "--output", out);
    Path hidden;
    try (Staging staging = Staging.folder(out, true)) {
      hidden = staging.path().getParent();
    }
    Files.createDirectories(hidden.resolve("trials"));
    Files.move(out, hidden.resolve("earlier-trials"));
    Outcome.of("epoch", "--data", data, "--events", "none", "--output", out, "--overwrite")
        .refused(1, "--events");
    assertWhole();
  }

  @Test
  void whenWritesFailTheEarlierResultSurvives() throws IOException {
    Outcome.ofProcess(epoch("-0.2,0.4")).succeeded();
    Map<String, FileTime> before = Bids.written(out.getParent());
    // A limit on a file's size fails a write as a full disk does, and needs no privilege.
    Outcome.ofProcess("sh", "-c", "ulimit -f 100 && exec \"$@\"", "sh", epoch("-0.2,0.9"))
        .refused(1, "Cannot write", "disk");
    assertThat(Bids.written(out.getParent())).isEqualTo(before);
    assertNextRunFinishesAndTidies();
  }

  @Test
  void runsThatWriteToOnePlaceLeaveOneWholeResult() throws IOException, InterruptedException {
    List<Integer> statuses = new ArrayList<>();
    for (Process process : List.of(start("-0.2,0.4"), start("-0.2,0.5"), start("-0.2,0.6"))) {
      statuses.add(process.waitFor());
    }
    assertThat(statuses).contains(0).isSubsetOf(0, 1);
    assertWhole();
    assertNextRunFinishesAndTidies();
  }

  @Test
  void germanAndTurkishLocalesGiveTheSameFiles() throws IOException {
    Path study = folder.resolve("study");
    Files.copy(data, Bids.place(study, "sub-I/eeg/sub-I_task-INIT_eeg.FIF"));
    List<Map<String, String>> results = new ArrayList<>();
    for (String locale :
        List.of("en -Duser.country=US", "de -Duser.country=DE", "tr -Duser.country=TR")) {
      Staging.delete(out);
      Outcome.ofProcess(
              "env",
              "SULCUS_JAVA_OPTIONS=-Duser.language=" + locale,
              "./sulcus",
              "batch",
              "--bids",
              study,
              "--window",
              "-0.25,0.5",
              "--method",
              "DIPOLE-LAYER",
              "--set",
              "dipole-layer.filter=TIKHONOV",
              "--set",
              "dipole-layer.time=0.1,0.15",
              "--set",
              "epoch.events=a",
              "--output",
              out)
          .succeeded();
      results.add(
          Staging.contents(out).stream()
              .collect(
                  Collectors.toMap(
                      file -> file,
                      file -> Manifest.Input.of(out.resolve(file), Monitor.SILENT).sha256())));
    }
    assertThat(results.get(0))
        .hasSizeGreaterThan(15)
        .isEqualTo(results.get(1))
        .isEqualTo(results.get(2));
  }

  @Test
  void aLocaleThatIsNotInstalledStillAllowsAnyName() {
    Outcome.ofProcess(
            "sh",
            "-c",
            "name=\"$2/$(printf 'M\\303\\274ller')_raw.fif\"; cp \"$1\" \"$name\";"
                + " LC_ALL=xx_XX.UTF-8 ./sulcus describe --input \"$name\"; status=$?; rm"
                + " \"$name\"; exit $status",
            "sh",
            data,
            folder)
        .succeeded();
  }

  @Test
  void aFullDiskInAReportIsNamed() {
    Outcome.ofProcess(epoch("-0.2,0.5")).succeeded();
    Outcome.ofProcess(
            "sh",
            "-c",
            "ulimit -f 20 && exec \"$@\"",
            "sh",
            "./sulcus",
            "report",
            "--input",
            out,
            "--output",
            folder.resolve("report.html"))
        .refused(1, "Cannot write", "disk");
  }
}
