package sulcus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.command.Definition;
import sulcus.inverse.SourceEstimate;
import sulcus.io.bids.Derivatives;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.table.Table;
import sulcus.testing.Bids;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Released;

/**
 * What released versions stored opens whole, wherever it has been moved, and still does its job.
 */
class StoredResultsTest {
  @TempDir Path folder;

  static Stream<String> stored() {
    return Staging.contents(Released.FIRST.getParent()).stream()
        .filter(name -> name.endsWith("/" + Manifest.FILE))
        .map(name -> name.substring(0, name.lastIndexOf('/')));
  }

  @ParameterizedTest
  @MethodSource("stored")
  void everyResultOpensAndCanBeReported(String name) {
    Path result = Released.FIRST.resolveSibling(name);
    Manifest manifest = Manifest.read(result);
    assertThat(Staging.contents(result)).containsAll(manifest.files());
    assertThat(Outcome.succeed("describe", "--input", result).out())
        .contains(manifest.kind() + ", from " + manifest.command());

    if (manifest.kind().equals(EstimateFiles.KIND)) {
      SourceEstimate estimate = EstimateFiles.read(result);
      SourceEstimate.Peak peak = estimate.peak();
      assertThat(peak.value()).isEqualTo(manifest.results().get("peak_value").getAsDouble());
      assertThat(estimate.sources().positions().get(peak.source()).toArray())
          .containsExactly(manifest.numbers("peak_position_mm"), within(1e-3));
    }
    // Drawing the other estimates would show nothing new.
    if (!manifest.kind().equals(EstimateFiles.KIND) || name.endsWith("patch")) {
      Outcome.succeed("report", "--input", result, "--output", folder.resolve("report.html"));
      assertThat(folder.resolve("report.html"))
          .content()
          .contains(Definition.of(manifest.command()).label());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"layer", "linear", "bayes", "beamformer"})
  void aStoredFilterGivesItsStoredMap(String name) {
    Outcome.succeed(
        "apply-filter",
        "--data",
        Released.result("epochs"),
        "--estimate",
        Released.result(name),
        "--condition",
        "right",
        "--time",
        "0.09,0.11",
        "--output",
        folder);
    Fixtures.assertClose(
        EstimateFiles.read(folder).values(),
        EstimateFiles.read(Released.result(name)).values(),
        1e-5);
  }

  @Test
  void aStoredDecoderGivesItsStoredPath() {
    Outcome.succeed(
        "decode",
        "--decoder",
        Released.result("decoder"),
        "--data",
        Released.result("epochs"),
        "--output",
        folder);
    assertThat(decoded(folder))
        .containsExactly(decoded(Released.result("trajectory")), within(1e-6));
  }

  private static double[] decoded(Path result) {
    Table table = Table.read(result.resolve("trajectory.tsv"));
    return table.rows().stream().mapToDouble(row -> row.number(table.require("x"))).toArray();
  }

  @Test
  void aStoredHeadLeadFieldAndPriorGiveTheirStoredMap() {
    Path trials = Released.result("epochs");
    Outcome.succeed(
        "lead-field",
        "--head",
        Released.result("head"),
        "--sensors",
        trials,
        "--output",
        folder.resolve("field"));
    Fixtures.assertClose(
        LeadFieldFiles.read(folder.resolve("field")).gain(),
        LeadFieldFiles.read(Released.result("field")).gain(),
        1e-3);
    Outcome.succeed(
        "linear-inverse",
        "--data",
        trials,
        "--lead-field",
        Released.result("field"),
        "--prior",
        Released.result("prior"),
        "--fmri",
        "corr",
        "--condition",
        "right",
        "--time",
        "0.09,0.11",
        "--output",
        folder.resolve("map"));
    Fixtures.assertClose(
        EstimateFiles.read(folder.resolve("map")).values(),
        EstimateFiles.read(Released.result("linear")).values(),
        1e-3);
  }

  @Test
  void aStoredStudyIsTakenUpAgain() throws IOException {
    Path out = Released.copy(Released.FIRST.resolve("derivatives"), folder.resolve("derivatives"));
    assertThat(new Derivatives(out).status("sub-1").orElseThrow().results())
        .map(Derivatives.Entry::command)
        .containsExactly("epoch", "dipole-fit", "report");
    Files.copy(
        Released.input("taps.edf"), Bids.place(folder, "study/sub-1/eeg/sub-1_task-tap_eeg.edf"));
    Files.copy(
        Released.input("taps.edf"), Bids.place(folder, "study/sub-2/eeg/sub-2_task-tap_eeg.edf"));
    Outcome.succeed(
        "batch",
        "--bids",
        folder.resolve("study"),
        "--participant-label",
        "2",
        "--method",
        "dipole-layer",
        "--set",
        "epoch.events=left",
        "--set",
        "dipole-layer.time=0.1",
        "--output",
        out);
    assertThat(out.resolve("study.html")).content().contains("2 of 2 participants are done");
  }

  @Test
  void theStoredMacrosUseEveryCommand() throws IOException {
    List<String> labels =
        Released.promises().stream()
            .filter(line -> line.matches("command \\S+ \".*"))
            .map(line -> line.substring(line.indexOf('"')))
            .toList();
    StringBuilder macros = new StringBuilder();
    for (Path macro : Released.macros()) {
      macros.append(Files.readString(macro));
    }
    assertThat(macros).contains(labels);
  }
}
