package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.decode.MovementTrial;
import sulcus.decode.internal.TrialPreparation;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.table.Table;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;
import sulcus.signal.TimeAxis;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

class DecoderCommandsTest {
  @TempDir Path folder;

  private static Path run(int number) {
    return Needs.data("hand-trajectory-eeg/run-" + number + ".tsv");
  }

  private static double score(Path result, String name) {
    return Manifest.read(result)
        .results()
        .getAsJsonObject("scores")
        .getAsJsonObject("x")
        .get(name)
        .getAsDouble();
  }

  private static double[] column(Path file, String name) {
    Table table = Table.read(file);
    return table.rows().stream().mapToDouble(row -> row.numberOrNaN(table.require(name))).toArray();
  }

  private static double path(int trial, double time) {
    return 40 * Math.sin(5 * time + trial);
  }

  /**
   * Trials of different lengths from 7 on, in which C3 follows x, and {@code still} does not move.
   */
  private Path trials(String name, int count, double rate, String third) {
    Random random = new Random(count);
    Path file = folder.resolve(name);
    try (TableWriter writer =
        new TableWriter(
            file,
            List.of(
                "trial", "time", "C3 [uV]", "C4 [uV]", third + " [uV]", "x [mm]", "still [mm]"))) {
      for (int trial = 7; trial < 7 + count; trial++) {
        for (int t = 0; t < 60 + trial; t++) {
          double time = (t - 10) / rate;
          writer.row(
              List.of(
                  trial,
                  time,
                  path(trial, time) + random.nextGaussian(),
                  random.nextGaussian(),
                  random.nextGaussian(),
                  t == 41 ? Double.NaN : path(trial, time),
                  3));
        }
      }
    }
    return file;
  }

  private Outcome train(Path data, Object... more) {
    return Outcome.of(
        "train-decoder",
        "--data",
        data,
        List.of(more),
        "--output",
        folder.resolve("decoder"),
        "--overwrite");
  }

  private Outcome decode(Path data, Object... more) {
    return Outcome.of(
        "decode",
        "--decoder",
        folder.resolve("decoder"),
        "--data",
        data,
        List.of(more),
        "--output",
        folder.resolve("path"),
        "--overwrite");
  }

  @ParameterizedTest
  @CsvSource({"2,3", "3,2"})
  void theHandsPathIsDecodedInAnotherRunAndShuffledTrialsGiveChance(int training, int test) {
    train(run(training), "--target", "x").succeeded();
    decode(run(test)).succeeded();
    Path result = folder.resolve("path");
    double[] decoded = column(result.resolve("trajectory.tsv"), "x");
    double[] measured = column(result.resolve("trajectory.tsv"), "x_measured");
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, decoded.length)
        .filter(t -> !Double.isNaN(measured[t]))
        .forEach(t -> line.addData(decoded[t], measured[t]));
    assertThat(line.getR())
        .isGreaterThan(test == 3 ? 0.63 : 0.68)
        .isCloseTo(score(result, "r"), within(1e-9));
    assertThat(score(result, "r2")).isGreaterThan(0.35);
    assertThat(Manifest.read(result).results().getAsJsonObject("eye_share").get("x").getAsDouble())
        .isBetween(0.1, 0.5);
    assertThat(score(result, "chance_r")).isBetween(-0.05, 0.05);
    assertThat(score(result, "chance_r_95")).isLessThan(0.3);
  }

  @Test
  void thePathKeepsTheTablesTrialsAndTimesAndIsTheSameBlockByBlock() throws IOException {
    assertThat(train(trials("a.tsv", 8, 100, "Cz"), "--target", "x").succeeded().out())
        .contains("left out 8 with a missing target");
    Path other = trials("b.tsv", 6, 100, "Cz");
    decode(other).succeeded();
    Path file = folder.resolve("path/trajectory.tsv");
    List<String> whole = Files.readAllLines(file);
    assertThat(whole.get(0)).isEqualTo("trial\ttime\tx\tx_measured");
    assertThat(whole.get(1)).startsWith("7\t0.11\t").endsWith("\t" + path(7, 0.11));
    assertThat(score(folder.resolve("path"), "r2")).isGreaterThan(0.99);
    decode(other, "--block", 0.03).succeeded();
    assertThat(Files.readAllLines(file)).isEqualTo(whole);
    assertThat(decode(folder.resolve("a.tsv")).succeeded().err()).contains("was trained on");
  }

  @Test
  void aTrackerAtItsOwnRateGivesTheTargets() {
    Path tracker = folder.resolve("tracker.csv");
    TableWriter.write(
        tracker,
        List.of("trial", "time (ms)", "tip"),
        8 * 60,
        i ->
            List.of(
                7 + i / 60,
                (i % 60 - 9) * 1000 / 60.0,
                -2 * path(7 + i / 60, (i % 60 - 9) / 60.0)));
    train(trials("a.tsv", 8, 100, "Cz"), "--target", tracker, "--method", "ridge").succeeded();
    decode(trials("b.tsv", 6, 100, "Cz"), "--tracker", tracker).succeeded();
    Path file = folder.resolve("path/trajectory.tsv");
    assertThat(column(file, "tip_measured")[0]).isCloseTo(-2 * path(7, 0.11), within(1e-3));
    assertThat(column(file, "tip")[0]).isCloseTo(-2 * path(7, 0.11), within(4.0));
    decode(folder.resolve("b.tsv")).succeeded();
    assertThat(Table.read(file).columns())
        .extracting(Table.Column::name)
        .containsExactly("trial", "time", "tip");
  }

  @Test
  void aTrackerOnTheRecordingsClockServesEpochsAndTheRecordingItself() {
    Random random = new Random(1);
    Path recording = folder.resolve("recording.tsv");
    TableWriter.write(
        recording,
        List.of("time", "event", "C3 [uV]", "C4 [uV]"),
        900,
        t ->
            List.of(
                t / 100.0,
                t % 100 == 50 ? "go" : "",
                path(0, t / 100.0) + random.nextGaussian(),
                random.nextGaussian()));
    Path tracker = folder.resolve("tracker.tsv");
    TableWriter.write(
        tracker, List.of("time", "x"), 540, i -> List.of(i / 60.0, path(0, i / 60.0)));
    Path epochs = folder.resolve("epochs");
    Outcome.succeed(
        "epoch",
        "--data",
        recording,
        "--window",
        "-0.3,0.4",
        "--baseline",
        "none",
        "--output",
        epochs);
    train(epochs, "--target", "x", "--tracker", tracker).succeeded();
    decode(recording, "--tracker", tracker).succeeded();
    assertThat(score(folder.resolve("path"), "r2")).isGreaterThan(0.99);
    train(recording, "--target", tracker).refused(1, "continuous recording", "epoch");
    TableWriter.write(
        tracker, List.of("trial", "time", "x"), 600, i -> List.of(1 + i / 60, i % 60 / 60.0, i));
    train(epochs, "--target", tracker).refused(1, "10 trials", "not the 9");
  }

  @Test
  void currentsAreDecodedWithoutTheirEstimateAndTheStudyFitsTheFilterToEachTrainingSet() {
    Path data = trials("a.tsv", 12, 100, "Cz");
    Path epochs = folder.resolve("epochs");
    Path estimate = folder.resolve("estimate");
    Outcome.succeed("epoch", "--data", data, "--window", "-0.1,0.5", "--output", epochs);
    Outcome.succeed(
        "linear-inverse",
        "--data",
        epochs,
        "--lead-field",
        Studies.templateLeadField(),
        "--lambda",
        "0.2",
        "--output",
        estimate);
    Path study = folder.resolve("study");
    String log =
        Outcome.succeed(
                "evaluate",
                "--study",
                "decoder",
                "--data",
                data,
                "--target",
                "x",
                "--estimate",
                estimate,
                "--region",
                "-38,-22,56,15",
                "--lags",
                3,
                "--draws",
                1,
                "--output",
                study)
            .out();
    assertThat(log.lines().filter(line -> line.contains("sulcus linear-inverse")))
        .hasSize(3)
        .allMatch(line -> line.contains("--lambda 0.2") && !line.contains("--noise"));
    assertThat(log).contains("estimated from the data's 10 samples before 0");
    assertThat(column(study.resolve("summary.tsv"), "trials")).hasSize(18).containsOnly(5, 8);
    assertThat(Arrays.stream(column(study.resolve("splits.tsv"), "x_r"))).allMatch(r -> r > 0.95);
    assertThat(study.resolve("split")).doesNotExist();
    train(
            data,
            "--target",
            "x",
            "--estimate",
            estimate,
            "--region",
            "-38,-22,56,15",
            "--atlas",
            "-38,-22,56,15",
            "--lags",
            4)
        .succeeded();
    assertThat(column(folder.resolve("decoder/regions.tsv"), "share"))
        .containsExactly(new double[] {1}, within(1e-9));
    Staging.delete(estimate);
    decode(trials("b.tsv", 6, 100, "Cz")).succeeded();
    assertThat(score(folder.resolve("path"), "r2")).isGreaterThan(0.98);
  }

  @Test
  void badInputIsExplained() {
    Path good = trials("a.tsv", 8, 100, "Cz");
    train(trials("few.tsv", 2, 100, "Cz"), "--target", "x")
        .refused(1, "Too few trials", "2 trials");
    train(good, "--target", "still").refused(1, "still does not move");
    train(good, "--target", "z").refused(1, "no channel z", "x, still");
    train(good, "--target", "x", "--lags", 60).refused(1, "--lags 60", "fewer lags");
    train(good, "--target", "x", "--time", "5,6").refused(1, "--time", "outside");
    train(good, "--target", "x", "--region", "aal").refused(2, "--estimate");
    train(good, "--target", "x", "--channels", "meg").refused(1, "no good EEG or MEG");
    train(good, "--target", "x", "--penalty", 1).refused(2, "--method ridge");
    assertThat(train(good, "--target", "x", "--steps", 1).succeeded().err())
        .contains("has not converged");
    decode(trials("fast.tsv", 5, 200, "Cz")).refused(1, "200 Hz", "100 Hz", "--resample");
    decode(trials("other.tsv", 5, 100, "Pz")).refused(1, "needs the channels Cz");
    decode(good, "--time", "0,0.1").refused(1, "shorter than the 0.22 s");
    Outcome.of("decode", "--decoder", good, "--data", good, "--output", folder.resolve("no"))
        .refused(1, "does not hold a decoder");
    Outcome.of("evaluate", "--study", "decoder", "--output", folder.resolve("no"))
        .refused(2, "--data and --target");
    Outcome.of(
            "evaluate",
            "--study",
            "decoder",
            "--data",
            good,
            "--target",
            "x",
            "--output",
            folder.resolve("no"))
        .refused(1, "Too few trials");
  }

  @ParameterizedTest
  @CsvSource({"2,3", "3,2"})
  void currentsDecodeAnotherRunAndATimedGainDoesBetterWithoutLookingAhead(int training, int test)
      throws IOException {
    Path epochs = folder.resolve("epochs");
    Path currents = folder.resolve("currents");
    Path result = folder.resolve("path");
    Outcome.succeed("epoch", "--data", run(training), "--window", "-0.19,1", "--output", epochs);
    Outcome.succeed(
        "linear-inverse",
        "--data",
        epochs,
        "--lead-field",
        Studies.templateLeadField(),
        "--output",
        currents);
    train(run(training), "--target", "x", "--estimate", currents).succeeded();
    decode(run(test)).succeeded();
    double fixed = score(result, "r2");
    System.out.println("From currents: r = " + score(result, "r") + ", R² = " + fixed);
    assertThat(fixed).isGreaterThan(0.35);

    train(run(training), "--target", "x", "--estimate", currents, "--gain", "timed").succeeded();
    decode(run(test)).succeeded();
    System.out.println(
        "With a timed gain: r = " + score(result, "r") + ", R² = " + score(result, "r2"));
    assertThat(score(result, "r2")).isGreaterThan(fixed);
    assertThat(score(result, "r")).isGreaterThan(test == 3 ? 0.63 : 0.68);
    List<String> whole = Files.readAllLines(result.resolve("trajectory.tsv"));
    decode(run(test), "--block", 0.03).succeeded();
    assertThat(Files.readAllLines(result.resolve("trajectory.tsv"))).isEqualTo(whole);
  }

  @Test
  void theVelocityIsThePathsDerivativeAndALowPassKeepsItsPhase() {
    train(
            trials("a.tsv", 8, 100, "Cz"),
            "--target",
            "x",
            "--quantity",
            "velocity",
            "--target-low-pass",
            15)
        .succeeded();
    decode(trials("b.tsv", 6, 100, "Cz")).succeeded();
    Path file = folder.resolve("path/trajectory.tsv");
    assertThat(column(file, "time")[0]).isEqualTo(0.11);
    assertThat(column(file, "x_measured")[0]).isCloseTo(200 * Math.cos(5 * 0.11 + 7), within(4.0));
    assertThat(score(folder.resolve("path"), "r2")).isGreaterThan(0.95);
  }

  @Test
  void detrendingTakesEachChannelsLineAndCannotBeFedBlockByBlock() {
    TimeAxis times = new TimeAxis(0, 100, 101);
    // An even wave has no slope, and this one no mean.
    Matrix wave = Matrix.of(1, 101, (c, t) -> Math.cos(2 * Math.PI * (t - 50) / 101));
    MovementTrial trial =
        new MovementTrial(
            "1", times, Samples.of(wave.plus(Matrix.of(1, 101, (c, t) -> 3 - 0.2 * t))), wave);
    Fixtures.assertClose(
        new TrialPreparation(true, 0, false).apply(trial).signals().readAll(), wave, 1e-9);
    train(trials("a.tsv", 8, 100, "Cz"), "--target", "x", "--detrend").succeeded();
    decode(trials("b.tsv", 6, 100, "Cz"), "--block", 0.03).refused(2, "--detrend");
  }

  @Test
  void shufflingTheCentralSensorsSpoilsAPathThatComesFromThemAndTheEyesAreNotBlamed() {
    train(trials("a.tsv", 12, 100, "Fp1"), "--target", "x").succeeded();
    assertThat(decode(trials("b.tsv", 11, 100, "Fp1")).succeeded().err()).doesNotContain("eyes");
    JsonObject errors =
        Manifest.read(folder.resolve("path")).results().getAsJsonObject("error_with_shuffled");
    assertThat(errors.get("central").getAsDouble())
        .isGreaterThan(10 * errors.get("peripheral").getAsDouble());
  }

  @Test
  void aPathThatComesFromTheEyesGetsAWarning() throws IOException {
    for (Path file : List.of(trials("a.tsv", 12, 100, "Cz"), trials("b.tsv", 11, 100, "Cz"))) {
      Files.writeString(file, Files.readString(file).replace("C3", "Fp2"));
    }
    train(folder.resolve("a.tsv"), "--target", "x").succeeded();
    assertThat(decode(folder.resolve("b.tsv")).succeeded().err()).contains("may be eyes");
  }

  @Test
  void aChronologicalSplitTrainsOnTheEarliestTrialsAlone() throws IOException {
    // After the earliest 70 %, C3 follows x with the opposite sign.
    Path data = folder.resolve("turning.tsv");
    Random random = new Random(1);
    TableWriter.write(
        data,
        List.of("trial", "time", "C3 [uV]", "C4 [uV]", "x [mm]"),
        20 * 60,
        i ->
            List.of(
                1 + i / 60,
                i % 60 / 100.0,
                (i < 14 * 60 ? 1 : -1) * path(i / 60, i % 60 / 100.0) + random.nextGaussian(),
                random.nextGaussian(),
                path(i / 60, i % 60 / 100.0)));
    Outcome.succeed(
        "evaluate",
        "--study",
        "decoder",
        "--data",
        data,
        "--target",
        "x",
        "--lags",
        3,
        "--split",
        "chronological",
        "--output",
        folder.resolve("study"));
    double[] r = column(folder.resolve("study/splits.tsv"), "x_r");
    assertThat(r).hasSize(6);
    assertThat(r[5]).isLessThan(-0.99);
  }
}
