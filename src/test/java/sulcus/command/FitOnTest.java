package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.command.internal.recording.ComponentRequest;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.Event;
import sulcus.signal.Marks;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.clean.Component;
import sulcus.testing.Bids;
import sulcus.testing.Blinking;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** Components that are fitted once over several runs. */
class FitOnTest {
  @TempDir Path folder;

  private Path save(String name, Recording run) {
    return Fixtures.save(folder.resolve(name + ".fif"), run);
  }

  private Outcome clean(Path data, List<Path> runs, String options) {
    return Outcome.of(
        "preprocess",
        "--data",
        data,
        runs.stream().flatMap(run -> Stream.of("--fit-on", run)).toList(),
        Text.split(options, " "),
        "--output",
        folder.resolve("clean"),
        "--overwrite");
  }

  private Recording cleaned() {
    return Fixtures.read(folder.resolve("clean")).first(Recording.class).orElseThrow();
  }

  private static Recording withBad(Recording run, String channel) {
    return Marks.NONE.toggled(channel).on(run);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ica", "projection"})
  void everyRunLosesTheSamePatternEvenOneWithTooFewBlinksOfItsOwn(String method) {
    Matrix one = Matrix.zeros(19, 3000);
    one.set(0, 0, Blinking.blinks().columnRange(0, 300));
    Matrix noise = Fixtures.noise(19, 3000, 2).times(5e-6);
    List<Path> runs =
        List.of(
            save("a", Blinking.run(1)),
            save("b", Blinking.run(2).withSamples(Samples.of(noise.plus(one)))));
    String options = "--artifacts blinks --ica-size 8 --method " + method;
    assertThat(clean(runs.get(1), List.of(), options).succeeded().err())
        .contains("none was removed");
    clean(runs.get(0), runs, options).succeeded();
    Matrix pattern = cleaned().sensors().projectors().get(0).vectors();
    assertThat(clean(runs.get(1), runs, options).succeeded().out()).contains("11 blinks in 60 s");
    Fixtures.assertClose(cleaned().sensors().projectors().get(0).vectors(), pattern, 0);
    assertThat(cleaned().samples().readAll().minus(noise).maxAbs()).isLessThan(0.1 * one.maxAbs());
    assertThat(Manifest.read(folder.resolve("clean")).inputs()).hasSize(2);
  }

  @Test
  void aChannelOrSpanThatIsBadInOneRunIsLeftOutOfTheFit() {
    List<Path> runs =
        List.of(
            save("a", Blinking.run(1)),
            save(
                "b",
                withBad(Blinking.run(2), "C3")
                    .withEvents(List.of(new Event(21, 500, "BAD_manual")))),
            save("c", Blinking.run(3)));
    Outcome outcome = clean(runs.get(0), runs, "--artifacts blinks --bad-spans 0:3").succeeded();
    assertThat(outcome.out()).contains("27 blinks in 81 s");
    assertThat(outcome.err())
        .contains("taken as bad in this one: C3", "not --bad-spans")
        .doesNotContain("not among");
    Sensors sensors = cleaned().sensors();
    assertThat(sensors.names(sensors.indices(Channel::bad))).containsExactly("C3");
    assertThat(cleaned().events()).filteredOn(Event::isBad).hasSize(1);
  }

  @Test
  void aRunOutsideTheFitIsCleanedWithAWarning() {
    assertThat(
            clean(
                    save("a", Blinking.run(1)),
                    List.of(save("b", Blinking.run(2))),
                    "--artifacts blinks")
                .succeeded()
                .err())
        .contains("not among the runs");
    assertThat(cleaned().samples().readAll().maxAbs()).isLessThan(0.2 * Blinking.blinks().maxAbs());
  }

  @Test
  void runsThatDoNotGoTogetherAreRefused() {
    Path run = save("a", Blinking.run(1));
    Path fewer = save("fewer", Fixtures.recording(Fixtures.TEN_TWENTY.subList(0, 10), 1));
    Path faster = save("faster", Blinking.run(2).resampled(200));
    clean(run, List.of(run), "").refused(2, "--fit-on", "--artifacts");
    clean(run, List.of(run, fewer), "--artifacts blinks").refused(1, "fewer.fif", "channels");
    clean(fewer, List.of(run), "--artifacts blinks").refused(1, "a.fif", "--data");
    clean(run, List.of(run, faster), "--artifacts blinks").refused(1, "faster.fif", "--resample");
    clean(save("marked", withBad(Blinking.run(2), "C3")), List.of(run), "--artifacts blinks")
        .refused(1, "C3", "--bad");
    assertThat(folder.resolve("clean")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theOptionsOfAChoiceByEyeGiveTheTracesThatWereShown(int count) {
    List<Path> runs =
        IntStream.range(0, count).mapToObj(i -> save("run" + i, Blinking.run(i))).toList();
    ComponentRequest.Fit fit =
        new ComponentRequest(
                runs,
                Map.of(
                    "band",
                    "1,30",
                    "notch",
                    "25",
                    "bad",
                    "T7",
                    "mark_only",
                    "true",
                    "ica_size",
                    "8",
                    "seed",
                    "4"),
                Map.of(runs.get(0), "3:6"))
            .fit(Monitor.SILENT);
    assertThat(fit.names(Component::suspect)).containsExactly("eeg1");
    assertThat(fit.reasons().get("eeg1")).contains("over the bar of 5", "fades away from the eyes");
    assertThat(fit.reasons().get("eeg5")).contains("under the bar of 5");
    List<String> removed = List.of("eeg1", "eeg5");
    for (int run = 0; run < count; run++) {
      Map<String, List<String>> typed = new HashMap<>();
      fit.options(run, removed, folder.resolve("out").toString(), Path::toString)
          .forEach((key, text) -> typed.put(key.replace('_', '-'), Text.split(text, ";")));
      Path result = Definition.of("preprocess").create(typed).run(new Host() {}).orElseThrow();
      assertThat(result).hasFileName(count == 1 ? "out" : "run" + run + "_clean");
      Fixtures.assertClose(
          Fixtures.read(result).first(Recording.class).orElseThrow().samples().readAll(),
          fit.decompositions().get(0).remove(fit.runs().get(run), removed).samples().readAll(),
          1e-6);
    }
  }

  @Test
  void aChoiceByEyeIsRefusedWhereItsNamesStandForOtherMaps() {
    Path run = save("a", Blinking.run(1));
    String chosen =
        new ComponentRequest(List.of(run), Map.of("ica_size", "8"), Map.of())
            .fit(Monitor.SILENT)
            .options(0, List.of("eeg5", "eeg1"), "", Path::toString)
            .get("components");
    assertThat(chosen).matches("eeg1,eeg5@[0-9a-f]{16}");
    String options = "--artifacts blinks --method ica --ica-size 8 --components ";
    clean(save("b", Blinking.run(2)), List.of(), options + chosen)
        .refused(1, "--components", "another fit");
    clean(run, List.of(), options + chosen.replace("eeg5", "eeg4")).refused(1, "another fit");
    clean(run, List.of(), options + "eeg1@x").refused(1, "another fit");
  }

  @Test
  void batchFitsOverAVisitsRunsOnlyIfAsked() throws IOException {
    Path study = folder.resolve("study");
    for (String run :
        List.of("1/eeg/sub-1_task-a_run-1", "1/eeg/sub-1_task-a_run-2", "2/eeg/sub-2_task-a")) {
      Fixtures.save(Bids.place(study, "sub-" + run + "_eeg.fif"), Blinking.run(run.length()));
    }
    List<Object> batch =
        List.of(
            "batch",
            "--bids",
            study,
            "--output",
            folder.resolve("out"),
            "--method",
            "dipole-layer",
            "--dry-run",
            "--set",
            "preprocess.artifacts=blinks");
    assertThat(Outcome.succeed(batch).out())
        .contains("sulcus preprocess")
        .doesNotContain("--fit-on");
    assertThat(
            Outcome.succeed(batch, "--set", "preprocess.fit-on=runs")
                .out()
                .lines()
                .filter(line -> line.contains("sulcus preprocess")))
        .map(
            line ->
                line.matches(".*--fit-on \\S+run-1_eeg.fif --fit-on \\S+run-2_eeg.fif.*")
                    ? "both"
                    : line.contains("--fit-on") ? line : "alone")
        .containsExactly("both", "both", "alone");
    Outcome.of(batch, "--set", "preprocess.fit-on=a.fif").refused(2, "must be runs");
  }
}
