package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.io.Reading;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.SourceTable;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.Trial;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;

/** The paper's study from simulation to currents, on a quarter of the template's sources. */
class BayesianInverseTest {
  @TempDir static Path study;
  @TempDir Path folder;

  @BeforeAll
  static void run() {
    Path field = study.resolve("field");
    Outcome.succeed("simulate", "--study", "reaching", "--trials", 16, "--output", data());
    SourceSpace cortex =
        SourceSpace.on(
            Objects.requireNonNull(HeadFiles.read(TemplateHead.folder()).cortex()).mesh(),
            SourceSpace.Placement.VERTICES);
    SourceTable.write(
        study.resolve("sources.tsv"),
        cortex.select(IntStream.range(0, cortex.size() / 4).map(s -> 4 * s).toArray()));
    Outcome.succeed(
        "lead-field",
        "--head",
        "template",
        "--sensors",
        data(),
        "--transform",
        data(),
        "--sources",
        study.resolve("sources.tsv"),
        "--output",
        field);
    Outcome.succeed(
        "bayesian-inverse",
        "--data",
        data(),
        "--lead-field",
        field,
        "--baseline",
        "-1,-0.5",
        "--time",
        "0,0.5",
        "--window",
        0,
        "--measure",
        "power",
        "--artifacts",
        "standard",
        "--output",
        currents());
  }

  private static Path data() {
    return study.resolve("data");
  }

  private static Path currents() {
    return study.resolve("currents");
  }

  private static Epochs trials() {
    return Results.read(data(), Reading.anything(Monitor.SILENT)).first(Epochs.class).orElseThrow();
  }

  @Test
  void theFingertipGoes200MillimetresInEightDirectionsUnder208Gradiometers() {
    Epochs trials = trials();
    int x = trials.sensors().names().indexOf("x");
    List<Vec3> ends =
        trials.trials().stream()
            .map(Trial::data)
            .map(m -> new Vec3(m.get(x, 400), m.get(x + 1, 400), m.get(x, 200)))
            .toList();

    assertThat(trials.sensors().good(ChannelType.MAG)).hasSize(208);
    assertThat(ends).allMatch(end -> Math.abs(end.norm() - 200) < 30 && end.z() == 0);
    assertThat(
            ends.stream()
                .map(
                    end ->
                        Math.floorMod(Math.round(Math.atan2(end.y(), end.x()) / (Math.PI / 4)), 8))
                .distinct())
        .hasSize(8);
  }

  @Test
  void theCurrentsPeakInTheLeftSensorimotorCortex() {
    SourceEstimate estimate = EstimateFiles.read(currents());

    assertThat(
            estimate
                .sources()
                .positions()
                .get(estimate.peak().source())
                .distance(new Vec3(-33, -28, 57)))
        .isLessThan(35);
    assertThat(Manifest.read(currents()).results().get("converged").getAsBoolean()).isTrue();
    assertThat(currents().resolve("free-energy.png")).isNotEmptyFile();
  }

  @Test
  void theHeartsPatternFollowsTheEcgAndTheEyesTheEog() {
    KeptFilter kept = FilterFiles.read(currents(), Monitor.SILENT).orElseThrow();
    Epochs trials = trials();
    UnaryOperator<Matrix> reader = ((BayesianFilter) kept).artifactCourses(trials.times());
    List<Matrix> courses =
        trials.trials().stream()
            .map(t -> reader.apply(t.data().selectRows(kept.rowsIn(trials.sensors()))))
            .toList();

    List<String> moments = ((BayesianFilter) kept).model().artifacts().moments();
    Map.of("ECG", "heartbeat_1", "EOG", "blink_1")
        .forEach(
            (name, pattern) -> {
              int row = trials.sensors().names().indexOf(name);
              double[] measured =
                  trials.trials().stream()
                      .flatMapToDouble(t -> Arrays.stream(t.data().row(row)))
                      .toArray();
              assertThat(moments).contains(pattern);
              assertThat(
                      Math.abs(
                          new PearsonsCorrelation()
                              .correlation(
                                  measured,
                                  courses.stream()
                                      .flatMapToDouble(
                                          c -> Arrays.stream(c.row(moments.indexOf(pattern))))
                                      .toArray())))
                  .as(name)
                  .isGreaterThan(0.6);
            });
  }

  @Test
  void theKeptFilterGivesTheSameImageWithOrWithoutTheLeadField() {
    Matrix first = EstimateFiles.read(currents()).values();
    for (List<Object> more :
        List.of(List.<Object>of(), List.<Object>of("--lead-field", study.resolve("field")))) {
      Outcome.succeed(
          "apply-filter",
          "--estimate",
          currents(),
          "--data",
          data(),
          "--time",
          "0,0.5",
          "--measure",
          "power",
          more,
          "--output",
          folder.resolve("again"),
          "--overwrite");
      assertThat(EstimateFiles.read(folder.resolve("again")).values().minus(first).norm())
          .isLessThan(1e-6 * first.norm());
      assertThat(Manifest.read(folder.resolve("again")).warnings()).isEmpty();
    }
  }

  @Test
  void aHeadThatHasMovedIsPointedOut() {
    Evoked average = trials().average(Monitor.SILENT);
    Sensors old = average.sensors();
    Sensors moved =
        new Sensors(
            old.channels(),
            old.digitised(),
            Transform.translation(Frame.DEVICE, Frame.HEAD, new Vec3(0, 6, 8)),
            List.of(),
            List.of());
    FifWriter.write(
        folder.resolve("moved-ave.fif"),
        List.of(new Evoked("reach", moved, average.times(), average.data(), 16, average.band())));
    Outcome.succeed(
        "apply-filter",
        "--estimate",
        currents(),
        "--data",
        folder.resolve("moved-ave.fif"),
        "--output",
        folder.resolve("out"));

    assertThat(Manifest.read(folder.resolve("out")).warnings())
        .anyMatch(w -> w.contains("10 mm") && w.contains("--lead-field"))
        .anyMatch(w -> w.contains("nearest window"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear-inverse", "dipole-layer"})
  void anotherMethodsFilterIsKeptToo(String method) {
    Path run = Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1));
    Path trials = folder.resolve("trials");
    Outcome.succeed("epoch", "--data", run, "--output", trials);
    Outcome.succeed("lead-field", "--sensors", run, "--output", folder.resolve("field"));
    Outcome.succeed(
        method,
        "--data",
        trials,
        method.equals("dipole-layer")
            ? List.of("--noise-from", "sliding", "--time", "0,0.1")
            : List.of("--lead-field", folder.resolve("field"), "--time", "0,0.1"),
        "--output",
        folder.resolve("first"));
    Outcome.succeed(
        "apply-filter",
        "--data",
        trials,
        "--time",
        "0,0.1",
        "--estimate",
        folder.resolve("first"),
        "--output",
        folder.resolve("again"));

    Matrix first = EstimateFiles.read(folder.resolve("first")).values();
    assertThat(EstimateFiles.read(folder.resolve("again")).values().minus(first).norm())
        .isLessThan(1e-9 * first.norm());
  }
}
