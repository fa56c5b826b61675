package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Text;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class PreprocessCommandTest {
  private static final Recording NOISE = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
  @TempDir Path folder;

  private Outcome run(Recording recording, String options) {
    return Outcome.of(
        "preprocess",
        "--data",
        Fixtures.save(folder.resolve("raw.fif"), recording),
        Text.split(options, " "),
        "--output",
        folder.resolve("clean"),
        "--overwrite");
  }

  private Recording cleaned(Recording recording, String options) {
    run(recording, options).succeeded();
    return Fixtures.read(folder.resolve("clean")).first(Recording.class).orElseThrow();
  }

  private int rank() {
    return Manifest.read(folder.resolve("clean"))
        .results()
        .getAsJsonObject("rank")
        .get("eeg")
        .getAsInt();
  }

  private static Matrix waves(double rateHz, double... frequencies) {
    return Matrix.of(
        1,
        (int) (20 * rateHz),
        (c, t) ->
            Arrays.stream(frequencies).map(f -> Math.cos(2 * Math.PI * f * t / rateHz)).sum());
  }

  private static Recording single(Matrix samples, double rateHz, Event... events) {
    return new Recording(
        Fixtures.electrodes(List.of("Cz")), rateHz, Samples.of(samples), List.of(events), Band.ALL);
  }

  @Test
  void nothingIsDoneUnasked() {
    Recording result = cleaned(NOISE, "");
    Fixtures.assertClose(result.samples().readAll(), NOISE.samples().readAll(), 1e-7);
    assertThat(result.events()).isEqualTo(NOISE.events());
    assertThat(result.sensors().projectors()).isEmpty();
  }

  @Test
  void theNotchStopsEveryHarmonicAndSparesItsNeighbours() {
    Recording result =
        cleaned(single(waves(500, 10, 48, 50, 100, 102, 200, 250), 500), "--notch 50");
    Fixtures.assertClose(
        result.samples().read(2000, 6000), waves(500, 10, 48, 102).columnRange(2000, 8000), 0.01);
  }

  @Test
  void bandAndResamplingShiftNothing() {
    Recording result =
        cleaned(
            single(waves(1000, 0, 11, 70, 300), 1000, new Event(7.123, 0, "tap")),
            "--band 2,40 --resample 160");
    assertThat(result.rateHz()).isEqualTo(160);
    assertThat(result.events()).containsExactly(new Event(7.123, 0, "tap"));
    Fixtures.assertClose(
        result.samples().read(500, 2000), waves(160, 11).columnRange(500, 2500), 0.01);
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 1000})
  void resamplingKeepsBreaksSharpAndTriggersInTime(int rateHz) {
    Sensors sensors =
        Sensors.of(List.of(Channel.of("Cz", ChannelType.EEG), Channel.of("STI", ChannelType.STIM)));
    Matrix samples = Matrix.of(2, 2000, (c, t) -> c == 0 ? (t < 1003 ? 1 : -1) : t == 1501 ? 7 : 0);
    Recording result =
        cleaned(
            new Recording(
                sensors, 500, Samples.of(samples), List.of(new Event(2.006, 0, "EDGE")), Band.ALL),
            "--resample " + rateHz);
    Matrix values = result.samples().readAll();
    Fixtures.assertClose(
        values.selectRows(0),
        Matrix.of(1, 4 * rateHz, (c, t) -> t < result.sampleAt(2.006) ? 1 : -1),
        1e-6);
    assertThat(values.row(1)).containsOnly(0, 7);
    assertThat(
            IntStream.range(0, values.columns())
                    .filter(t -> values.get(1, t) == 7)
                    .findFirst()
                    .orElseThrow()
                / (double) rateHz)
        .isCloseTo(3.002, within(1.0 / rateHz));
  }

  @Test
  void eachStretchLosesItsOwnLine() {
    Matrix lines = Matrix.of(1, 1000, (c, t) -> t < 400 ? 3 + 0.01 * t : -0.02 * t);
    assertThat(
            cleaned(single(lines, 100, new Event(4, 0, "boundary")), "--detrend")
                .samples()
                .readAll()
                .maxAbs())
        .isLessThan(1e-5);
  }

  @Test
  void aMissingReferenceComesBackForLinkedEars() {
    List<String> names =
        Stream.concat(Fixtures.TEN_TWENTY.stream(), Stream.of("A2", "A1")).toList();
    Recording whole = Fixtures.recording(names, 2);
    Matrix truth = whole.samples().readAll();
    Recording recorded =
        new Recording(
            Fixtures.electrodes(names.subList(0, 20)),
            100,
            Samples.of(Matrix.of(20, 3000, (c, t) -> truth.get(c, t) - truth.get(20, t))),
            List.of(),
            Band.ALL);
    run(recorded, "--reference A1,A2").refused(1, "A1", "--add-reference");
    Fixtures.assertClose(
        cleaned(recorded, "--add-reference A1 --reference A1,A2").samples().readAll(),
        Matrix.of(21, 3000, (c, t) -> truth.get(c, t) - (truth.get(19, t) + truth.get(20, t)) / 2),
        1e-6);
    assertThat(rank()).isEqualTo(20);
  }

  @Test
  void averageReferencedDataStayAsTheyAre() {
    Matrix raw = NOISE.samples().readAll();
    double[] means = raw.transpose().rowMeans();
    Matrix averaged = Matrix.of(19, 3000, (c, t) -> raw.get(c, t) - means[t]);
    Recording given = NOISE.withSamples(Samples.of(averaged));
    for (Recording input : List.of(NOISE, given)) {
      Fixtures.assertClose(
          cleaned(input, "--reference average").samples().readAll(), averaged, 1e-6);
      assertThat(rank()).isEqualTo(18);
    }
    run(given, "--add-reference FCz").refused(1, "average", "--add-reference");
  }

  @Test
  void flatNoisyMissingAndLooseElectrodesAreFoundInRealEeg() {
    Recording real =
        Fixtures.read(Needs.data("hand-movement-eeg/S001R01.edf"))
            .first(Recording.class)
            .orElseThrow();
    Matrix good = real.samples().readAll();
    Matrix noise = Fixtures.noise(1, good.columns(), 3);
    Recording spoiled =
        real.withSamples(
            Samples.of(
                Matrix.of(
                    64,
                    good.columns(),
                    (c, t) ->
                        switch (c) {
                          case 3 -> 1e-3;
                          case 12 -> good.get(c, t) + 5e-4 * noise.get(0, t);
                          case 30 -> Double.NaN;
                          case 50 -> good.get(c, good.columns() - 1 - t);
                          default -> good.get(c, t);
                        })));
    assertThat(cleaned(spoiled, "--bad auto --mark-only").sensors().indices(Channel::bad))
        .containsExactly(3, 12, 30, 50);
    Matrix mended = cleaned(spoiled, "--bad auto").samples().readAll();
    assertThat(mended.minus(good).selectRows(3, 12, 30, 50).norm())
        .isLessThan(0.4 * good.selectRows(3, 12, 30, 50).norm());
    assertThat(rank()).isEqualTo(59);
  }

  @Test
  void badSpansBecomeEvents() {
    assertThat(cleaned(NOISE, "--bad-spans 2:3.5,28:40").events())
        .filteredOn(Event::isBad)
        .containsExactly(new Event(2, 1.5, "BAD_manual"), new Event(28, 2, "BAD_manual"));
  }

  @Test
  void dataWithoutBlinksLoseNothing() {
    assertThat(run(NOISE, "--artifacts blinks").succeeded().err()).contains("none was removed");
    assertThat(rank()).isEqualTo(18);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--notch 60;1;--notch",
        "--notch mains;2;--notch",
        "--resample 0;2;--resample",
        "--band 30,8;2;--band",
        "--band 20,40 --resample 30;1;--resample",
        "--bad Q9;1;Q9",
        "--reference Cz --bad Cz --mark-only;1;--reference",
        "--add-reference Cz;1;already",
        "--bad-spans 3;2;--bad-spans",
        "--bad-spans 40:41;1;30 s",
        "--artifacts sneezes;2;--artifacts",
        "--artifacts heartbeats;1;--ecg",
        "--method ica;2;--artifacts",
        "--artifacts blinks --bad-spans 0:29.5;1;bad spans"
      })
  void badOptionsAreRefused(String options, int status, String part) {
    run(NOISE, options).refused(status, part);
    assertThat(folder.resolve("clean")).doesNotExist();
  }

  @Test
  void trialsAndAveragesAreFilteredReferencedAndBaselinedAsByMnePython() {
    Outcome.succeed(
        "epoch",
        "--data",
        Needs.data("hand-movement-eeg/S001R03.edf"),
        "--events",
        "T1,T2",
        "--window",
        "-1,3",
        "--baseline",
        "none",
        "--output",
        folder.resolve("cut"));
    for (String input : List.of("cut", "cut/average-ave.fif")) {
      Outcome.succeed(
          "preprocess",
          "--data",
          folder.resolve(input),
          "--band",
          "0,30",
          "--reference",
          "average",
          "--baseline",
          "-0.5,0",
          "--output",
          folder.resolve(input.equals("cut") ? "trials" : "averages"));
    }
    JsonObject errors =
        Peer.run(
            """
            def error(own, given):
                given = given.filter(None, 30).set_eeg_reference().apply_baseline((-0.5, 0))
                return np.abs(own.get_data() - given.get_data())[..., 40:-40].max() / np.abs(given.get_data()).max()
            def read(name): return mne.read_epochs(args[0] + name + '/trials-epo.fif')
            def average(name): return mne.read_evokeds(args[0] + name + '/average-ave.fif', 'T2')
            assert average('/averages').nave == average('/cut').nave and (read('/trials').events == read('/cut').events).all()
            answer(trials=error(read('/trials'), read('/cut')), averages=error(average('/averages'), average('/cut')))
            """,
            folder);
    assertThat(errors.asMap())
        .hasSize(2)
        .allSatisfy((name, error) -> assertThat(error.getAsDouble()).as(name).isLessThan(1e-5));
    assertThat(folder.resolve("averages/trials-epo.fif")).doesNotExist();
    assertThat(folder.resolve("trials/noise-cov.fif")).exists();
    Outcome.of(
            "preprocess",
            "--data",
            folder.resolve("cut"),
            "--resample",
            "80",
            "--output",
            folder.resolve("no"))
        .refused(1, "continuous");
  }
}
