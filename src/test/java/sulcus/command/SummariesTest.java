package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.anatomy.Labelling;
import sulcus.anatomy.SourceSpace;
import sulcus.geometry.Frame;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.inverse.RegionSummary;
import sulcus.inverse.SourceEstimate;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.testing.Estimates;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

/** Regions and groups say what the maps hold, and no more. */
class SummariesTest {
  private static final SourceSpace CORTEX = Estimates.templateCortex();

  @TempDir Path folder;

  @Test
  void aRegionKeepsItsSignWhicheverWallIsStronger() {
    List<Vec3> normals = List.of(Vec3.Y, Vec3.Y, Vec3.Y.times(-1));
    // One current towards the nose, seen best on the one wall and then on the other.
    for (Matrix values : List.of(Matrix.wrap(3, 1, 3, 1, -1), Matrix.wrap(3, 1, 1, 1, -3))) {
      assertThat(RegionSummary.COMPONENT.of(values, normals)[0])
          .isCloseTo(Math.sqrt(11.0 / 3), within(1e-9));
      assertThat(RegionSummary.COMPONENT.of(values.times(-1), normals)[0]).isNegative();
    }
  }

  private Table regions(SourceEstimate map, Object atlas) throws IOException {
    Outcome.succeed(
        "regions",
        "--estimate",
        Estimates.write(folder.resolve("map"), map, "simulate", Map.of(), Map.of()),
        "--atlas",
        atlas,
        "--output",
        folder.resolve("regions"));
    return Table.read(folder.resolve("regions/regions.tsv"));
  }

  @Test
  void aMapOfTIsAveraged() throws IOException {
    Table table =
        regions(
            new SourceEstimate(
                CORTEX.select(0, 1, 2, 3),
                new double[1],
                Matrix.wrap(4, 1, 3.1, -3, 3, -3),
                "t",
                "",
                "a"),
            Files.writeString(
                folder.resolve("atlas.tsv"), "region\tindex\nall\t0\nall\t1\nall\t2\nall\t3\n"));
    assertThat(table.rows().get(0).number(table.require("peak"))).isCloseTo(0.025, within(1e-9));
  }

  @Test
  void sourcesInOneHemisphereAreAllOnItsSide() throws IOException {
    SourceSpace part =
        CORTEX.select(
            IntStream.range(0, CORTEX.size())
                .filter(s -> CORTEX.positions().get(s).x() < -5)
                .toArray());
    SourceSpace table = SourceSpace.of(part.positions(), part.normals());
    assertThat(Labelling.left(table)).containsOnly(true);
    assertThat(
            sulcus.anatomy.Hemispheres.left(new Sphere(Frame.MRI, new Vec3(35, 0, 0), 33).mesh(2)))
        .containsOnly(false);
    Table regions =
        regions(
            new SourceEstimate(
                table,
                new double[1],
                Matrix.of(table.size(), 1, (s, t) -> 1),
                "Current",
                "A·m",
                "a"),
            Heads.mricronFile("brodmann"));
    assertThat(regions.rows()).isNotEmpty().noneMatch(row -> row.text(0).endsWith("_R"));
  }

  @Test
  void aHemisphereByItselfIsDrawnAndExportedOnItsOwnSide() throws IOException {
    SourceSpace left =
        SourceSpace.on(
            new Sphere(Frame.MRI, new Vec3(-35, 0, 0), 33).mesh(2), SourceSpace.Placement.VERTICES);
    Path map =
        Estimates.write(
            folder.resolve("map"),
            new SourceEstimate(
                left, new double[1], Fixtures.noise(162, 1, 1), "Current", "A·m", "a"),
            "simulate",
            Map.of(),
            Map.of());
    Outcome.succeed(
        "view",
        "--estimate",
        map,
        "--views",
        "left,right,top,left-medial,right-medial",
        "--output",
        folder.resolve("map.png"));
    Outcome.succeed("export", "--estimate", map, "--output", folder.resolve("map.stc"));
    assertThat(
            Peer.numbers(
                Peer.run(
                        "answer(counts=[len(v) for v in"
                            + " mne.read_source_estimate(args[0]).vertices])",
                        folder.resolve("map-lh.stc"))
                    .get("counts")))
        .containsExactly(162, 0);
  }

  private Path person(int seed, String changed, String value) throws IOException {
    Map<String, String> options =
        new HashMap<>(
            Map.of(
                "method", "weighted", "measure", "log-power", "condition", "T2", "versus", "T0"));
    Map<String, Object> figures =
        new HashMap<>(Map.of("band", "8 to 30 Hz", "time_range_s", List.of(0.5, 4)));
    switch (changed) {
      case "band" -> figures.put("band", value);
      case "span" -> figures.put("time_range_s", List.of(1.5, 3));
      case "contrast" -> options.putAll(Map.of("condition", "T0", "versus", "T2"));
      default -> options.put(changed, value);
    }
    return Estimates.write(
        Files.createTempDirectory(folder, "person"),
        new SourceEstimate(
            CORTEX,
            new double[] {2.25},
            Fixtures.noise(CORTEX.size(), 1, seed),
            "Current log power",
            "dB",
            "a"),
        "linear-inverse",
        options,
        figures);
  }

  @ParameterizedTest
  @CsvSource({
    "2,method,mne,--method is mne",
    "2,band,8 to 13 Hz,the band is 8 to 13 Hz",
    "2,span,,the span is 1.5 to 3 s",
    "2,contrast,,reversed",
    "1,threads,1,count twice"
  })
  void aGroupOfUnlikeEstimatesIsRefused(int seed, String changed, String value, String cause)
      throws IOException {
    Outcome.of(
            "group",
            "--estimate",
            person(1, "threads", "0"),
            "--estimate",
            person(seed, changed, value),
            "--output",
            folder.resolve("group"))
        .refused(1, cause);
  }
}
