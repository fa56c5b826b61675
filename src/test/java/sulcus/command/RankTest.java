package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Monitor;
import sulcus.inverse.Conditioning;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Rank;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SampleSet;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** The rank after cleaning, also when the samples were then rounded. */
class RankTest {
  @TempDir Path folder;

  private Path run(String name, Object... words) {
    Outcome.succeed(List.of(words), "--output", folder.resolve(name), "--overwrite");
    return folder.resolve(name);
  }

  private static int rank(Path result) {
    return Manifest.read(result).results().get("rank").getAsInt();
  }

  private static Matrix rounded(Matrix samples, double step) {
    return step == 0 ? samples : samples.map(value -> step * Math.rint(value / step));
  }

  /** Real EEG against its average, less its three strongest patterns. */
  private Path cleaned(String name, double step) {
    Recording raw =
        Fixtures.read(Needs.data("hand-movement-eeg/S001R03.edf"))
            .first(Recording.class)
            .orElseThrow();
    Matrix samples = Conditioning.of(raw.sensors()).projection().times(raw.samples().readAll());
    Matrix patterns = samples.gram().eigen().leading(3).vectors();
    Path file =
        Fixtures.save(
            folder.resolve(name + "_raw.fif"),
            raw.withSamples(
                Samples.of(rounded(samples.minus(patterns.gram().times(samples)), step))));
    return run(name, "epoch", "--data", file, "--events", "T1", "--window", "-0.5,0.5");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 5e-7})
  void roundingAfterCleaningLeavesTheMapAsItWas(double step) {
    List<Object> inverse =
        List.of("linear-inverse", "--lead-field", Studies.templateLeadField(), "--time", "0.3");
    Path exact = run("exact-map", inverse, "--data", cleaned("exact", 0));
    Path trials = cleaned("rounded", step);
    Path rounded = run("rounded-map", inverse, "--data", trials);
    assertThat(List.of(rank(exact), rank(rounded))).containsOnly(60);
    assertThat(Manifest.read(rounded).text("rank_reason")).contains("EEG 60 of 63", "rounding");
    Matrix expected = EstimateFiles.read(exact).values();
    assertThat(EstimateFiles.read(rounded).values().minus(expected).norm())
        .isLessThan(0.1 * expected.norm());
    for (List<?> method :
        List.of(
            List.of("beamformer", "--lead-field", Studies.templateLeadField()),
            List.of("dipole-layer"),
            List.of("dipole-fit"))) {
      assertThat(rank(run("other", method, "--data", trials, "--time", "0.3")))
          .as("%s", method)
          .isEqualTo(60);
    }
  }

  @Test
  void aGivenRankIsUsedAndAnImpossibleOneRefused() {
    List<Object> words =
        List.of(
            "dipole-layer",
            "--data",
            Studies.tapTrials(),
            "--condition",
            "right",
            "--time",
            "0.1",
            "--rank");
    assertThat(rank(run("map", words, "eeg=12"))).isEqualTo(12);
    Matrix kernel = FilterFiles.read(folder.resolve("map"), Monitor.SILENT).orElseThrow().kernel(0);
    assertThat(Rank.of(kernel.transposedTimes(kernel).eigen())).isEqualTo(12);
    Outcome.of(words, "999", "--output", folder.resolve("no"))
        .refused(1, "--rank is 999", "at most");
    Outcome.of(words, "meg=3", "--output", folder.resolve("no")).refused(2, "--rank", "MEG");
    Outcome.of(words, "full", "--output", folder.resolve("no")).refused(2, "--rank", "eeg=58");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void megAfterSssHasOneRankInSixteenBitsWithOrWithoutItsRecord(boolean recorded) {
    Recording raw =
        Fixtures.read(Needs.data("formats/fif/sample_audvis_trunc_raw_sss.fif"))
            .first(Recording.class)
            .orElseThrow();
    Sensors own = raw.sensors();
    // A longer recording in the same space.
    Matrix real = raw.samples().readAll();
    Matrix samples =
        real.minusPerRow(real.rowMeans()).times(Fixtures.noise(real.columns(), 3000, 1));
    Matrix steps =
        Matrix.of(
            samples.rows(), 1, (c, t) -> Math.max(1e-30, samples.selectRows(c).maxAbs()) / 2000);
    Recording stored =
        new Recording(
            new Sensors(
                own.channels(),
                own.digitised(),
                own.deviceToHead(),
                own.projectors(),
                List.of(),
                recorded ? own.sssRank() : 0),
            raw.rateHz(),
            Samples.of(
                Matrix.of(
                    samples.rows(),
                    3000,
                    (c, t) -> steps.get(c, 0) * Math.rint(samples.get(c, t) / steps.get(c, 0)))),
            IntStream.range(1, 9).mapToObj(s -> new Event(s, 0, "a")).toList(),
            raw.band());
    Path trials =
        run(
            "trials",
            "epoch",
            "--data",
            Fixtures.save(folder.resolve("sss_raw.fif"), stored),
            "--events",
            "a",
            "--window",
            "-0.1,0.6");
    Path map =
        run(
            "map",
            "linear-inverse",
            "--data",
            trials,
            "--lead-field",
            Studies.sampleLeadField("normal"),
            "--channels",
            "meg",
            "--time",
            "0.1");
    assertThat(rank(map)).isEqualTo(69);
    if (recorded) {
      JsonObject peer =
          Peer.run(
              "answer(ranks=[mne.compute_rank(x, rank='info')['meg'] for x in"
                  + " (mne.io.read_raw(args[0]), mne.read_epochs(args[1]))])",
              Needs.data("formats/fif/sample_audvis_trunc_raw_sss.fif"),
              trials.resolve(Results.TRIALS));
      assertThat(Peer.numbers(peer.get("ranks"))).containsExactly(69, 69);
      assertThat(Manifest.read(map).text("rank_reason")).contains("record of SSS");
    }
  }

  @Test
  void strongSourcesOverWhiteNoiseAreNoLossOfRank() {
    Matrix noise = Fixtures.noise(19, 2000, 1);
    SampleSet data =
        new SampleSet(
            noise.plus(Fixtures.noise(19, 12, 2).times(Fixtures.noise(12, 2000, 3)).times(100)), 0);
    RankSearch search =
        new RankSearch(
            Fixtures.electrodes(Fixtures.TEN_TWENTY),
            data,
            new SampleSet(noise, 0),
            null,
            Map.of());
    assertThat(search.run()).extracting(RankSearch.Finding::rank).containsExactly(18);
  }

  @Test
  void aDecoderGivesNoWeightToADirectionThatHoldsOnlyRounding() {
    Matrix pattern =
        Conditioning.of(Fixtures.electrodes(Fixtures.TEN_TWENTY))
            .projection()
            .times(Fixtures.noise(19, 1, 5))
            .svd()
            .u();
    Matrix cleaning = Matrix.identity(19).minus(pattern.gram());
    Sensors sensors =
        Sensors.of(
            Stream.concat(
                    Fixtures.electrodes(Fixtures.TEN_TWENTY).channels().stream(),
                    Stream.of(Channel.of("x", ChannelType.MISC)))
                .toList());
    List<Trial> trials =
        IntStream.range(0, 20)
            .mapToObj(
                i -> {
                  Matrix all = Fixtures.noise(20, 100, i);
                  all.set(
                      0,
                      0,
                      rounded(cleaning.times(Fixtures.noise(19, 100, 100 + i)).times(1e-5), 1e-7));
                  return new Trial("a", 100L * (i + 1), () -> all);
                })
            .toList();
    FifWriter.write(
        folder.resolve("moves-epo.fif"),
        new Epochs(sensors, new TimeAxis(0, 100, 100), trials, Band.ALL),
        Monitor.SILENT);
    Path decoder =
        run(
            "decoder",
            "train-decoder",
            "--data",
            folder.resolve("moves-epo.fif"),
            "--target",
            "x",
            "--lags",
            "1",
            "--method",
            "ridge",
            "--penalty",
            "1e-9");
    assertThat(rank(decoder)).isEqualTo(17);
    // In other data that direction is not empty.
    List<Trial> others =
        trials.stream()
            .map(
                trial -> {
                  Matrix all = trial.data().copy();
                  all.set(
                      0,
                      0,
                      all.selectRows(IntStream.range(0, 19).toArray())
                          .plus(pattern.times(Fixtures.noise(1, 100, trial.sample())).times(1e-5)));
                  return new Trial("a", trial.sample(), () -> all);
                })
            .toList();
    FifWriter.write(
        folder.resolve("other-epo.fif"),
        new Epochs(sensors, new TimeAxis(0, 100, 100), others, Band.ALL),
        Monitor.SILENT);
    assertThat(decoded(decoder, "other-epo.fif"))
        .containsExactly(decoded(decoder, "moves-epo.fif"), within(1e-3));
  }

  private double[] decoded(Path decoder, String data) {
    Table table =
        Table.read(
            run("path", "decode", "--decoder", decoder, "--data", folder.resolve(data))
                .resolve("trajectory.tsv"));
    return table.rows().stream().mapToDouble(row -> row.number(table.require("x"))).toArray();
  }
}
