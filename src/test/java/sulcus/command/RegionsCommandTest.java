package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Surface;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;

class RegionsCommandTest {
  private static final Vec3 LEFT_HAND = new Vec3(-38, -20, 58);

  @TempDir Path folder;

  /**
   * Within 10 mm of a place, a wave that peaks at 30 ms and whose sign follows the wall of the
   * sulcus.
   */
  private Path estimate(HeadModel head, Vec3 place) throws IOException {
    SourceSpace sources = SourceSpace.on(head.cortex().mesh(), SourceSpace.Placement.VERTICES);
    double[] wave = {0, 1e-9, 2e-9, 4e-9, -1e-9};
    Path result = Files.createDirectory(folder.resolve("map"));
    Map<String, Object> results =
        EstimateFiles.write(
            result,
            new SourceEstimate(
                sources,
                new double[] {0, 0.01, 0.02, 0.03, 0.04},
                Matrix.of(
                    sources.size(),
                    5,
                    (s, t) ->
                        sources.positions().get(s).distance(place) < 10
                            ? Math.signum(sources.normals().get(s).y()) * wave[t]
                            : 0),
                "Current",
                "A·m",
                "wave"));
    results.put("head", HeadFiles.describe(head));
    new Manifest(
            EstimateFiles.KIND,
            1,
            "0",
            "simulate",
            new JsonObject(),
            List.of(),
            List.of(),
            Manifest.json(results).getAsJsonObject(),
            List.of())
        .write(result);
    return result;
  }

  private Path onTemplate() throws IOException {
    return estimate(HeadFiles.read(TemplateHead.folder()), LEFT_HAND);
  }

  private Manifest regions(Path estimate, Object atlas) {
    Outcome.succeed(
        "regions",
        "--estimate",
        estimate,
        "--atlas",
        atlas,
        "--output",
        folder.resolve("regions"),
        "--overwrite");
    return Manifest.read(folder.resolve("regions"));
  }

  @Test
  void theLeftHandAreaIsInTheLeftCentralGyriOfBothAtlases() throws IOException {
    Path estimate = onTemplate();
    assertThat(regions(estimate, Heads.mricronFile("aal")).text("strongest"))
        .isIn("Precentral_L", "Postcentral_L");
    assertThat(regions(estimate, Heads.mricronFile("brodmann")).text("strongest"))
        .isIn("4_L", "3_L");
    assertThat(regions(estimate, Heads.mricronFile("aal") + ":precentral_r,1").text("regions"))
        .isEqualTo("2");
    Outcome.of(
            "regions",
            "--estimate",
            estimate,
            "--atlas",
            Heads.mricronFile("aal") + ":Hand",
            "--output",
            folder.resolve("none"))
        .refused(1, "Hand", "Precentral_L");
  }

  @Test
  void oppositeWallsDoNotCancel() throws IOException {
    JsonObject found = regions(onTemplate(), "-38,-20,58,9.9").results();
    assertThat(Math.abs(found.get("peak_value").getAsDouble())).isCloseTo(4e-9, within(1e-15));
    assertThat(found.get("peak_time_s").getAsDouble()).isEqualTo(0.03);
  }

  @Test
  void aTableAndAMaskNameTheirSources() throws IOException {
    Path estimate = onTemplate();
    regions(
        estimate,
        Files.writeString(folder.resolve("mine.csv"), "Region;Index\n=A;3\n=A;4\nB;5999\n"));
    assertThat(
            Table.read(folder.resolve("regions/regions.tsv")).rows().stream()
                .map(row -> row.number(1)))
        .containsExactly(2.0, 1.0);
    Grid grid =
        Grid.covering(LEFT_HAND.minus(new Vec3(4, 4, 4)), LEFT_HAND.plus(new Vec3(4, 4, 4)), 1);
    float[] ones = new float[grid.size()];
    Arrays.fill(ones, 255);
    Nifti.write(folder.resolve("mask.nii"), Volume.of(grid, ones));
    assertThat(
            Math.abs(
                regions(estimate, folder.resolve("mask.nii"))
                    .results()
                    .get("peak_value")
                    .getAsDouble()))
        .isCloseTo(4e-9, within(3e-10));
    Outcome.of(
            "regions",
            "--estimate",
            estimate,
            "--atlas",
            Files.writeString(folder.resolve("far.tsv"), "index\n6000\n"),
            "--output",
            folder.resolve("none"))
        .refused(1, "line 2", "5999");
  }

  @Test
  void anAnnotationsRegionsAreThoseThatNibabelReads() throws IOException {
    Path data = Needs.data("anatomy/fsaverage5");
    Mesh cortex =
        Stream.of("lh.white", "rh.white")
            .map(
                name -> Fixtures.read(data.resolve(name)).first(Surface.class).orElseThrow().mesh())
            .reduce(Mesh::joined)
            .orElseThrow();
    regions(
        estimate(
            new SphericalHead(
                Frame.MRI,
                Vec3.ZERO,
                new double[] {120},
                new double[] {1},
                new Cortex(cortex, cortex, null),
                Vec3.ZERO),
            LEFT_HAND),
        data.resolve("rh.aparc_mics.annot"));
    JsonObject expected =
        Peer.run(
            """
            import nibabel
            counts = {}
            for side in 'lh', 'rh':
                labels, _, names = nibabel.freesurfer.read_annot(f'{args[0]}/{side}.aparc_mics.annot')
                counts.update({f'{names[k].decode()}-{side}': int((labels == k).sum()) for k in set(labels) - {-1}})
            answer(**counts)
            """,
            data);
    assertThat(Table.read(folder.resolve("regions/regions.tsv")).rows())
        .hasSize(expected.size())
        .allSatisfy(
            row ->
                assertThat(row.number(1))
                    .as(row.text(0))
                    .isEqualTo(expected.get(row.text(0)).getAsDouble()));
  }
}
