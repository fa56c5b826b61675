package sulcus.inverse.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.fmri.Prior;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.Gain;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;
import sulcus.simulate.PaperSulcus;
import sulcus.simulate.PatchScene;

class PatchFitTest {
  static final PatchScene SCENE = PatchScene.paper(Monitor.SILENT);

  private static final CorticalPatch.Settings REFINED =
      CorticalPatch.Settings.of(CorticalPatch.Search.REFINED);
  private static final CorticalPatch.Settings GROWTH =
      CorticalPatch.Settings.of(CorticalPatch.Search.GROWTH);

  /** A block of the sulcus's cells: 20 across from back to front, and 30 along. */
  private static double[] block(int across, int along, int size) {
    return IntStream.range(0, 1200)
        .mapToDouble(
            t ->
                t / 2 % 20 >= across
                        && t / 2 % 20 < across + size
                        && t / 40 >= along
                        && t / 40 < along + size
                    ? 1
                    : 0)
        .toArray();
  }

  private static Matrix map(double[] density) {
    return SCENE.potentials(density, PatchScene.paperGain());
  }

  private static PatchScene.Data noisy(Matrix map, double level) {
    return SCENE.withNoise(map, level, new SplittableRandom(3));
  }

  private static InverseProblem problem(Evoked average, Covariance noise) {
    return InverseProblem.of(
        Contrast.of(Condition.of(average)), SCENE.leadField(), noise, Monitor.SILENT);
  }

  private static void assertConnected(Patch patch) {
    Set<Integer> rows = Arrays.stream(patch.rows()).boxed().collect(Collectors.toSet());
    assertThat(SCENE.sheet().piece(patch.rows()[0], rows::contains, 1200).cardinality())
        .isEqualTo(rows.size());
  }

  @Test
  void withoutNoiseThePatchOverBothWallsIsFound() {
    double[] truth = PaperSulcus.bothWalls();
    PatchFit fit = SCENE.fit(noisy(map(truth), 0), REFINED, Monitor.SILENT);
    assertThat(SCENE.score(fit, truth).dice()).isGreaterThanOrEqualTo(0.85);
    assertThat(fit.patches().get(0).density()[0]).isCloseTo(1e-9, within(1.5e-10));
    assertThat(Arrays.stream(fit.rows()).filter(t -> t / 2 % 20 >= 10).count()).isBetween(15L, 45L);
    assertConnected(fit.patches().get(0));
  }

  @Test
  void growthPassesItsMinimumAndGivesThePapersResidualVariance() {
    PatchScene.Data data = noisy(map(PaperSulcus.bothWalls()), 0.025);
    PatchFit fit = SCENE.fit(data, GROWTH, Monitor.SILENT);
    Matrix model = SCENE.leadField().gain().times(fit.estimate().values()).transpose();
    Matrix left = data.average().data().minus(model.minusPerRow(model.rowMeans()).transpose());
    assertThat(fit.residualVariance())
        .isCloseTo(Math.pow(left.norm() / data.average().data().norm(), 2), within(1e-9))
        .isCloseTo(Statistics.quantile(fit.residuals(), 0), within(1e-6))
        .isLessThan(1.2 * 0.025 * 0.025);
    assertThat(fit.areasMm2()).isSorted();
    assertThat(fit.areasMm2()[fit.areasMm2().length - 1])
        .isGreaterThan(fit.areaIntervalMm2().high());
    assertConnected(fit.patches().get(0));
  }

  @Test
  void theSamplerAgreesWithPlainImportanceSampling() {
    PatchScene.Data data = noisy(map(block(4, 10, 6)), 1);
    InverseProblem problem = problem(data.average(), data.noise());
    Likelihood likelihood =
        new Likelihood(
            Observation.of(problem.data(), problem.whitener()), SCENE.sheet(), SCENE.leadField());
    ChartCover atlas = new ChartCover(SCENE.sheet());
    ShapePrior prior = new ShapePrior(atlas, new double[1200], 10, 300);
    SplittableRandom random = new SplittableRandom(4);
    double total = 0;
    double size = 0;
    for (int i = 0; i < 40_000; i++) {
      RippledEllipse outline = prior.draw(random);
      double weight = Math.exp(likelihood.log(new float[][] {likelihood.field(outline, atlas)}, 1));
      total += weight;
      size += weight * outline.terms()[0];
    }
    Sampler.Posterior posterior = new Sampler(atlas, prior, likelihood, 1).run(1, Monitor.SILENT);
    assertThat(posterior.logEvidence()).isCloseTo(Math.log(total / 40_000), within(0.25));
    assertThat(
            posterior.draws().stream()
                .mapToDouble(s -> s.outlines()[0].terms()[0])
                .average()
                .orElseThrow())
        .isCloseTo(size / total, within(0.2));
    assertThat(new Sampler(atlas, prior, likelihood, 1).run(1, Monitor.SILENT).logEvidence())
        .isEqualTo(posterior.logEvidence());
  }

  @Test
  void twoPatchesAreCountedAndGetTheirOwnTimeCourses() {
    List<double[]> truths = List.of(block(4, 2, 5), block(15, 22, 5));
    Matrix courses = Matrix.wrap(2, 3, 1, 0.5, 0, 0, -0.5, -0.8);
    Matrix maps = Matrix.of(60, 2, (c, k) -> 0);
    maps.set(0, 0, map(truths.get(0)));
    maps.set(0, 1, map(truths.get(1)));
    double deviation = 0.05 * maps.norm() / Math.sqrt(120);
    Random random = new Random(5);
    PatchScene.Data data =
        new PatchScene.Data(
            new Evoked(
                "two",
                SCENE.sensors(),
                new TimeAxis(0, 1000, 3),
                maps.times(courses)
                    .plus(Matrix.of(60, 3, (c, t) -> deviation * random.nextGaussian())),
                4,
                Band.ALL),
            Covariance.of(
                SCENE.sensors(), Matrix.identity(60).times(4 * deviation * deviation), 0));
    assertThat(SCENE.fit(data, GROWTH, Monitor.SILENT).verdict())
        .isEqualTo(PatchFit.Verdict.UNEXPLAINED);
    for (CorticalPatch.Search search : CorticalPatch.Search.values()) {
      PatchFit fit =
          SCENE.fit(
              data,
              new CorticalPatch.Settings(
                  search,
                  search == CorticalPatch.Search.REFINED ? 0 : 2,
                  new Interval(10, 200),
                  ModelError.NONE,
                  true,
                  1),
              Monitor.SILENT);
      assertThat(fit.patches()).hasSize(2);
      assertThat(fit.verdict()).isEqualTo(PatchFit.Verdict.FITS);
      for (int k = 0; k < 2; k++) {
        double[] truth = truths.get(k);
        int[] rows = IntStream.range(0, 1200).filter(t -> truth[t] > 0).toArray();
        Vec3 centre = SCENE.leadField().sources().positions().select(rows).centroid();
        Patch found =
            Collections.min(
                fit.patches(),
                Comparator.comparingDouble(patch -> patch.centre().distance(centre)));
        assertThat(found.centre().distance(centre))
            .as(search.name())
            .isLessThan(search == CorticalPatch.Search.REFINED ? 2 : 8);
        assertThat(found.peakSample()).isEqualTo(2 * k);
      }
    }
  }

  @Test
  void misplacedElectrodesAreAllowedForAtTheirTrueSize() {
    double[] truth = PaperSulcus.bothWalls();
    Matrix clean = map(truth);
    PatchScene.Data data = noisy(clean, 0.005);
    InverseProblem problem = problem(data.average(), data.noise());
    Observation white = Observation.of(problem.data(), problem.whitener());
    Matrix allowing = new ModelError(1, 5).whitener(problem, white, Monitor.SILENT);
    Points places =
        new Points(Frame.MRI, SCENE.sensors().channels().stream().map(Channel::position).toList());
    SplittableRandom random = new SplittableRandom(6);
    Matrix error =
        SCENE
            .potentials(
                truth,
                ConcentricSpheres.of(PaperSulcus.head())
                    .eeg(PatchScene.misplaced(places, 5, random)))
            .minus(clean);
    assertThat(white.whitener().times(error).norm() / Math.sqrt(59)).isGreaterThan(10);
    assertThat(allowing.times(error).norm() / Math.sqrt(59)).isBetween(0.6, 1.5);
  }

  @Test
  void aWrongSkullIsAllowedFor() {
    double[] truth = PaperSulcus.bothWalls();
    SphericalHead head = PaperSulcus.head();
    Points places =
        new Points(Frame.MRI, SCENE.sensors().channels().stream().map(Channel::position).toList());
    Matrix wrong =
        SCENE.potentials(
            truth,
            ConcentricSpheres.of(
                    new SphericalHead(
                        head.frame(),
                        head.centre(),
                        head.radiiMm(),
                        new double[] {0.33, 1, 0.0042 / 1.5, 0.33}))
                .eeg(places));
    PatchScene.Data data = noisy(wrong, 0.01);
    InverseProblem problem = problem(data.average(), data.noise());
    Matrix allowing =
        new ModelError(1.5, 0)
            .whitener(problem, Observation.of(problem.data(), problem.whitener()), Monitor.SILENT);
    ToDoubleFunction<Matrix> left =
        whitener -> Observation.of(problem.data(), whitener).residual(whitener.times(map(truth)));
    assertThat(left.applyAsDouble(problem.whitener())).isGreaterThan(500);
    assertThat(left.applyAsDouble(allowing)).isLessThan(left.applyAsDouble(problem.whitener()) / 2);
  }

  @Test
  void aPriorDecidesWhereWeakDataDoNot() {
    double[] active = block(4, 20, 6);
    PatchScene.Data data = noisy(map(block(4, 12, 6)), 3);
    InverseProblem problem = problem(data.average(), data.noise());
    CorticalPatch steered =
        CorticalPatch.on(SCENE.sheet())
            .steeredBy(new Prior(SCENE.leadField().sources(), active, null));
    ToDoubleFunction<PatchFit> inside =
        fit -> IntStream.range(0, 1200).mapToDouble(t -> active[t] * fit.probability()[t]).sum();
    CorticalPatch.Settings small =
        new CorticalPatch.Settings(
            CorticalPatch.Search.REFINED, 1, new Interval(10, 100), ModelError.NONE, true, 1);
    assertThat(inside.applyAsDouble(steered.fit(problem, small, Monitor.SILENT)))
        .isGreaterThan(2 * inside.applyAsDouble(SCENE.fit(data, small, Monitor.SILENT)));
  }

  @Test
  void slowNoiseIsNotMistakenForAResponse() {
    Random random = new Random(7);
    Matrix noise = Matrix.zeros(60, 600);
    for (int c = 0; c < 60; c++) {
      for (int t = 0; t < 600; t++) {
        noise.set(
            c,
            t,
            t == 0
                ? random.nextGaussian()
                : 0.95 * noise.get(c, t - 1) + Math.sqrt(1 - 0.95 * 0.95) * random.nextGaussian());
      }
    }
    InverseProblem problem =
        problem(
            new Evoked(
                "rest",
                SCENE.sensors(),
                new TimeAxis(-0.5, 1000, 600),
                noise.times(1e-6),
                1,
                Band.ALL),
            Covariance.of(SCENE.sensors(), Matrix.identity(60).times(1e-12), 0));
    assertThat(
            CorticalPatch.on(SCENE.sheet())
                .fit(
                    problem.with(problem.data().over(new TimeAxis.Range(500, 600))),
                    GROWTH,
                    Monitor.SILENT)
                .verdict())
        .isEqualTo(PatchFit.Verdict.NOISE);
  }

  @Test
  void growthReachesThePapersOverlapAndNamesItsFirstLocalMinimum() {
    double[] truth = PaperSulcus.bothWalls();
    PatchFit fit = SCENE.fit(noisy(map(truth), 0), GROWTH, Monitor.SILENT);
    assertThat(SCENE.score(fit, truth).dice()).isGreaterThanOrEqualTo(0.82);
    int first = fit.firstMinimum().orElseThrow();
    assertThat(Arrays.stream(fit.residuals(), 0, first + 1).map(r -> -r).toArray()).isSorted();
    assertThat(fit.residuals()[first + 1]).isGreaterThan(fit.residuals()[first]);
  }

  @Test
  void aThickerSkullSinksAPatchWhichGrowsOnlyIfThereIsRoomBelowIt() {
    SphericalHead head = PaperSulcus.head();
    double[] radii = head.radiiMm().clone();
    radii[2] += 2.5;
    radii[3] += 2.5;
    Points places =
        new Points(Frame.MRI, SCENE.sensors().channels().stream().map(Channel::position).toList());
    Gain thicker =
        ConcentricSpheres.of(
                new SphericalHead(head.frame(), head.centre(), radii, head.conductivities()))
            .eeg(places);
    double[] high =
        IntStream.range(0, 1200)
            .mapToDouble(t -> Math.max(block(1, 9, 6)[t], block(1, 15, 6)[t]))
            .toArray();
    for (double[] truth : List.of(high, PaperSulcus.bothWalls())) {
      Patch right = SCENE.fit(noisy(map(truth), 0), GROWTH, Monitor.SILENT).patches().get(0);
      Patch wrong =
          SCENE
              .fit(noisy(SCENE.potentials(truth, thicker), 0), GROWTH, Monitor.SILENT)
              .patches()
              .get(0);
      System.out.println("Triangles: " + right.rows().length + ", then " + wrong.rows().length);
      assertThat(wrong.centre().norm()).isLessThan(right.centre().norm() - 1);
      assertThat(wrong.areaMm2() > right.areaMm2()).isEqualTo(truth == high);
    }
  }

  @Test
  void aFarFieldThatIsGivenAsNuisanceNoLongerHidesThePatch() {
    double[] truth = PaperSulcus.bothWalls();
    Matrix deep =
        PatchScene.paperGain()
            .of(
                SourceSpace.of(
                    new Points(Frame.MRI, List.of(new Vec3(0, -10, -20))), List.of(Vec3.Z)),
                Orientation.NORMAL,
                Monitor.SILENT);
    Matrix far = deep.times(3 * map(truth).norm() / deep.norm());
    PatchScene.Data data = noisy(map(truth).plus(far), 0.003);
    InverseProblem problem = problem(data.average(), data.noise());
    CorticalPatch method = CorticalPatch.on(SCENE.sheet());
    assertThat(method.fit(problem, GROWTH, Monitor.SILENT).verdict())
        .isEqualTo(PatchFit.Verdict.UNEXPLAINED);
    PatchFit fit = method.fit(problem, far.times(-4), REFINED, Monitor.SILENT);
    assertThat(fit.verdict()).isEqualTo(PatchFit.Verdict.FITS);
    assertThat(SCENE.score(fit, truth).dice()).isGreaterThan(0.8);
    assertThat(problem.whitener().times(fit.fitted().minus(data.average().data())).norm())
        .isLessThan(2 * Math.sqrt(59));
  }
}
