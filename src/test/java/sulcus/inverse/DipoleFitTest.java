package sulcus.inverse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.SurfaceHead;
import sulcus.core.Monitor;
import sulcus.forward.BoundaryElements;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.ForwardModel;
import sulcus.forward.Gain;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.testing.Fixtures;

/** Dipoles and beamformers on simulated sources. */
class DipoleFitTest {
  private static final SphericalHead HEAD =
      SphericalHead.standard(new Sphere(Frame.HEAD, new Vec3(0, 0, 40), 90));
  private static final int CHANNELS = 64;
  private static final double NOISE = 1e-7;
  private static final Points CAP =
      new Points(
          Frame.HEAD,
          IntStream.range(0, CHANNELS)
              .mapToObj(
                  i ->
                      HEAD.scalp()
                          .at(
                              Vec3.spherical(
                                  Math.acos(1 - 1.4 * (i + 0.5) / CHANNELS), 2.39996 * i)))
              .toList());
  private static final Sensors SENSORS =
      Sensors.of(
          IntStream.range(0, CHANNELS)
              .mapToObj(i -> Channel.of("E" + i, ChannelType.EEG).withPosition(CAP.get(i)))
              .toList());
  private static final ForwardModel MODEL =
      new ForwardModel(HEAD, SENSORS.channels(), ConcentricSpheres.of(HEAD).eeg(CAP));
  private static final Covariance WHITE =
      Covariance.of(SENSORS, Matrix.identity(CHANNELS).times(NOISE * NOISE), 1000);
  private static final Vec3 LEFT = new Vec3(-47, -8, 63);
  private static final Vec3 RIGHT = new Vec3(41, 13, 77);
  private static final Vec3 DIRECTION = new Vec3(1, 2, 2).unit();

  /** The same conductor by another method: boundary elements. */
  private static final Gain ELEMENTS =
      BoundaryElements.of(
              new SurfaceHead(
                  IntStream.range(0, 3)
                      .mapToObj(
                          s ->
                              HEAD.shell(s)
                                  .mesh(3)
                                  .transformed(Transform.identity(Frame.HEAD, Frame.MRI)))
                      .toList(),
                  HEAD.conductivities(),
                  null,
                  Vec3.ZERO,
                  null,
                  null))
          .eeg(new Points(Frame.MRI, CAP.list()), Monitor.SILENT);

  private static Matrix maps(Gain gain, Frame frame, Vec3... places) {
    return gain.of(
        SourceSpace.of(
            new Points(frame, List.of(places)), Collections.nCopies(places.length, DIRECTION)),
        Orientation.NORMAL,
        Monitor.SILENT);
  }

  private static Contrast contrast(Matrix values) {
    return Contrast.of(
        Condition.of(
            new Evoked("a", SENSORS, new TimeAxis(0, 100, values.columns()), values, 1, Band.ALL)));
  }

  private static DipoleFit fit(Matrix values) {
    return new DipoleFit(contrast(values), MODEL, WHITE, Monitor.SILENT);
  }

  private static boolean covers(Dipole dipole, Vec3 truth) {
    return dipole
            .confidenceAxes()
            .solve(Matrix.wrap(3, 1, truth.minus(dipole.position()).toArray()))
            .norm()
        < 1;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30})
  void twoDipolesFromBoundaryElementsAreFoundInTheSpheres(int samples) {
    Matrix moments =
        Matrix.of(2, samples, (d, t) -> 5e-8 * Math.exp(-0.02 * t) * Math.cos(0.1 * (d + 1) * t));
    List<Dipole> found =
        fit(maps(ELEMENTS, Frame.MRI, LEFT, RIGHT)
                .times(moments)
                .plus(Fixtures.noise(CHANNELS, samples, 1).times(NOISE)))
            .fixed(2, Monitor.SILENT)
            .dipoles();
    for (int k = 0; k < 2; k++) {
      Dipole dipole = found.get(k);
      assertThat(dipole.position().distance(k == 0 ? LEFT : RIGHT)).isLessThan(3);
      assertThat(Math.toDegrees(dipole.orientation().angle(DIRECTION))).isLessThan(5);
      assertThat(dipole.moments()[0]).isBetween(4.5e-8, 5.5e-8);
      assertThat(dipole.atBoundary()).isFalse();
    }
  }

  /** The limits speak of noise alone, so here the data come from the model itself. */
  @Test
  void theConfidenceVolumeHoldsTheTruthNineteenTimesInTwenty() {
    Matrix data =
        maps(MODEL.gain(), Frame.HEAD, LEFT)
            .times(Matrix.of(1, 300, (d, t) -> 1e-8))
            .plus(Fixtures.noise(CHANNELS, 300, 2).times(NOISE));
    List<DipoleFit.Solution> fits = fit(data).moving(1, Monitor.SILENT);
    double share = fits.stream().filter(f -> covers(f.dipoles().get(0), LEFT)).count() / 300.0;
    assertThat(share).isBetween(0.91, 0.99);
    assertThat(
            fits.stream()
                .mapToDouble(DipoleFit.Solution::residualOverNoise)
                .average()
                .orElseThrow())
        .isBetween(0.95, 1.05);
  }

  @Test
  void soItDoesOverARangeOfSmoothNoise() {
    int samples = 20;
    Matrix clean =
        maps(MODEL.gain(), Frame.HEAD, RIGHT)
            .times(Matrix.of(1, samples, (d, t) -> 1e-8 * Math.sin(Math.PI * t / samples)));
    Matrix smoothing =
        Matrix.of(samples + 8, samples, (i, t) -> i >= t && i < t + 9 ? NOISE / 3 : 0);
    Matrix all = Matrix.zeros(CHANNELS, 200 * samples);
    for (int run = 0; run < 200; run++) {
      all.set(
          0,
          run * samples,
          clean.plus(Fixtures.noise(CHANNELS, samples + 8, run).times(smoothing)));
    }
    DipoleFit fit = fit(all);
    long covered =
        IntStream.range(0, 200)
            .filter(
                run ->
                    covers(
                        fit.fit(
                                new TimeAxis.Range(run * samples, (run + 1) * samples),
                                1,
                                Monitor.SILENT)
                            .dipoles()
                            .get(0),
                        RIGHT))
            .count();
    assertThat(covered).isBetween(180L, 198L);
  }

  @Test
  void oneLoudElectrodeDrivesTheDipoleToTheBoundaryBelowIt() {
    Dipole dipole =
        fit(Matrix.of(CHANNELS, 1, (c, t) -> c == 9 ? 1e-5 : 0))
            .fixed(1, Monitor.SILENT)
            .dipoles()
            .get(0);
    assertThat(dipole.atBoundary()).isTrue();
    assertThat(dipole.position().distance(HEAD.centre())).isLessThan(HEAD.brain().radiusMm());
    assertThat(dipole.position().distance(CAP.get(9))).isLessThan(20);
  }

  @Test
  void theBeamformerFindsASourceFromBoundaryElementsWithItsMoment() {
    List<Vec3> places =
        IntStream.range(0, 343)
            .mapToObj(i -> RIGHT.plus(new Vec3(i % 7 - 3, i / 7 % 7 - 3, i / 49 - 3).times(3)))
            .toList();
    LeadField field =
        MODEL.leadField(
            SourceSpace.of(
                new Points(Frame.HEAD, places), Collections.nCopies(places.size(), Vec3.Z)),
            Orientation.FREE,
            Monitor.SILENT);
    Matrix course = Matrix.of(1, 4000, (d, t) -> t < 100 ? 2e-8 : 0);
    Contrast data =
        contrast(
                maps(ELEMENTS, Frame.MRI, RIGHT)
                    .times(course)
                    .plus(Fixtures.noise(CHANNELS, 4000, 3).times(NOISE)))
            .over(new TimeAxis.Range(0, 100));
    InverseProblem problem = InverseProblem.of(data, field, WHITE, Monitor.SILENT);
    double[] map =
        Beamformer.of(problem, Monitor.SILENT).estimate(Monitor.SILENT).values().rowMeans();
    int peak =
        IntStream.range(0, map.length)
            .boxed()
            .max(Comparator.comparingDouble(s -> map[s]))
            .orElseThrow();
    double moment =
        Beamformer.of(
                problem, data.axis().all(), 0.05, Beamformer.Scaling.UNIT_GAIN, Monitor.SILENT)
            .estimate(Monitor.SILENT)
            .values()
            .rowMeans()[peak];
    assertThat(places.get(peak).distance(RIGHT)).isLessThan(4);
    assertThat(moment).isBetween(1.7e-8, 2.3e-8);
  }
}
