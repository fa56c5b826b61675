package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.table.Table;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

/** Priors that miss a source, add one, or lie beside their places. */
class WrongPriorTest {
  @TempDir Path folder;

  @Test
  void underTheEvidencesChoiceNoKindOfWrongPriorIsWorseThanNone() {
    Outcome.succeed(
        "evaluate", "--study", "fmri-prior", "--draws", 10, "--output", folder.resolve("study"));
    Table table = Table.read(folder.resolve("study/fmri-prior.tsv"));
    int error = table.require("localisation_error");
    double none = table.rows().get(0).number(error);
    assertThat(table.rows().stream().filter(row -> row.text(2).equals("auto")))
        .hasSize(8)
        .allSatisfy(
            row -> {
              assertThat(row.number(error))
                  .as(row.text(0))
                  .isLessThan(row.text(0).equals("right") ? 0.5 : none);
              assertThat(row.number(table.require("warned_share")))
                  .as(row.text(0))
                  .isCloseTo(row.text(0).matches("missed|displaced") ? 1 : 0, within(0.11));
            });
  }

  @Test
  void aPriorBesideTheSourceIsPointedOutAndBlurredAndTheSlidersKeepTheBlur() {
    Path data = folder.resolve("data");
    Outcome.succeed(
        "simulate", "--study", "patches", "--places", "38,-2,58", "--radius", 8, "--output", data);

    Path map = folder.resolve("map");
    Function<String, Manifest> image =
        k -> {
          Outcome.succeed(
              "linear-inverse",
              "--data",
              data,
              "--lead-field",
              Studies.templateLeadField(),
              "--prior",
              Studies.motorPrior(),
              "--time",
              "0.08,0.12",
              "--k",
              k,
              "--output",
              map,
              "--overwrite");
          return Manifest.read(map);
        };
    Manifest paper = image.apply("10");
    assertThat(paper.warnings())
        .anyMatch(warning -> warning.contains("may be displaced") && warning.contains("--k auto"));
    assertThat(paper.number("blur_mm")).isZero();
    assertThat(Vec3.of(paper.numbers("unexplained_position_mm"), 0).distance(new Vec3(38, -2, 58)))
        .isLessThan(20);

    Manifest chosen = image.apply("auto");
    assertThat(chosen.number("blur_mm")).isPositive();
    SourceEstimate stored = EstimateFiles.read(map);
    Fixtures.assertClose(
        LinearTuning.of(chosen, stored).estimate(LinearTuning.Setting.of(chosen)).values(),
        stored.values(),
        1e-5);
    assertThat(LinearTuning.options(chosen, new LinearTuning.Setting(0.1, 5), text -> text))
        .containsEntry("blur", Text.number(chosen.number("blur_mm")));
  }
}
