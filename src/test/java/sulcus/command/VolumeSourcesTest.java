package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.DoubleType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.VolumeSources;
import sulcus.fmri.Prior;
import sulcus.geometry.Vec3;
import sulcus.inverse.Estimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.PriorFiles;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.Table;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;

/** Sources on a grid in the brain, from the lead field to the group. */
class VolumeSourcesTest {
  @TempDir private Path folder;

  private static List<Object> nerve() {
    return List.of(
        "--data",
        Needs.data("somatosensory-eeg/eeg_256_channels_sep_data.csv"),
        "--read",
        "rate=2048,start=-0.05,unit=uV,layout=rows");
  }

  private static Path field() {
    return Studies.result(
        "nerve-volume",
        () ->
            List.of(
                "lead-field",
                "--head",
                "template",
                "--sensors",
                Needs.data("somatosensory-eeg/eeg_256_channels_vert.csv"),
                "--read",
                "axes=ALS",
                "--sources",
                "volume",
                "--spacing",
                "8"));
  }

  private Path image(String name, Object... options) {
    Outcome.succeed(
        "linear-inverse",
        nerve(),
        "--lead-field",
        field(),
        "--method",
        "sloreta",
        List.of(options),
        "--output",
        folder.resolve(name));
    return folder.resolve(name);
  }

  @Test
  void theGridFillsDeepGreyStemAndCerebellumOfAPersonsOwnLabels() {
    Path head = Studies.labelledHead("ecog");
    Outcome.succeed(
        "lead-field",
        "--head",
        head,
        "--sensors",
        "biosemi-32",
        "--sources",
        "volume",
        "--output",
        folder.resolve("field"));
    JsonObject found =
        Peer.run(
            """
            import nibabel as nb
            image = nb.load(args[0])
            places = np.loadtxt(args[1] + '/positions.tsv', skiprows=1, usecols=(1, 2, 3))
            labels = np.asarray(image.dataobj)
            own = labels[tuple(np.rint(nb.affines.apply_affine(np.linalg.inv(image.affine), places)).astype(int).T)]
            answer(off=np.abs(places / 5 - np.rint(places / 5)).max(), outside=np.mean(own == 0),
                   filled=[125 * np.isin(own, parts).sum() / np.isin(labels, parts).sum() for parts in ((10, 49, 11, 50, 12, 51), (16,), (7, 8, 46, 47))])
            """,
            LabelledHeads.truth("ecog"),
            folder.resolve("field"));
    assertThat(found.get("off").getAsDouble()).isLessThan(1e-6);
    assertThat(found.get("outside").getAsDouble()).isLessThan(0.1);
    assertThat(Arrays.stream(Peer.numbers(found.get("filled"))).boxed())
        .allMatch(share -> share > 0.8 && share < 1.15);
  }

  @Test
  void theMedianNervesFarFieldIsDeepAndEveryOutputAgreesOnIt() {
    Path map = image("map", "--time", "0.0135,0.0145");
    Estimate estimate = EstimateFiles.open(map);
    Vec3 peak = estimate.peak().position();
    System.out.println("The far field peaks at " + peak);
    assertThat(peak.distance(new Vec3(0, -30, -30))).as("from the pons").isLessThan(25);

    Outcome.succeed("export", "--estimate", map, "--output", folder.resolve("map.nii"));
    Outcome.succeed("export", "--estimate", map, "--output", folder.resolve("map.stc"));
    JsonObject found =
        Peer.run(
            """
            import nibabel as nb
            image, values = nb.load(args[0] + '/map.nii'), np.load(args[0] + '/map/values.npy')
            places = np.loadtxt(args[0] + '/map/positions.tsv', skiprows=1, usecols=(1, 2, 3))
            voxels = image.get_fdata()[tuple(np.rint(nb.affines.apply_affine(np.linalg.inv(image.affine), places)).astype(int).T)]
            stc = mne.read_source_estimate(args[0] + '/map-vl.stc')
            answer(step=image.header.get_zooms()[0].item(), shape=image.shape, kind=type(stc).__name__, stray=np.count_nonzero(image.get_fdata()) - values.size,
                   error=max(np.abs(voxels - values).max(), np.abs(stc.data - values).max()) / values.max())
            """,
            folder);
    assertThat(found.get("step").getAsDouble()).isEqualTo(8);
    assertThat(found.get("kind").getAsString()).isEqualTo("VolSourceEstimate");
    assertThat(found.get("stray").getAsInt()).isZero();
    assertThat(found.get("error").getAsDouble()).isLessThan(1e-6);

    RandomAccessibleInterval<DoubleType> volume = estimate.asVolume();
    Vec3 at = estimate.grid().grid().toWorld().inverse().apply(peak);
    assertThat(Arrays.stream(volume.dimensionsAsLongArray()).asDoubleStream().toArray())
        .isEqualTo(Peer.numbers(found.get("shape")));
    assertThat(
            volume
                .getAt(
                    Math.round(at.x()),
                    Math.round(at.y()),
                    Math.round(at.z()),
                    estimate.inMemory().peak().sample())
                .get())
        .isEqualTo(estimate.peak().value());

    Outcome.succeed(
        "regions", "--estimate", map, "--atlas", "aal", "--output", folder.resolve("regions"));
    assertThat(folder.resolve("regions/regions.tsv"))
        .content()
        .contains("Thalamus_L", "Cerebelum_6_R");
    Outcome.succeed(
        "view",
        "--estimate",
        map,
        "--threshold",
        "0.7",
        "--output",
        "target/screenshots/far-field.png",
        "--overwrite");
    Outcome.succeed("report", "--input", map, "--output", folder.resolve("map.html"));
  }

  @Test
  void aPriorIsSampledInTheVolumeAndReachesTheCerebellum() {
    Outcome.succeed(
        "fmri-prior",
        "--head",
        "template",
        "--lead-field",
        field(),
        "--map",
        Needs.data("fmri/image_10426.nii.gz"),
        "--threshold",
        "3.1",
        "--output",
        folder.resolve("prior"));
    Prior prior = PriorFiles.read(folder.resolve("prior"));
    // The left hand moves the right motor cortex and the left cerebellum.
    assertThat(prior.sources().positions().select(prior.active()).list())
        .anyMatch(at -> at.distance(new Vec3(38, -22, 56)) < 8)
        .anyMatch(at -> at.distance(new Vec3(-18, -52, -23)) < 8)
        .filteredOn(at -> at.z() > 45)
        .allMatch(at -> at.x() > -10);
  }

  @Test
  void aGroupFindsAPlantedThalamusAsOneClusterOnTheGrid() throws IOException {
    HeadModel head = HeadFiles.read(TemplateHead.folder());
    SourceSpace grid = VolumeSources.fill(head, null, 8);
    Vec3 thalamus = new Vec3(-16, -16, 8);
    SplittableRandom random = new SplittableRandom(1);
    List<Object> people = new ArrayList<>();
    for (int person = 0; person < 8; person++) {
      people.addAll(
          List.of(
              "--estimate",
              LabelledHeads.estimate(
                  folder,
                  "p" + person,
                  head,
                  grid,
                  at -> random.nextGaussian() + (at.distance(thalamus) < 13 ? 2 : 0))));
    }
    Outcome.succeed("group", people, "--output", folder.resolve("group"));
    assertThat(EstimateFiles.read(folder.resolve("group")).sources().positions())
        .isEqualTo(grid.positions());
    Table clusters = Table.read(folder.resolve("group/clusters.tsv"));
    assertThat(clusters.rows().stream().filter(row -> row.number(0) <= 0.05))
        .singleElement()
        .satisfies(
            row ->
                assertThat(new Vec3(row.number(7), row.number(8), row.number(9)).distance(thalamus))
                    .isLessThan(13));
  }

  @Test
  void aMixedSpaceKeepsTheCortexsNormalsAndAVolumeAloneCannotBeLoose() {
    Outcome.succeed(
        "lead-field",
        "--sensors",
        "biosemi-32",
        "--head",
        "template",
        "--sources",
        "cortex,volume",
        "--spacing",
        "10",
        "--output",
        folder.resolve("field"));
    SourceSpace mixed = LeadFieldFiles.read(folder.resolve("field")).sources();
    assertThat(mixed.normals().subList(0, 6000)).allMatch(normal -> normal.norm() > 0.99);
    assertThat(mixed.normals().subList(6000, mixed.size()))
        .hasSizeGreaterThan(100)
        .containsOnly(Vec3.ZERO);
    assertThat(mixed.positions().list()).anyMatch(at -> at.distance(new Vec3(30, -60, -40)) < 1);
    Outcome.of(
            "linear-inverse",
            nerve(),
            "--lead-field",
            field(),
            "--loose",
            "0.2",
            "--output",
            folder.resolve("map"))
        .refused(1, "--loose", "normals");
  }
}
