package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.io.table.Table;
import sulcus.simulate.Scores;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Studies;

class CorticalPatchCommandTest {
  @TempDir Path folder;

  private static Path sulcus() {
    return Studies.result(
        "sulcus-patch",
        () ->
            List.of("simulate", "--study", "sulcus-patch", "--noise-level", "0.03", "--seed", "5"));
  }

  private Outcome fit(Object... options) {
    return Outcome.of(
        "cortical-patch",
        "--data",
        sulcus(),
        "--lead-field",
        sulcus().resolve("lead-field"),
        "--condition",
        "large",
        "--output",
        folder.resolve("fit"),
        "--overwrite",
        List.of(options));
  }

  private static int[] triangles(Path result) {
    return Table.read(result.resolve("patch.tsv")).rows().stream()
        .mapToInt(row -> (int) row.number(1))
        .toArray();
  }

  @Test
  void twoConditionsGiveTheirPatchesAndTheDifferenceInArea() {
    assertThat(
            fit("--versus", "small", "--time", "0.01,0.03", "--area", "10,500").succeeded().err())
        .doesNotContain("Warning");
    Path fit = folder.resolve("fit");
    assertThat(Scores.dice(triangles(fit), triangles(sulcus().resolve("truth"))))
        .isGreaterThan(0.75);
    assertThat(
            Scores.dice(
                triangles(fit.resolve("versus")), triangles(sulcus().resolve("truth-small"))))
        .isGreaterThan(0.5);
    double[] difference = Manifest.read(fit).numbers("area_difference_interval_mm2");
    assertThat(difference[0]).isBetween(0.0, 170.0 - 52);
    assertThat(difference[1]).isGreaterThan(100);
    assertThat(
            Math.abs(
                EstimateFiles.read(fit.resolve("versus"))
                        .times()[EstimateFiles.read(fit.resolve("versus")).peak().sample()]
                    - 0.02))
        .isLessThan(0.0025);
    assertThat(EstimateFiles.read(fit.resolve("probability")).peak().value()).isBetween(0.9, 1.0);
    Outcome.succeed(
        "view",
        "--estimate",
        fit.resolve("probability"),
        "--views",
        "top",
        "--output",
        folder.resolve("probability.png"));
    assertThat(fit.resolve("area.png")).isNotEmptyFile();
  }

  @Test
  void aRegionConfinesThePatchWhichKeepsTheMeshsNumbers() throws IOException {
    Path region =
        Files.writeString(
            folder.resolve("region.tsv"),
            IntStream.range(560, 800)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining("\n", "index\n", "\n")));
    fit("--search", "growth", "--time", "0.02", "--region", region).succeeded();
    int[] found = triangles(folder.resolve("fit"));
    assertThat(Arrays.stream(found)).isNotEmpty().allMatch(t -> t >= 560 && t < 800);
    assertThat(Scores.active(EstimateFiles.read(folder.resolve("fit")))).containsExactly(found);
  }

  @Test
  void noiseGetsAWarningAndNoArea() {
    Outcome outcome = fit("--time", "-0.03", "--area", "10,300").succeeded();
    assertThat(outcome.err()).contains("pure noise");
    assertThat(outcome.out() + outcome.err()).doesNotContain("mm²");
    assertThat(Manifest.read(folder.resolve("fit")).text("verdict")).isEqualTo("noise");
  }

  @Test
  void anEmptyRegionAndFreeOrientationsAreRefused() {
    fit("--region", "50,0,0,5").refused(1, "--region");
    Path free = folder.resolve("free");
    Outcome.succeed(
        "lead-field",
        "--head",
        sulcus().resolve("head"),
        "--sensors",
        sulcus(),
        "--transform",
        "identity",
        "--orientation",
        "free",
        "--output",
        free);
    Outcome.of(
            "cortical-patch",
            "--data",
            sulcus(),
            "--lead-field",
            free,
            "--output",
            folder.resolve("out"))
        .refused(1, "--orientation normal");
  }

  @Test
  void nuisanceTimesMustLieInTheDataAndLeaveSomethingToFit() {
    fit("--search", "growth", "--time", "0.02", "--nuisance", "0.02")
        .refused(1, "--nuisance", "leave nothing");
    fit("--search", "growth", "--time", "0.02", "--nuisance", "14").refused(1, "--nuisance");
  }

  @Test
  void withTheFarFieldAsNuisanceTheMedianNervesN20LiesAtTheCentralSulcus() {
    Path field = folder.resolve("field");
    Outcome.succeed(
        "lead-field",
        "--head",
        "template",
        "--sensors",
        Needs.data("somatosensory-eeg/eeg_256_channels_vert.csv"),
        "--read",
        "axes=ALS",
        "--placement",
        "triangles",
        "--output",
        field);
    for (String search : List.of("growth", "refined")) {
      Path fit = folder.resolve(search);
      Outcome.succeed(
          "cortical-patch",
          "--data",
          Needs.data("somatosensory-eeg/eeg_256_channels_sep_data.csv"),
          "--read",
          "rate=2048,start=-0.05,unit=uV,layout=rows",
          "--lead-field",
          field,
          "--time",
          "0.02",
          "--nuisance",
          "0.014",
          "--search",
          search,
          "--output",
          fit);
      SourceEstimate map = EstimateFiles.read(fit);
      // The hand area, within the template's "centimetre or two".
      assertThat(
              map.sources()
                  .positions()
                  .select(Scores.active(map))
                  .centroid()
                  .distance(new Vec3(-38, -22, 56)))
          .as(search)
          .isLessThan(20);
      assertThat(Manifest.read(fit).has("first_minimum_area_mm2"))
          .isEqualTo(search.equals("growth"));
    }
  }
}
