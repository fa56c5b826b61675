package sulcus.anatomy.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.anatomy.Tissue;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Contents;
import sulcus.io.Surface;
import sulcus.io.nifti.Nifti;
import sulcus.io.result.Manifest;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;

/** Segmentations of three people, against masks and surfaces that others made. */
class SegmenterTest {
  private static final int HEAD = Tissue.SCALP.label();
  private static final int INSIDE = Tissue.CSF.label();
  private static final int WHITE = Tissue.WHITE_MATTER.label();

  private static Degraded degraded;

  private record Degraded(Volume scan, Segmentation result, Messages messages) {}

  private static synchronized Degraded degraded() {
    if (degraded == null) {
      Volume scan = Scans.degraded(Heads.colin(), 5);
      Messages messages = new Messages();
      degraded = new Degraded(scan, Segmenter.segment(scan, messages), messages);
    }
    return degraded;
  }

  private static Volume fieldTrip() {
    return Fixtures.read(Needs.data("anatomy/colin27/fieldtrip-compartments.nii.gz"))
        .first(Volume.class)
        .orElseThrow();
  }

  private static void assertDice(
      String what, Volume actual, Volume expected, int label, double least) {
    double dice = Scans.dice(actual, expected, label);
    System.out.printf("Dice, %s: %.3f%n", what, dice);
    assertThat(dice).as(what).isGreaterThanOrEqualTo(least);
  }

  @Test
  void colinMatchesFieldTripsCompartments() {
    Heads.Segmented colin = Heads.colinSegmented();
    assertDice("inside the skull", colin.segmentation().labels(), fieldTrip(), INSIDE, 0.93);
    assertDice("head", colin.segmentation().labels(), fieldTrip(), HEAD, 0.97);
    assertThat(colin.segmentation().brainOnly()).isFalse();
    assertThat(colin.messages().warnings()).isEmpty();
  }

  @Test
  void thickShadedNoisyTiltedSlicesGiveTheSameHead() {
    Volume expected = Scans.tilted(fieldTrip());
    Volume clean = Scans.tilted(Heads.colinSegmented().segmentation().labels());
    assertDice("degraded, inside the skull", degraded().result().labels(), expected, INSIDE, 0.92);
    assertDice("degraded, head", degraded().result().labels(), expected, HEAD, 0.97);
    assertDice(
        "degraded, white matter against the clean scan's",
        degraded().result().labels(),
        clean,
        WHITE,
        0.85);
    assertThat(degraded().messages().warnings()).isEmpty();
  }

  @Test
  void aKnownShadingIsRemoved() {
    Segmentation clean = Heads.colinSegmented().segmentation();
    Grid grid = degraded().scan().grid();
    float[] labels = Scans.tilted(clean.labels()).resampled(grid, true).values();
    float[] cleanRaw = Scans.tilted(Heads.colin()).resampled(grid, false).values();
    float[] cleanEven = Scans.tilted(clean.corrected()).resampled(grid, false).values();
    int[] brain =
        IntStream.range(0, grid.size()).filter(i -> i % 11 == 0 && labels[i] > INSIDE).toArray();
    double[] applied =
        Arrays.stream(brain).mapToDouble(i -> Math.log(Scans.gain(grid.position(i)))).toArray();
    double[] left =
        Arrays.stream(brain)
            .mapToDouble(
                i ->
                    Math.log(
                        Scans.gain(grid.position(i))
                            * degraded().result().corrected().values()[i]
                            / degraded().scan().values()[i]
                            * cleanRaw[i]
                            / cleanEven[i]))
            .filter(Double::isFinite)
            .toArray();
    System.out.printf(
        "Shading: %.3f applied, %.3f left%n", Statistics.spread(applied), Statistics.spread(left));
    assertThat(Statistics.spread(left)).isLessThan(0.2 * Statistics.spread(applied));
  }

  @Test
  void theCommandGivesTheSameLabelsForAnyAxisOrderAndScale(@TempDir Path folder) {
    Volume stored = Scans.mapped(Scans.reordered(degraded().scan()), value -> value / 7000 - 0.3);
    Path file = folder.resolve("t1.nii");
    Nifti.write(file, stored);
    Outcome.succeed("segment", "--t1", file, "--output", folder.resolve("out"));
    Contents result = Fixtures.read(folder.resolve("out"));
    Volume labels = result.all(Volume.class).get(0);
    assertThat(labels.grid().nx()).isEqualTo(stored.grid().nx());
    assertThat(labels.grid().position(12_345).distance(stored.grid().position(12_345)))
        .isLessThan(1e-3);
    for (int label = HEAD; label <= WHITE; label++) {
      assertDice(
          "reordered, from label " + label, labels, degraded().result().labels(), label, 0.999);
    }
    float[] corrected = result.all(Volume.class).get(1).values();
    double[] white =
        IntStream.range(0, corrected.length)
            .filter(i -> labels.values()[i] == WHITE)
            .mapToDouble(i -> corrected[i])
            .toArray();
    assertThat(Statistics.median(white)).isBetween(930.0, 1030.0);
    Manifest manifest = result.first(Manifest.class).orElseThrow();
    assertThat(manifest.kind()).isEqualTo("labels");
    assertThat(manifest.results().get("white_matter_ml").getAsDouble())
        .isBetween(white.length * 0.003 - 0.1, white.length * 0.003 + 0.1);
    assertThat(folder.resolve("out/segmentation.png")).isNotEmptyFile();
  }

  @Test
  void aBareBrainFillsItsOwnersInnerSkull() {
    Heads.Segmented sample = Heads.sampleBrainSegmented();
    Volume labels = sample.segmentation().labels();
    assertThat(sample.segmentation().brainOnly()).isTrue();
    assertThat(sample.messages().warnings()).isEmpty();
    assertThat(
            sample.segmentation().millilitres(Tissue.SKULL)
                + sample.segmentation().millilitres(Tissue.SCALP))
        .isZero();
    MeshIndex skull =
        new MeshIndex(
            Fixtures.read(Needs.data("meg-eeg-sample/inner_skull.surf"))
                .first(Surface.class)
                .orElseThrow()
                .placed(labels.surfaceOffset()));
    Volume coarse =
        labels.resampled(Mask.of(labels.grid(), i -> labels.values()[i] > 0).box(4, 4), true);
    Mask within = Mask.of(coarse.grid(), i -> skull.contains(coarse.grid().position(i)));
    assertDice(
        "sample, inside the skull",
        coarse,
        Field.of(coarse.grid(), i -> within.has(i) ? INSIDE : 0).volume(),
        INSIDE,
        0.93);
    Mask white = Mask.of(coarse.grid(), i -> coarse.values()[i] == WHITE);
    assertThat(white.and(within::has).count()).isGreaterThan((int) (0.99 * white.count()));
  }

  @Test
  void anObliqueDefacedScanGivesAnAdultsVolumes() {
    Messages messages = new Messages();
    Segmentation head =
        Segmenter.segment(
            Fixtures.read(Needs.data("anatomy/dicom-head/dicoms.zip"))
                .first(Volume.class)
                .orElseThrow(),
            messages);
    assertThat(messages.warnings()).isEmpty();
    assertThat(head.millilitres(Tissue.GREY_MATTER)).isBetween(600.0, 950.0);
    assertThat(head.millilitres(Tissue.WHITE_MATTER)).isBetween(400.0, 700.0);
    assertThat(head.millilitres(Tissue.CSF)).isBetween(150.0, 450.0);
    assertThat(head.millilitres(Tissue.SKULL)).isBetween(350.0, 800.0);
  }

  @Test
  void aCutOffScanWithInvertedContrastGetsBothWarnings() {
    Volume colin = Heads.colin();
    float[] inside = fieldTrip().values();
    Grid whole = colin.grid();
    Grid cut = new Grid(whole.nx(), whole.ny(), 135, whole.toWorld());
    // As in FLAIR, CSF stays dark and grey matter is brighter than white.
    Field flair =
        Field.of(
            cut,
            i ->
                inside[i] >= INSIDE && colin.values()[i] > 60
                    ? Math.max(60, 200 - colin.values()[i])
                    : colin.values()[i]);
    Messages messages = new Messages();
    Segmenter.segment(flair.volume(), messages);
    assertThat(String.join("\n", messages.warnings())).contains("not T1-weighted", "cut off");
  }

  @Test
  void brightNoiseInTheAirIsNotScalpAndAHeadFacingBackwardsIsNoticed() {
    Volume colin = Heads.colin();
    SplittableRandom random = new SplittableRandom(2);
    Volume ratio =
        Scans.mapped(colin, value -> value < 15 ? random.nextDouble(150) : Math.min(150, value));
    Transform about =
        new Transform(Frame.MRI, Frame.MRI, Vec3.X.times(-1), Vec3.Y.times(-1), Vec3.Z, Vec3.ZERO);
    Messages messages = new Messages();
    Volume labels = Segmenter.segment(Scans.turned(ratio, about), messages).labels();
    assertDice("bright air, head", labels, Scans.turned(fieldTrip(), about), HEAD, 0.97);
    assertThat(String.join("\n", messages.warnings())).contains("MP2RAGE", "face backwards");
  }

  @ParameterizedTest
  @CsvSource({
    "20,0,0,",
    "-25,0,0,",
    "0,20,15,",
    "0,180,0,upright",
    "0,90,0,upright",
    "0,0,90,not longest",
    "90,0,0,not longest",
    "0,0,180,backwards"
  })
  void wrongAxesAreToldFromATiltedHead(double x, double y, double z, String fault) {
    Transform turn =
        RigidMotion.of(Frame.MRI, Vec3.ZERO, new Vec3(x, y, z).times(Math.PI / 180), Vec3.ZERO);
    Volume brain =
        Scans.turned(
            Heads.mricron("ch2bet")
                .resampled(Grid.covering(new Vec3(-90, -120, -70), new Vec3(90, 90, 100), 3), true),
            turn);
    Messages messages = new Messages();
    Doubts.ofAxes(new Field(brain.grid(), brain.values()).above(0), messages);
    if (fault == null) {
      assertThat(messages.warnings()).isEmpty();
    } else {
      assertThat(messages.warnings()).singleElement().asString().contains(fault);
    }
  }

  @Test
  void whatIsNoHeadOrHasNoOrientationIsRefused() {
    Grid grid = Grid.covering(new Vec3(-72, -72, -72), new Vec3(72, 72, 72), 3);
    SplittableRandom random = new SplittableRandom(3);
    Volume ball =
        Scans.mapped(
            Field.of(grid, i -> grid.position(i).norm() < 55 ? 100 : 0).volume(),
            value -> Math.abs(value + random.nextGaussian()));
    assertRefused(ball, "not a T1-weighted scan of a head");
    assertRefused(
        Scans.mapped(ball, value -> random.nextDouble()), "not a T1-weighted scan of a head");
    assertRefused(Scans.mapped(ball, value -> Double.NaN), "empty");
    assertRefused(Scans.mapped(ball, value -> value > 50 ? 3 : 0), "‘labels’");
    assertRefused(
        new Volume(grid, ball.values(), Volume.Space.UNKNOWN, Vec3.ZERO, 0), "left and right");
    assertRefused(
        Volume.of(Grid.covering(Vec3.ZERO, new Vec3(0.144, 0.144, 0.144), 0.003), ball.values()),
        "voxel size");
  }

  private static void assertRefused(Volume image, String part) {
    assertThatThrownBy(() -> Segmenter.segment(image, Monitor.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(part)
        .hasMessageContaining("‘T1 scan’");
  }

  @Test
  void itsOwnLabelsPassAsPaintedOnes() {
    Messages messages = new Messages();
    Volume labels = Heads.colinSegmented().segmentation().labels();
    assertThat(
            Arrays.equals(
                Segmentation.ofLabels(labels, messages).labels().values(), labels.values()))
        .isTrue();
    assertThat(
            Segmentation.ofLabels(Heads.sampleBrainSegmented().segmentation().labels(), messages)
                .brainOnly())
        .isTrue();
    assertThat(messages.warnings()).isEmpty();
  }
}
