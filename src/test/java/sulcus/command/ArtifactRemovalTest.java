package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.Conditioning;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Rank;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.simulate.FingerMovements;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

/** Blinks and heartbeats added to real recordings, and the rank that their removal leaves. */
class ArtifactRemovalTest {
  @TempDir Path folder;

  /** Simulated when a test first asks for it. */
  private static final class Taps {
    static final Recording RUN = new FingerMovements(15, 1).simulate(Monitor.SILENT);
  }

  private static Recording recording(Path path) {
    return Fixtures.read(path).first(Recording.class).orElseThrow();
  }

  private static JsonObject results(Path result) {
    return Manifest.read(result).results();
  }

  /** Blinks of 120 to 240 µV and 0.25 to 0.4 s every 2.5 to 5.5 s, which fall off from the eyes. */
  private static Matrix blinks(Recording recording, long seed) {
    Points electrodes = recording.sensors().withMontage(TenFive.nominal()).montage().positions();
    double[] pattern =
        electrodes.list().stream()
            .mapToDouble(
                p ->
                    Math.pow(p.distance(new Vec3(-32, 80, -5)), -2)
                        + Math.pow(p.distance(new Vec3(32, 80, -5)), -2))
            .toArray();
    double largest = Arrays.stream(pattern).max().orElseThrow();
    SplittableRandom random = new SplittableRandom(seed);
    double[] wave = new double[recording.samples().length()];
    for (double time = 2; time < recording.duration() - 2; time += random.nextDouble(2.5, 5.5)) {
      int count = (int) (random.nextDouble(0.25, 0.4) * recording.rateHz());
      double height = random.nextDouble(120e-6, 240e-6);
      for (int t = 0; t < count; t++) {
        wave[(int) recording.sampleAt(time) + t] =
            height * Math.pow(Math.sin(Math.PI * t / count), 2);
      }
    }
    return Matrix.of(pattern.length, wave.length, (c, t) -> pattern[c] / largest * wave[t]);
  }

  private static double occipitalAlpha(Recording recording) {
    int[] rows = new ChannelNames(recording.sensors().names()).indicesOf(List.of("O1", "Oz", "O2"));
    Recording back =
        new Recording(
            recording.sensors().select(rows),
            recording.rateHz(),
            recording.samples().select(rows),
            recording.events(),
            recording.band());
    return Math.pow(back.bandPassed(new Band(8, 12), Monitor.SILENT).samples().readAll().norm(), 2);
  }

  /** What is left of an added signal: the cleaning is linear, so regression recovers its map. */
  private static Matrix passed(Matrix input, Matrix output, Matrix added) {
    Eigen moment = input.gram().eigen();
    return output
        .timesTransposed(input)
        .times(moment.leading(Rank.of(moment)).map(v -> 1 / v))
        .times(added);
  }

  /** Each person's first movement run; docs/cleaning.md has the figures of all nine. */
  @ParameterizedTest
  @CsvSource({
    "S001R03,projection",
    "S002R03,projection",
    "S003R03,projection",
    "S001R03,ica",
    "S002R03,ica",
    "S003R03,ica"
  })
  void blinksGoAndOccipitalAlphaStays(String run, String method) {
    Recording original = recording(Needs.data("hand-movement-eeg/" + run + ".edf"));
    Matrix blinks = blinks(original, run.hashCode());
    Matrix spoiled = original.samples().readAll().plus(blinks);
    Path file = Fixtures.save(folder.resolve("raw.fif"), original.withSamples(Samples.of(spoiled)));
    Outcome.succeed(
        "preprocess",
        "--data",
        file,
        "--artifacts",
        "blinks",
        "--method",
        method,
        "--output",
        folder.resolve("clean"));
    Recording cleaned = recording(folder.resolve("clean"));
    Matrix rest = passed(spoiled, cleaned.samples().readAll(), blinks).times(1 / blinks.maxAbs());
    double left =
        rest.selectRows(
                new ChannelNames(original.sensors().names())
                    .indicesOf(List.of("Fp1", "Fpz", "Fp2")))
            .maxAbs();
    double alpha = occipitalAlpha(cleaned) / occipitalAlpha(original) - 1;
    System.out.printf(
        Locale.ROOT,
        "%s %s: %.1f %% of the blink left (%.1f %% anywhere), alpha %+.1f %% %s%n",
        run,
        method,
        100 * left,
        100 * rest.maxAbs(),
        100 * alpha,
        results(folder.resolve("clean")).get("components_removed"));
    assertThat(left).isLessThan(0.1);
    assertThat(rest.maxAbs()).isLessThan(0.2);
    assertThat(alpha).isCloseTo(0, within(0.05));
    assertThat(folder.resolve("clean/components-eeg.png")).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"projection", "ica"})
  void heartbeatsLeaveEachTypeOfMegSensor(String method) {
    List<Channel> channels =
        IntStream.range(0, 40)
            .mapToObj(
                c -> {
                  Vec3 normal = Vec3.spherical(0.3 + 0.06 * (c % 20), 2.4 * (c % 20));
                  return new Channel(
                      "MEG " + c,
                      c < 20 ? ChannelType.MAG : ChannelType.GRAD,
                      false,
                      null,
                      new Coil(c < 20 ? 3022 : 3012, 0, normal.times(110), Vec3.X, Vec3.Y, normal));
                })
            .toList();
    Matrix patterns = Fixtures.noise(40, 2, 1).map(v -> v + 1);
    Matrix waves =
        Matrix.of(
            2,
            12_000,
            (k, t) -> {
              double lag = (t % 171 - 85) / 3.0;
              return 4 * Math.exp(-lag * lag / 2) * (k == 0 ? 1 : lag);
            });
    double[] units = IntStream.range(0, 40).mapToDouble(c -> c < 20 ? 1e-13 : 4e-12).toArray();
    Matrix heart = patterns.times(waves).scaleRows(units);
    Matrix spoiled = Fixtures.noise(40, 12_000, 2).scaleRows(units).plus(heart);
    Path file =
        Fixtures.save(
            folder.resolve("raw.fif"),
            new Recording(Sensors.of(channels), 200, Samples.of(spoiled), List.of(), Band.ALL));
    Outcome.succeed(
        "preprocess",
        "--data",
        file,
        "--artifacts",
        "heartbeats",
        "--method",
        method,
        "--output",
        folder.resolve("clean"));
    Matrix left = passed(spoiled, recording(folder.resolve("clean")).samples().readAll(), heart);
    for (int first : new int[] {0, 20}) {
      int[] rows = IntStream.range(first, first + 20).toArray();
      assertThat(left.selectRows(rows).norm()).isLessThan(0.15 * heart.selectRows(rows).norm());
    }
    assertThat(results(folder.resolve("clean")).get("rank").toString())
        .isEqualTo("{\"mag\":18,\"grad\":18}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--artifacts blinks --method ica --ica-size 15;62",
        "--bad C3,P4,T8;60",
        "--artifacts blinks --bad C3,P4 --reference P9,P10;60"
      })
  void theLoweredRankReachesTheInverseAndNothingElseChanges(String options, int rank) {
    Recording original = Taps.RUN;
    Path clean = folder.resolve("clean");
    Outcome.succeed(
        "preprocess",
        "--data",
        Fixtures.save(folder.resolve("raw.fif"), original),
        Text.split(options, " "),
        "--output",
        clean);
    assertThat(results(clean).getAsJsonObject("rank").get("eeg").getAsInt()).isEqualTo(rank);

    // The lead field gets the same projection, so it explains the cleaned data as it did the raw.
    Recording cleaned = recording(clean);
    int[] eeg = cleaned.sensors().good(ChannelType.EEG);
    Matrix basis = Conditioning.of(cleaned.sensors().select(eeg)).basis();
    assertThat(basis.rows()).isEqualTo(rank);
    Fixtures.assertClose(
        basis.times(cleaned.samples().select(eeg).readAll()),
        basis.times(original.samples().select(eeg).readAll()),
        1e-5);

    Outcome.succeed(
        "epoch",
        "--data",
        clean,
        "--events",
        "right",
        "--window",
        "-0.3,0.2",
        "--output",
        folder.resolve("trials"));
    Outcome.succeed(
        "dipole-layer",
        "--data",
        folder.resolve("trials"),
        "--time",
        "0.05",
        "--output",
        folder.resolve("map"));
    assertThat(results(folder.resolve("map")).get("rank").getAsInt()).isEqualTo(rank);
    SourceEstimate map = EstimateFiles.read(folder.resolve("map"));
    int lowest =
        IntStream.range(0, map.sources().size())
            .boxed()
            .min(Comparator.comparingDouble(s -> map.values().get(s, 0)))
            .orElseThrow();
    assertThat(
            Math.toDegrees(
                map.sources().normals().get(lowest).angle(FingerMovements.HAND_AREAS.get(0))))
        .isLessThan(15);
  }

  @Test
  void mnePythonInterpolatesAlikeAndLeavesCleanedSamplesAsTheyAre() {
    Path edf = Needs.data("hand-movement-eeg/S001R01.edf");
    Outcome.succeed(
        "preprocess",
        "--data",
        edf,
        "--bad",
        "C3,Fp2,T8",
        "--sensors",
        "10-05",
        "--output",
        folder.resolve("mended"));
    Outcome.succeed(
        "preprocess",
        "--data",
        edf,
        "--bad",
        "C3",
        "--artifacts",
        "blinks",
        "--reference",
        "T9,T10",
        "--output",
        folder.resolve("clean"));
    Sphere scalp =
        SphericalHead.fitScalp(recording(folder.resolve("mended")).sensors().montage().positions());
    JsonObject errors =
        Peer.run(
            """
            def error(a, b): return np.abs(a - b).max() / np.abs(b).max()
            mended = mne.io.read_raw_fif(args[0] + '/mended/recording_raw.fif', preload=True)
            assert mended.info['bads'] == []
            raw = mne.io.RawArray(mne.io.read_raw_edf(args[1]).get_data(), mended.info.copy())
            raw.info['bads'] = [n for n in raw.ch_names if n.strip('.') in ('C3', 'Fp2', 'T8')]
            raw.interpolate_bads(origin=[float(a) / 1000 for a in args[2:]])
            clean = mne.io.read_raw_fif(args[0] + '/clean/recording_raw.fif')
            trial = mne.Epochs(clean, np.array([[0, 0, 1]]), None, 0, 50, baseline=None, proj=True).get_data()[0]
            assert len(clean.info['projs']) == 2
            answer(spline=error(mended.get_data(), raw.get_data()), trial=error(trial, clean.get_data()[:, :trial.shape[1]]))
            """,
            folder,
            edf,
            scalp.centre().x(),
            scalp.centre().y(),
            scalp.centre().z());
    assertThat(errors.get("spline").getAsDouble()).isLessThan(1e-5);
    assertThat(errors.get("trial").getAsDouble()).isLessThan(1e-12);
  }

  @Test
  void theChoiceOfComponentsCanBeOverriddenAndRepeats() {
    Path file =
        Fixtures.save(
            folder.resolve("raw.fif"), new FingerMovements(4, 1).simulate(Monitor.SILENT));
    List<Object> common =
        List.of(
            "preprocess",
            "--data",
            file,
            "--artifacts",
            "blinks",
            "--method",
            "ica",
            "--ica-size",
            6);
    for (String name : List.of("first", "second")) {
      Outcome.succeed(common, "--components", "eeg2,EEG5", "--output", folder.resolve(name));
    }
    assertThat(results(folder.resolve("first")).get("components_removed").toString())
        .isEqualTo("[\"eeg2\",\"eeg5\"]");
    Fixtures.assertClose(
        recording(folder.resolve("second")).samples().readAll(),
        recording(folder.resolve("first")).samples().readAll(),
        0);
    Outcome.of(common, "--components", "eeg7", "--output", folder.resolve("third"))
        .refused(1, "--components", "eeg6");
  }
}
