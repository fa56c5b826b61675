package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.io.result.Manifest;
import sulcus.io.table.Table;
import sulcus.testing.Outcome;

/** The simulation of Hori and He, through the commands and with their default settings. */
class PaperSimulationTest {
  @TempDir Path folder;

  private double error(String time, String... options) {
    Path estimate = folder.resolve("estimate");
    Path score = folder.resolve("score");
    Outcome.succeed(
        "dipole-layer",
        "--data",
        folder.resolve("data"),
        "--image",
        "potential",
        "--time",
        time,
        List.of(options),
        "--output",
        estimate,
        "--overwrite");
    Outcome.succeed(
        "evaluate",
        "--estimate",
        estimate,
        "--truth",
        folder.resolve("data"),
        "--output",
        score,
        "--overwrite");
    return Manifest.read(score).results().get("relative_error").getAsDouble();
  }

  @ParameterizedTest
  @ValueSource(ints = {11, 12, 13})
  void withNoiseAtTheEdgePpfBeatsTikhonovAndPwfBeatsBoth(int seed) {
    Outcome.succeed(
        "simulate", "--noise-pattern", "edge", "--seed", seed, "--output", folder.resolve("data"));
    assertThat(error("0,0.3"))
        .isLessThanOrEqualTo(0.30)
        .isLessThan(error("0,0.3", "--filter", "tikhonov"));
    assertThat(error("0,0.3", "--filter", "pwf")).isLessThanOrEqualTo(0.20);
  }

  @Test
  void noiseFromTheTrialsBeatsTheBaselineDuringABlink() {
    Outcome.succeed("simulate", "--blink", "--seed", 14, "--output", folder.resolve("data"));
    double fixed = error("0.1,0.2");
    assertThat(error("0.1,0.2", "--noise-from", "sliding")).isLessThan(fixed / 2);
    assertThat(Table.read(folder.resolve("estimate/gamma.tsv")).rows()).hasSizeGreaterThan(3);
    assertThat(error("0.1,0.2", "--noise-from", "instant", "--noise-time", "0.15"))
        .isLessThan(fixed / 2);
  }

  @Test
  void theStudyWritesItsTablesAndPlots() {
    Outcome.succeed("evaluate", "--draws", 1, "--output", folder.resolve("study"));
    assertThat(Manifest.read(folder.resolve("study")).files())
        .containsExactly(
            "blink.tsv", "layer-radius.png", "layer-radius.tsv", "noise.png", "noise.tsv");
    double[] errors =
        Table.read(folder.resolve("study/noise.tsv")).rows().stream()
            .filter(
                row ->
                    row.text(0).equals("white")
                        && row.text(2).equals("distinct")
                        && row.text(5).equals("ppf"))
            .mapToDouble(row -> row.number(7))
            .toArray();
    assertThat(errors)
        .as("the error grows with the noise")
        .hasSize(4)
        .isSorted()
        .doesNotHaveDuplicates();
  }
}
