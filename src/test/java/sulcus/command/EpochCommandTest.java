package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.io.result.Manifest;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.Recording;
import sulcus.signal.Samples;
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
