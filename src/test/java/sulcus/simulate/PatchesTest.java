package sulcus.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.forward.ForwardModel;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.SourceEstimate;
import sulcus.linalg.Matrix;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.signal.TimeSpan;
import sulcus.testing.Fixtures;

class PatchesTest {
  private static final Monitor QUIET = Monitor.SILENT;
  private static final SphericalHead HEAD =
      SphericalHead.standard(new Sphere(Frame.MRI, Vec3.ZERO, 90));
  private static final CorticalPatches CORTEX = new CorticalPatches(HEAD);
  private static final Sensors SENSORS =
      Fixtures.electrodes(Fixtures.TEN_TWENTY).withMontage(TenFive.nominal());
  private static final int[] ROWS = IntStream.range(0, SENSORS.size()).toArray();
  private static final Transform TO_MODEL =
      Transform.translation(
          Frame.HEAD,
          Frame.MRI,
          SphericalHead.fitScalp(SENSORS.montage().positions()).centre().times(-1));
  private static final Montage MONTAGE = SENSORS.montage().transformed(TO_MODEL);
  private static final TrueHead TRUE =
      new TrueHead(HEAD, SENSORS, ROWS, MONTAGE, TO_MODEL, 1, QUIET);
  private static final Vec3 TOP = new Vec3(0, 0, 70);

  private static SourceSpace line(double... xs) {
    return SourceSpace.of(
        new Points(Frame.MRI, Arrays.stream(xs).mapToObj(Vec3.X::times).toList()),
        Collections.nCopies(xs.length, Vec3.Z));
  }

  private static SourceEstimate map(SourceSpace sources, double... values) {
    return new SourceEstimate(
        sources, new double[] {0}, Matrix.wrap(values.length, 1, values), "Current", "A·m", "");
  }

  @Test
  void aPatchOnASphereHasTheAreaOfItsCap() {
    Patch patch = CORTEX.at(TOP, 25);
    double radius = patch.centre().norm();
    assertThat(patch.areaMm2())
        .isCloseTo(
            2 * Math.PI * radius * radius * (1 - Math.cos(25 / radius)),
            Percentage.withPercentage(4));
  }

  @Test
  void theAverageHasTheNoiseLevelAskedFor() {
    PatchResponse response = new PatchResponse(List.of(CORTEX.at(TOP, 10)), new double[] {0.1});
    List<Matrix> averages =
        Stream.of(0.0, 0.3)
            .map(
                level -> {
                  Matrix samples =
                      response
                          .trials(TRUE, level, new SplittableRandom(2), QUIET)
                          .average(QUIET)
                          .data()
                          .columnRange(50, 126)
                          .transpose();
                  return samples.minusPerRow(samples.rowMeans());
                })
            .toList();
    assertThat(averages.get(1).minus(averages.get(0)).norm() / averages.get(0).norm())
        .isCloseTo(0.3, within(0.04));
  }

  @Test
  void theDataComeFromAnotherModelThanTheUsers() {
    Patch patch = CORTEX.at(TOP, 10);
    Matrix model =
        Matrix.wrap(
            1,
            ROWS.length,
            patch.field(
                ForwardModel.of(
                        HEAD, SENSORS, ROWS, MONTAGE, TO_MODEL, ForwardModel.MegModel.SPHERE, QUIET)
                    .gain(),
                QUIET));
    Matrix truth = Matrix.wrap(1, ROWS.length, patch.field(TRUE.gain(), QUIET));
    assertThat(truth.norm() / model.norm())
        .as("through a skull that conducts better")
        .isBetween(1.2, 2.0);
  }

  @Test
  void scoresAreThoseWorkedOutByHand() {
    SourceSpace sources = line(0, 5, 10, 50, 90, 100);
    Localisation.Score score =
        new Localisation(sources, map(line(0, 100), 1, 1), TimeSpan.at(0))
            .score(map(sources, 2, -3, 0, 1, 0, 1));
    assertThat(score.errorsMm()).containsExactly(5, 0);
    assertThat(score.spreadMm()).isCloseTo(Math.sqrt((9 * 25 + 2500) / 15.0), within(1e-9));
    assertThat(score.aucNear()).isCloseTo(4.0 / 6, within(1e-9));
    assertThat(score.aucFar()).isEqualTo(0.75);
  }

  @Test
  void theTruthScoresPerfectlyAndSilentPatchesDoNotCount() {
    SourceEstimate truth =
        new PatchResponse(
                List.of(CORTEX.at(TOP, 10), CORTEX.at(new Vec3(70, 0, 0), 10)),
                new double[] {0.1, 0.25})
            .truth(CORTEX);
    assertThat(new Localisation(CORTEX.sources(), truth, TimeSpan.at(0.1)).patches()).hasSize(1);
    double[] values = new double[CORTEX.sources().size()];
    Arrays.stream(truth.sources().indices()).forEach(v -> values[v] = 1);
    Localisation.Score score =
        new Localisation(CORTEX.sources(), truth, new TimeSpan(0, 0.3))
            .score(map(CORTEX.sources(), values));
    assertThat(score.errorsMm()).containsExactly(0, 0);
    assertThat(score.spreadMm()).isZero();
    assertThat(score.auc()).isEqualTo(1);
  }

  @Test
  void resolutionMapsAreTheColumnsAndRowsOfTheDenseMatrix() {
    int count = 130;
    Matrix kernel = Fixtures.noise(count, ROWS.length, 1);
    Matrix gain = Fixtures.noise(ROWS.length, count, 2);
    LeadField field =
        new LeadField(
            SENSORS.channels(),
            line(IntStream.range(0, count).asDoubleStream().toArray()),
            Orientation.NORMAL,
            gain);
    Matrix dense = kernel.times(gain).map(Math::abs);
    assertThat(Resolution.pointSpread(kernel, field).map(7))
        .containsExactly(dense.column(7), within(1e-9));
    assertThat(Resolution.crossTalk(kernel, field).map(7))
        .containsExactly(dense.row(7), within(1e-9));
    double[] last = dense.column(count - 1);
    double moment =
        IntStream.range(0, count).mapToDouble(s -> Math.pow(last[s] * (count - 1 - s), 2)).sum();
    assertThat(Resolution.pointSpread(kernel, field).widths(QUIET).spreadsMm()[count - 1])
        .isCloseTo(Math.sqrt(moment) / dense.selectColumns(count - 1).norm(), within(1e-9));
  }

  @Test
  void aRightPriorNarrowsTheMapAndItsDataDoNotSpeakAgainstIt() {
    SourceSpace sources =
        SourceSpace.radial(
            HEAD.brain().withRadius(0.9 * HEAD.brain().radiusMm()),
            4,
            SourceSpace.Placement.VERTICES);
    LeadField field =
        ForwardModel.of(HEAD, SENSORS, ROWS, MONTAGE, TO_MODEL, ForwardModel.MegModel.SPHERE, QUIET)
            .leadField(sources, Orientation.NORMAL, QUIET);
    Map<String, List<PriorStudy.Row>> right =
        new PriorStudy(TRUE, field, 0.2)
            .run(3, 1, QUIET).stream()
                .filter(
                    row ->
                        row.setting().prior() == PriorStudy.Kind.RIGHT
                            && row.setting().metric() == LinearInverse.Metric.DIAG)
                .collect(Collectors.groupingBy(row -> row.setting().strength()));
    for (int draw = 0; draw < 3; draw++) {
      assertThat(right.get("100").get(draw).score().spreadMm())
          .isLessThan(right.get("1").get(draw).score().spreadMm());
      assertThat(right.get("auto").get(draw).warned()).isFalse();
    }
  }
}
