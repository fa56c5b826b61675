package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.table.SourceTable;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.render.Backdrop;
import sulcus.render.Scene;
import sulcus.render.Sight;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

/** The viewer's way back from an estimate to its inputs. */
class LinearTuningTest {
  @TempDir Path folder;

  private Path invert(Path field, Object... options) {
    Outcome.succeed(
        "linear-inverse",
        "--data",
        Studies.tapTrials(),
        "--condition",
        "right",
        "--time",
        "0.04,0.06",
        "--lead-field",
        field,
        List.of(options),
        "--output",
        folder.resolve("first"));
    return folder.resolve("first");
  }

  private static LinearTuning tuning(Path result) {
    return LinearTuning.of(Manifest.read(result), EstimateFiles.read(result));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weighted", "dspm", "eloreta"})
  void theSlidersGiveWhatTheSavedCommandGives(String method) {
    Path first =
        method.equals("weighted")
            ? invert(Studies.templateLeadField(), "--prior", Studies.motorPrior())
            : invert(field("0.33,0.004,0.33"), "--method", method);
    LinearTuning tuning = tuning(first);
    LinearTuning.Setting setting = new LinearTuning.Setting(0.0501, 3.16);
    SourceEstimate tuned = tuning.estimate(setting);
    Outcome.succeed(
        "linear-inverse",
        LinearTuning.options(Manifest.read(first), setting, text -> text).entrySet().stream()
            .flatMap(
                option -> Stream.of("--" + option.getKey().replace('_', '-'), option.getValue()))
            .toList(),
        "--output",
        folder.resolve("saved"));
    Matrix saved = EstimateFiles.read(folder.resolve("saved")).values();
    Fixtures.assertClose(tuned.values(), saved, 1e-6);
    Fixtures.assertClose(tuning.preview(setting, 2).values(), saved.selectColumns(2), 1e-6);
    assertThat(saved.minus(EstimateFiles.read(first).values()).norm())
        .isGreaterThan(0.01 * saved.norm());
  }

  /** A lead field of a few sources, in a head of its own. */
  private Path field(String conductivities) {
    head(conductivities);
    SourceTable.write(
        folder.resolve("sources.tsv"),
        SourceSpace.radial(
            new Sphere(Frame.HEAD, new Vec3(0, 0, 40), 60), 2, SourceSpace.Placement.VERTICES));
    Outcome.succeed(
        "lead-field",
        "--head",
        folder.resolve("head"),
        "--sensors",
        "10-05",
        "--sources",
        folder.resolve("sources.tsv"),
        "--output",
        folder.resolve("field"),
        "--overwrite");
    return folder.resolve("field");
  }

  private void head(String conductivities) {
    Outcome.succeed(
        "head-model",
        "--radii",
        "80,85,92",
        "--centre",
        "0,0,40",
        "--conductivities",
        conductivities,
        "--output",
        folder.resolve("head"),
        "--overwrite");
  }

  @Test
  void whatIsGoneOrHasChangedIsLeftOutWithTheReason() throws IOException {
    Path estimate = invert(field("0.33,0.004,0.33"));
    assertThat(ResultScene.read(estimate, Monitor.SILENT).missing()).isEmpty();

    head("0.33,0.04,0.33");
    assertThat(ResultScene.read(estimate, Monitor.SILENT).missing())
        .singleElement()
        .asString()
        .contains("head", "replaced");
    field("0.33,0.04,0.33");
    assertThatThrownBy(() -> tuning(estimate))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("have changed");

    Staging.delete(folder.resolve("field"));
    Scene scene = ResultScene.read(estimate, Monitor.SILENT).scene();
    assertThat(scene.backdrop().scan().reason()).contains("lead field is no longer at");
    assertThat(scene.backdrop().has(Sight.Part.SENSORS)).isTrue();
    assertThatThrownBy(() -> tuning(estimate))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("field");
  }

  @Test
  void anEstimateOnTheTemplateFindsItsScanAndSurfaces() {
    Backdrop backdrop = ResultScene.read(Studies.tapEstimate(), Monitor.SILENT).scene().backdrop();
    assertThat(backdrop.scan().volume()).isPresent();
    assertThat(Sight.Part.values()).allMatch(backdrop::has);
  }

  @Test
  void aDipoleFitIsShownWithItsMomentAtEverySample() {
    Path fit = folder.resolve("fit");
    Outcome.succeed(
        "dipole-fit",
        "--data",
        Studies.tapTrials(),
        "--condition",
        "right",
        "--time",
        "0.02,0.06",
        "--output",
        fit);
    Scene scene = ResultScene.read(fit, Monitor.SILENT).scene();
    Table table = Table.read(fit.resolve("dipoles.tsv"));
    Table.Row peak =
        table.rows().stream()
            .max(Comparator.comparingDouble(row -> row.number(table.require("moment"))))
            .orElseThrow();
    assertThat(scene.times()).hasSize(11);
    assertThat(scene.peakTime()).isEqualTo(peak.number(table.require("time")));
    assertThat(scene.peakPlace().x()).isNegative().isEqualTo(peak.number(table.require("x")));
    assertThat(scene.backdrop().has(Sight.Part.HEAD)).isTrue();
  }

  @Test
  void onlyAMapOpensAsAStack() {
    Outcome.of("open", "--input", Studies.tapTrials(), "--as", "stack")
        .refused(1, "not an estimate", "--as stack");
  }
}
