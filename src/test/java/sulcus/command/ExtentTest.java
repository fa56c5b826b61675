package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.Sulcus;
import sulcus.geometry.Vec3;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;
import sulcus.simulate.CorticalPatches;
import sulcus.testing.Fixtures;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** Wide patches through the Bayesian inverse, and their maps as densities. */
class ExtentTest {
  @TempDir Path folder;

  private static Path data(int radiusMm) {
    return Studies.result(
        "patch-" + radiusMm,
        () ->
            List.of(
                "simulate", "--study", "patches", "--places", "-45,-25,50", "--radius", radiusMm));
  }

  private static Path map(int radiusMm, int extentMm) {
    return Studies.result(
        "extent-" + radiusMm + "-" + extentMm,
        () ->
            List.of(
                "bayesian-inverse",
                "--data",
                data(radiusMm),
                "--lead-field",
                Studies.templateLeadField(),
                "--time",
                "0.05,0.15",
                "--window",
                0,
                "--extent",
                extentMm));
  }

  private double auc(Path map) {
    Outcome.succeed(
        "evaluate",
        "--estimate",
        map,
        "--truth",
        data(20),
        "--output",
        folder.resolve("scores"),
        "--overwrite");
    return Manifest.read(folder.resolve("scores")).number("auc");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 20})
  void theAreaIsFoundWithinAFactorOfTwo(int radiusMm) {
    double area =
        new CorticalPatches(Sulcus.templateHead().model())
            .at(new Vec3(-45, -25, 50), radiusMm)
            .areaMm2();
    assertThat(Manifest.read(map(radiusMm, 32)).number("area_mm2")).isBetween(area / 2, 2 * area);
  }

  @Test
  void theMapBeatsPointsAndEloretaAndItsKeptFilterRepeatsIt() {
    Path eloreta = folder.resolve("eloreta");
    Outcome.succeed(
        "linear-inverse",
        "--data",
        data(20),
        "--lead-field",
        Studies.templateLeadField(),
        "--time",
        "0.05,0.15",
        "--method",
        "eloreta",
        "--output",
        eloreta);
    assertThat(auc(map(20, 32))).isGreaterThan(auc(eloreta)).isGreaterThan(auc(map(20, 0)));
    assertThat(map(20, 0).resolve("extents.tsv")).doesNotExist();
    Outcome.succeed(
        "apply-filter",
        "--estimate",
        map(20, 32),
        "--data",
        data(20),
        "--time",
        "0.05,0.15",
        "--output",
        folder.resolve("again"));
    Fixtures.assertClose(
        EstimateFiles.read(folder.resolve("again")).values(),
        EstimateFiles.read(map(20, 32)).values(),
        1e-6);
  }

  @Test
  void aDensityOverAWindowIsTheMeanMomentOverEachVertexsArea() {
    Path table = folder.resolve("density.tsv");
    Outcome.succeed(
        "export",
        "--estimate",
        map(20, 32),
        "--density",
        "--average",
        "0.08,0.12",
        "--output",
        table);
    assertThat(
            Peer.run(
                    """
                    import nibabel as nb
                    points, triangles = nb.load(args[0] + '/cortex.surf.gii').agg_data(('pointset', 'triangle'))
                    a, b, c = points[triangles].astype(float).transpose(1, 0, 2)
                    areas = np.bincount(triangles.ravel(), np.repeat(np.linalg.norm(np.cross(b - a, c - a), axis=1) / 6, 3))
                    times = np.loadtxt(args[0] + '/times.tsv', skiprows=1)
                    mean = np.load(args[0] + '/values.npy')[:, abs(times - 0.1) < 0.0201].mean(1) / np.maximum(areas, np.median(areas) / 2)
                    answer(error=abs(np.loadtxt(args[1], skiprows=1)[:, 4] - mean).max() / abs(mean).max())
                    """,
                    map(20, 32),
                    table)
                .get("error")
                .getAsDouble())
        .isLessThan(1e-4);
    Outcome.succeed(
        "view",
        "--estimate",
        map(20, 32),
        "--density",
        "--average",
        "0.08,0.12",
        "--surface",
        "inflated",
        "--output",
        "target/screenshots/density.png",
        "--overwrite");
    assertThat(
            Outcome.succeed(
                    "regions",
                    "--estimate",
                    map(20, 32),
                    "--density",
                    "--atlas",
                    "-45,-25,50,15",
                    "--output",
                    folder.resolve("regions"))
                .out())
        .contains("pA·m/mm²");
  }

  @Test
  void whatIsNoMomentHasNoDensityAndAWindowMustLieInTheMap() {
    Path picture = folder.resolve("map.png");
    Outcome.of("view", "--estimate", Studies.tapEstimate(), "--density", "--output", picture)
        .refused(1, "--density", "in V");
    Outcome.of(
            "view", "--estimate", Studies.tapEstimate(), "--average", "50,100", "--output", picture)
        .refused(1, "--average", "0.2 s");
    Outcome.of(
            "view",
            "--estimate",
            Studies.tapEstimate(),
            "--average",
            "0,0.1",
            "--time",
            0.1,
            "--output",
            picture)
        .refused(2, "--time and --average");
  }
}
