package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.analysis.FmriMap;
import sulcus.analysis.Head;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.segment.Field;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.fmri.Threshold;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.LeadFieldFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;
import sulcus.io.table.SourceTable;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.testing.Estimates;
import sulcus.testing.Fixtures;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.Peer;
import sulcus.testing.Studies;
import sulcus.testing.Volumes;

class FmriPriorCommandTest {
  private static final Vec3 RIGHT_HAND = new Vec3(38, -22, 56);

  @TempDir Path folder;

  private static Path file() {
    return Needs.data("fmri/image_10426.nii.gz");
  }

  private static Volume motor() {
    return Fixtures.read(file()).first(Volume.class).orElseThrow();
  }

  private static Path usual() {
    return Studies.motorPrior();
  }

  private static Prior read(Path result) {
    return Fixtures.read(result).first(Prior.class).orElseThrow();
  }

  private Outcome prior(Volume map, Object... options) {
    Nifti.write(folder.resolve("map.nii"), map);
    return Outcome.of(
        "fmri-prior",
        "--head",
        "template",
        "--map",
        folder.resolve("map.nii"),
        Arrays.asList(options),
        "--output",
        folder.resolve("out"));
  }

  @Test
  void aRangeSaysItsOwnSideAndIsRecordedWhole() {
    prior(motor(), "--threshold", "-6..-3").succeeded();
    Prior prior = read(folder.resolve("out"));
    assertThat(prior.sources().positions().select(prior.active()).centroid().x()).isLessThan(-20);
    assertThat(Arrays.stream(prior.values()).max().orElseThrow()).isBetween(3.0, 6.0);
    assertThat(folder.resolve("out/sulcus.json"))
        .content()
        .contains("\"sign\": \"decrease\"", "\"threshold\": \"-6..-3\"");
  }

  @Test
  void aRangeThatCannotBeMeantIsRefused() {
    prior(motor(), "--threshold", "..2").refused(2, "across 0");
    prior(motor(), "--threshold", "5..2").refused(2, "rising");
    prior(motor(), "--threshold", "3..", "--sign", "decrease").refused(2, "--sign");
    prior(motor(), "--threshold", "30..40").refused(1, "within the threshold 30..40");
  }

  private static Volume moved(Volume image, Transform motion) {
    Grid grid = image.grid();
    return image.with(
        new Grid(grid.nx(), grid.ny(), grid.nz(), grid.toWorld().then(motion)), image.values());
  }

  @Test
  void theButtonPressMapLiesOnTheRightHandArea() {
    Prior prior = read(usual());
    Points active = prior.sources().positions().select(prior.active());
    System.out.println(
        active.size()
            + " active, peak "
            + prior.sources().positions().get(prior.peak())
            + ", on the right "
            + active.list().stream().filter(p -> p.x() > 0).count());
    assertThat(prior.sources().positions().get(prior.peak()).distance(RIGHT_HAND)).isLessThan(12);
    assertThat(active.list().stream().filter(p -> p.x() > 0).count())
        .isGreaterThan(active.size() * 95L / 100);
    assertThat(Arrays.stream(prior.values()).filter(v -> v != 0))
        .allMatch(v -> v > 3.09 && v < 7.95);
    assertThat(Manifest.read(usual()).text("space")).isEqualTo("head");
    assertThat(Fixtures.read(usual()).first(SourceEstimate.class).orElseThrow().values().data())
        .isEqualTo(prior.values());
  }

  @Test
  void anOpenImageWithOtherAxesAndMissingValuesGivesTheSamePrior() {
    Volume turned = Volumes.inEveryOrder(motor()).get(29);
    IntStream.range(0, turned.values().length)
        .filter(v -> turned.values()[v] == 0)
        .forEach(v -> turned.values()[v] = Float.NaN);
    Path out = folder.resolve("out");
    Definition.of("fmri-prior")
        .create(
            Map.of(
                "head",
                List.of("template"),
                "map",
                List.of("window"),
                "output",
                List.of(out.toString())))
        .run(
            new Host() {
              @Override
              public Optional<Volume> image(String title, Reading reading) {
                return Optional.of(turned).filter(image -> title.equals("window"));
              }
            });
    assertThat(read(out).values()).containsExactly(read(usual()).values(), within(1e-5));
  }

  @Test
  void aMapFromAnotherSessionIsRegisteredBack() {
    Transform motion =
        RigidMotion.of(Frame.MRI, Vec3.ZERO, new Vec3(0.15, -0.05, 0.1), new Vec3(8, -14, 20));
    Volume scan =
        Fixtures.read(TemplateHead.folder().resolve(Results.CORRECTED))
            .first(Volume.class)
            .orElseThrow();
    // As in a BOLD volume, the brighter tissues of the T1 scan are the darker ones.
    Volume mean =
        Field.of(scan.grid(), v -> scan.values()[v] < 8 ? 0 : 100 - scan.values()[v])
            .volume()
            .resampled(motor().grid(), false);
    Nifti.write(folder.resolve("mean.nii"), moved(mean, motion));
    assertThat(
            prior(
                    moved(motor(), motion),
                    "--space",
                    "register",
                    "--reference",
                    folder.resolve("mean.nii"))
                .succeeded()
                .out())
        .contains("Space: register");
    double[] found = read(folder.resolve("out")).values();
    double[] truth = read(usual()).values();
    double r = new PearsonsCorrelation().correlation(found, truth);
    System.out.println("Registered: r = " + r);
    assertThat(r).isGreaterThan(0.97);
  }

  @Test
  void aMapInMniSpaceFollowsTheHeadsWayThere() {
    SurfaceHead template =
        Fixtures.read(TemplateHead.folder()).first(SurfaceHead.class).orElseThrow();
    Transform toMni =
        RigidMotion.of(Frame.MRI, Vec3.ZERO, new Vec3(0.2, 0, 0), new Vec3(3, -20, 9))
            .then(Transform.identity(Frame.MRI, Frame.MNI));
    Volume map = new Volume(motor().grid(), motor().values(), Volume.Space.MNI, Vec3.ZERO, 0);
    FmriMap.Fit fit =
        new FmriMap("map", Contents.of(map))
            .degreesOfFreedom(0)
            .fit(Head.of(template.with(template.landmarks(), toMni)), Estimates.templateCortex());
    assertThat(fit.space()).isEqualTo(FmriMap.Space.MNI);
    assertThat(
            toMni
                .apply(fit.placed().map().grid().position(999))
                .distance(map.canonical().grid().position(999)))
        .isLessThan(1e-9);
  }

  @Test
  void aPaintedMaskAndItsRunGiveEqualWeightsAndACoupling() throws IOException {
    Grid grid =
        Grid.covering(
            RIGHT_HAND.minus(new Vec3(20, 20, 20)), RIGHT_HAND.plus(new Vec3(20, 20, 20)), 4);
    float[] bold = new float[grid.size() * 60];
    IntStream.range(0, bold.length)
        .forEach(k -> bold[k] = (float) (500 + 5 * Math.sin(0.6 * Math.floorDiv(k, grid.size()))));
    Nifti.write(folder.resolve("bold.nii"), Volume.of(grid, bold));
    Files.writeString(
        folder.resolve("bold_events.tsv"), "onset\tduration\ttrial_type\n4\t0\ttap\n88\t0\ttap\n");
    prior(
            Field.of(grid, v -> grid.position(v).distance(RIGHT_HAND) < 12 ? 255 : 0).volume(),
            "--bold",
            folder.resolve("bold.nii"),
            "--tr",
            2)
        .succeeded();
    Prior prior = read(folder.resolve("out"));
    assertThat(prior.values()).containsOnly(0, 255);
    assertThat(prior.sources().positions().select(prior.active()).list())
        .hasSizeGreaterThan(10)
        .allMatch(p -> p.distance(RIGHT_HAND) < 16);
    assertThat(Objects.requireNonNull(prior.coupling()).columns()).isEqualTo(1);
  }

  @Test
  void thresholdsEqualSciPys() {
    JsonObject peer =
        Peer.run(
            """
            import nibabel as nb, scipy.stats as st
            z = nb.load(args[0]).get_fdata()
            z = z[z != 0]
            passed = lambda p: mne.stats.fdr_correction(p, 0.01)[0]
            answer(levels=[st.t.isf(0.001, 20), st.norm.isf(0.025 / z.size), z[passed(st.t.sf(z, 20))].min(), abs(z[passed(2 * st.norm.sf(abs(z)))]).min()])
            """,
            file());
    Volume map = motor();
    assertThat(
            new double[] {
              Threshold.parse("p<0.001").value(map, Threshold.Sign.INCREASE, 20),
              Threshold.parse("fwe=0.05").value(map, Threshold.Sign.BOTH, 0),
              Threshold.parse("FDR 0.01").value(map, Threshold.Sign.INCREASE, 20),
              Threshold.parse("q=0.01").value(map, Threshold.Sign.BOTH, 0)
            })
        .containsExactly(Peer.numbers(peer.get("levels")), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          400 | --threshold 3          | 1 | does not overlap the head
          0   | --threshold 9          | 1 | Nothing in --map is above the threshold 9
          0   | --cluster 9000         | 1 | the largest has
          0   | --threshold p=5        | 2 | between 0 and 1
          0   | --threshold high       | 2 | fdr=0.05
          0   | --statistic f          | 2 | t120
          0   | --events e.tsv         | 2 | without --bold
          0   | --thickness 2,-1       | 2 | --thickness
          """)
  void badInputIsRefused(double shiftMm, String options, int status, String message) {
    prior(
            moved(motor(), Transform.translation(Frame.MRI, Frame.MRI, Vec3.X.times(shiftMm))),
            Text.split(options, " ").toArray())
        .refused(status, message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aMapWithoutSidesIsRefused() {
    prior(new Volume(motor().grid(), motor().values(), Volume.Space.UNKNOWN, Vec3.ZERO, 0))
        .refused(1, "left and right are unknown");
  }

  @Test
  void aMapAloneIsRegisteredRoughlyByItsOutline() {
    Transform motion =
        RigidMotion.of(Frame.MRI, Vec3.ZERO, new Vec3(0.15, -0.05, 0.1), new Vec3(8, -14, 20));
    assertThat(prior(moved(motor(), motion), "--space", "register").succeeded().err())
        .contains("outline");
    Prior found = read(folder.resolve("out"));
    Prior truth = read(usual());
    double r = new PearsonsCorrelation().correlation(found.values(), truth.values());
    System.out.println("By its outline: r = " + r);
    assertThat(r).isGreaterThan(0.8);
  }

  @Test
  void aLeadFieldsOwnSourcesGetTheWeights() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("sources.tsv"), "x y z nx ny nz\n-38 -22 56 0 0 1\n38 -22 56 0 0 1\n");
    SourceSpace sources = SourceTable.read(Table.read(table), Frame.MRI, true);
    Path field = folder.resolve("field");
    try (Job job =
        new Job(
            Definition.of("lead-field"),
            new Definition.Checked(new HashMap<>(), Map.of()),
            new Host() {},
            () -> false)) {
      job.results(
          LeadFieldFiles.write(
              job.beginFolder(field, LeadFieldFiles.KIND, false),
              new LeadField(
                  List.of(Channel.of("Cz", ChannelType.EEG)),
                  sources,
                  Orientation.NORMAL,
                  Matrix.zeros(1, 2))));
      job.finish();
    }
    prior(motor(), "--lead-field", field).succeeded();
    assertThat(read(folder.resolve("out")).on(sources).values())
        .containsExactly(new double[] {0, 7.94}, within(0.1));
    assertThatThrownBy(() -> read(usual()).on(sources))
        .hasMessageContaining("‘prior’ was made for other sources");
  }
}
