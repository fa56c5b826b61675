package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
import sulcus.signal.Sensors;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

class EpochCommandTest {
  @TempDir Path folder;

  private Path spoiled() {
    Recording clean = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
    Matrix samples = clean.samples().readAll();
    samples.set(2, 310, 5e-4);
    return Fixtures.save(folder.resolve("run_raw.fif"), clean.withSamples(Samples.of(samples)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"150uV", "150e-6", "150", "eeg=0.15 mV"})
  void itSaysWhichTrialsItDroppedAndWhy(String limit) {
    Outcome outcome =
        Outcome.succeed(
            "epoch",
            "--data",
            spoiled(),
            "--events",
            "a,b",
            "--window",
            "-1.2,0.5",
            "--reject",
            limit,
            "--output",
            folder.resolve("out"));
    assertThat(outcome.out())
        .contains(
            "a: kept 12 of 14 trials (dropped for amplitude over the limit: 1, window outside the"
                + " recording: 1)",
            "b: kept 13 of 14");
    assertThat(folder.resolve("out/trials.tsv"))
        .content()
        .contains("run_raw.fif\t3\ta\tdropped\tamplitude over the limit\tF7");
  }

  @Test
  void unaskedItDropsNothingButPointsOutWhatLooksBad() {
    Outcome outcome =
        Outcome.succeed("epoch", "--data", spoiled(), "--output", folder.resolve("out"));
    assertThat(outcome.err()).contains("1 trial that may be bad", "3 s in run_raw.fif");
    Epochs epochs = Fixtures.read(folder.resolve("out")).first(Epochs.class).orElseThrow();
    Matrix raw = Fixtures.recording(Fixtures.TEN_TWENTY, 1).samples().read(80, 71);
    assertThat(epochs.size()).isEqualTo(28);
    Fixtures.assertClose(
        epochs.trials().get(0).data(), raw.minusPerRow(raw.columnRange(0, 20).rowMeans()), 1e-6);
  }

  @Test
  void runsAreJoinedByChannelNameAndEventsCanBePooled() {
    Recording first = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
    int[] reversed = IntStream.range(0, 19).map(i -> 18 - i).toArray();
    Recording second =
        new Recording(
            first.sensors().select(reversed),
            100,
            first.samples().select(reversed),
            first.events(),
            Band.ALL);
    Outcome.succeed(
        "epoch",
        "--data",
        Fixtures.save(folder.resolve("1.fif"), first),
        "--data",
        Fixtures.save(folder.resolve("2.fif"), second),
        "--events",
        "all=a,all=b",
        "--output",
        folder.resolve("out"));
    Epochs epochs = Fixtures.read(folder.resolve("out")).first(Epochs.class).orElseThrow();
    assertThat(epochs.conditions()).containsExactly("all");
    assertThat(epochs.trials().get(28).data().data())
        .isEqualTo(epochs.trials().get(0).data().data());
  }

  @Test
  void aSensorThatSpoilsOverATenthOfTheTrialsIsDroppedButNotForBlinks() {
    Recording clean = Fixtures.recording(Fixtures.TEN_TWENTY, 1);
    Matrix samples = clean.samples().readAll();
    // Blinks on Fp1, the EOG, reach Fp2 in four trials; Cz is loose in three others.
    IntStream.of(210, 410, 610, 810)
        .forEach(
            t -> {
              samples.set(0, t, 6e-4);
              samples.set(1, t, 3e-4);
            });
    IntStream.of(1110, 1310, 1510).forEach(t -> samples.set(9, t, 5e-4));
    Outcome outcome =
        Outcome.succeed(
            "epoch",
            "--data",
            Fixtures.save(folder.resolve("run.fif"), clean.withSamples(Samples.of(samples))),
            "--eog",
            "fp1",
            "--reject",
            "eeg=150uV,eog=250uV",
            "--drop-sensors",
            "--output",
            folder.resolve("out"));
    assertThat(outcome.out())
        .contains(
            "a: kept 14 of 14", "b: kept 10 of 14 trials (dropped for EOG over the limit: 4)");
    Sensors sensors = Fixtures.read(folder.resolve("out")).sensors().orElseThrow();
    assertThat(sensors.names(sensors.indices(Channel::bad))).containsExactly("Cz");
  }

  @Test
  void aTablesEventsAreDelayedAndBadSpansSkipped() throws IOException {
    Recording recording =
        Fixtures.recording(Fixtures.TEN_TWENTY, 1)
            .withEvents(List.of(new Event(9.4, 1, "BAD_manual"), new Event(2, 0, "own")));
    Path table =
        Files.writeString(folder.resolve("marks.tsv"), "onset\ttrial_type\n5\tgo\n9\tgo\n");
    Outcome outcome =
        Outcome.succeed(
            "epoch",
            "--data",
            Fixtures.save(folder.resolve("run.fif"), recording),
            "--events",
            table,
            "--delay",
            "0.03",
            "--baseline",
            "none",
            "--output",
            folder.resolve("out"));
    assertThat(outcome.out())
        .contains("go: kept 1 of 2 trials (dropped for span marked bad: 1)")
        .doesNotContain("own");
    Fixtures.assertClose(
        Fixtures.read(folder.resolve("out")).first(Evoked.class).orElseThrow().data(),
        recording.samples().read(483, 71),
        1e-6);
  }

  @Test
  void noiseCanComeFromAnotherRecording() {
    Recording room = Fixtures.recording(Fixtures.TEN_TWENTY, 2);
    Path louder =
        Fixtures.save(
            folder.resolve("room.fif"),
            room.withSamples(room.samples().map(19, block -> block.times(3))));
    Outcome.succeed(
        "epoch",
        "--data",
        spoiled(),
        "--window",
        "0,0.4",
        "--noise",
        louder,
        "--output",
        folder.resolve("out"));
    Fixtures.assertClose(
        Fixtures.read(folder.resolve("out")).first(Covariance.class).orElseThrow().matrix(),
        Matrix.identity(19).times(9e-10),
        0.1);
  }

  @Test
  void theManifestRecordsOptionsAndChecksums() throws IOException, NoSuchAlgorithmException {
    Path run = spoiled();
    Outcome.succeed("epoch", "--data", run, "--output", folder.resolve("out"));
    Manifest manifest = Manifest.read(folder.resolve("out"));
    assertThat(manifest.format()).isEqualTo(1);
    assertThat(manifest.options().get("window").getAsString()).isEqualTo("-0.2,0.5");
    assertThat(manifest.warnings()).hasSize(1);
    assertThat(manifest.inputs())
        .containsExactly(
            new Manifest.Input(
                run.toString(),
                HexFormat.of()
                    .formatHex(
                        MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(run)))));
  }
}
