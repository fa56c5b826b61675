package sulcus.anatomy.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.anatomy.SurfaceHead;
import sulcus.anatomy.register.SensorFit.Scaling;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.TenFive;
import sulcus.testing.Fixtures;
import sulcus.testing.Messages;
import sulcus.testing.Needs;
import sulcus.testing.Peer;

class SensorFitTest {
  private static final Transform TRUTH =
      Transform.identity(Frame.HEAD, Frame.MRI)
          .then(Colin.motion(new Vec3(-12, 3, 4), new Vec3(3, -25, -40)));
  private static final Landmarks MARKS =
      new Landmarks(
          Frame.HEAD,
          skin(new Vec3(0, 1, -0.4)),
          skin(new Vec3(-1, 0, -0.4)),
          skin(new Vec3(1, 0, -0.4)));
  private static final Mesh SCALP = scalp();
  private final Messages messages = new Messages();

  /** An ellipsoid in the head frame. */
  private static Vec3 skin(Vec3 direction) {
    Vec3 unit = direction.unit();
    return new Vec3(76 * unit.x(), 100 * unit.y(), 35 + 88 * unit.z());
  }

  private static Mesh scalp() {
    Mesh ball = new Sphere(Frame.HEAD, Vec3.ZERO, 1).mesh(4);
    return new Mesh(ball.vertices().map(SensorFitTest::skin), ball.triangles()).transformed(TRUTH);
  }

  private static SurfaceHead head(Mesh scalp, @Nullable Landmarks landmarks) {
    return new SurfaceHead(
        List.of(scalp, scalp, scalp), new double[] {1, 1, 1}, null, Vec3.ZERO, landmarks, null);
  }

  private static SurfaceHead head() {
    return head(SCALP, MARKS.transformed(TRUTH));
  }

  private static Montage cap(@Nullable Landmarks marks, List<Vec3> shape) {
    Montage nominal = TenFive.nominal();
    Sphere ball = Sphere.fit(nominal.positions()).orElseThrow();
    return montage(
        nominal.names(), nominal.positions().map(p -> skin(ball.direction(p))), marks, shape);
  }

  private static Montage montage(
      List<String> names, Points electrodes, @Nullable Landmarks marks, List<Vec3> shape) {
    List<DigitisedPoint> others = new ArrayList<>();
    if (marks != null) {
      others.add(
          new DigitisedPoint(DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.NASION, marks.nasion()));
      others.add(
          new DigitisedPoint(
              DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.LEFT_EAR, marks.leftEar()));
      others.add(
          new DigitisedPoint(
              DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.RIGHT_EAR, marks.rightEar()));
    }
    shape.forEach(
        p -> others.add(new DigitisedPoint(DigitisedPoint.Kind.HEAD_SHAPE, others.size(), p)));
    return new Montage(names, electrodes, others);
  }

  private static double errorMm(SensorFit fit) {
    return Colin.worstMm(TRUTH.inverse().then(fit.headToMri()));
  }

  private SensorFit fit(Montage sensors, SurfaceHead head) {
    return SensorFit.fit(sensors, head, Scaling.NONE, true, messages);
  }

  @Test
  void exactFiducialsGiveTheExactMap() {
    SensorFit fit = SensorFit.fit(cap(MARKS, List.of()), head(), Scaling.NONE, false, messages);
    assertThat(errorMm(fit)).isLessThan(1e-6);
    assertThat(fit.fiducialErrorMm()).isLessThan(1e-6);
    assertThat(fit.distancesMm()).hasSize(TenFive.nominal().size());
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void refiningMendsMisplacedFiducialsDespiteStrayPointsAndANose() {
    Landmarks off =
        new Landmarks(
            Frame.HEAD,
            MARKS.nasion().plus(new Vec3(3, 0, 6)),
            MARKS.leftEar().plus(new Vec3(0, 7, 3)),
            MARKS.rightEar().plus(new Vec3(0, 4, 6)));
    List<Vec3> shape = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      shape.add(new Vec3(i % 5 - 2, 100 + i / 2.0, -10 - i / 2.0));
      shape.add(skin(Vec3.spherical(0.8, i / 20.0)).times(i < 15 ? 1.3 : 1));
    }
    double before = errorMm(SensorFit.fit(cap(off, shape), head(), Scaling.NONE, false, messages));
    SensorFit fit = fit(cap(off, shape), head());
    assertThat(errorMm(fit))
        .isLessThan(before - 2)
        .isCloseTo(errorMm(fit(cap(off, List.of()), head())), within(0.5));
    assertThat(Statistics.median(fit.distancesMm())).isLessThan(0.5);
    assertThat(messages.notes()).anyMatch(text -> text.contains("face"));
  }

  @Test
  void fiducialsHoldThePointsOnASphere() {
    Sphere ball = new Sphere(Frame.HEAD, new Vec3(0, 0, 35), 90);
    Montage cap = cap(MARKS, List.of());
    SensorFit fit =
        fit(
            new Montage(cap.names(), ball.project(cap.positions()), cap.others()),
            head(ball.mesh(4).transformed(TRUTH), MARKS.transformed(TRUTH)));
    assertThat(errorMm(fit)).isLessThan(0.5);
  }

  @Test
  void aLargeTemplateShrinksAboutItsOrigin() {
    Transform grow = Colin.stretch(1.15, 1.15, 1.15, 0);
    Landmarks wide =
        new Landmarks(
            Frame.HEAD, MARKS.nasion(), MARKS.leftEar().times(1.08), MARKS.rightEar().times(1.08));
    SensorFit fit =
        SensorFit.fit(
            cap(wide, List.of()),
            head(SCALP.transformed(grow), MARKS.transformed(TRUTH.then(grow))),
            Scaling.UNIFORM,
            true,
            messages);
    assertThat(fit.scale()).isCloseTo(1 / 1.15, within(0.005));
    assertThat(errorMm(fit)).isLessThan(0.7);
    assertThat(Statistics.median(fit.distancesMm())).isLessThan(0.3);
  }

  @Test
  void withoutFiducialsTheShapeDecidesWithAWarning() {
    for (SensorFit fit :
        List.of(fit(cap(null, List.of()), head()), fit(cap(MARKS, List.of()), head(SCALP, null)))) {
      assertThat(errorMm(fit)).isLessThan(1.5);
      assertThat(fit.fiducialErrorMm()).isNaN();
    }
    assertThat(messages.warnings()).hasSize(2).allMatch(text -> text.contains("fiducials"));
  }

  @Test
  void swappedEarsAreChangedBackInEitherSet() {
    Landmarks swapped = Digitisation.swapped(MARKS);
    assertThat(errorMm(fit(cap(MARKS, List.of()), head(SCALP, swapped.transformed(TRUTH)))))
        .isLessThan(0.5);
    Transform upsideDown = swapped.toHead();
    SensorFit fit = fit(cap(swapped, List.of()).transformed(upsideDown), head());
    assertThat(Colin.worstMm(TRUTH.inverse().then(upsideDown).then(fit.headToMri())))
        .isLessThan(0.5);
    assertThat(messages.warnings()).hasSize(2).allMatch(text -> text.contains("swapped"));
  }

  @Test
  void mirroredElectrodesAreRefused() {
    Transform mirror =
        new Transform(Frame.HEAD, Frame.HEAD, Vec3.X.times(-1), Vec3.Y, Vec3.Z, Vec3.ZERO);
    assertThatThrownBy(() -> fit(cap(MARKS, List.of()).transformed(mirror), head()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("mirror");
    assertThatThrownBy(() -> fit(cap(null, List.of()).transformed(mirror), head()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("mirror");
  }

  @Test
  void electrodesWithTheNoseAlongXAreTurnedByTheirLabels() {
    Transform turn = RigidMotion.of(Frame.HEAD, Vec3.ZERO, Vec3.Z.times(-Math.PI / 2), Vec3.ZERO);
    SensorFit fit = fit(cap(null, List.of()).transformed(turn), head());
    assertThat(Colin.worstMm(TRUTH.inverse().then(turn).then(fit.headToMri()))).isLessThan(1.5);
    assertThat(messages.warnings()).anyMatch(text -> text.contains("turned by"));
  }

  @ParameterizedTest
  @CsvSource({"0.001,0", "0.1,0", "10,0", "1,70"})
  void electrodesInAnotherUnitOrFrameAreRefused(double factor, double liftMm) {
    Montage cap = cap(MARKS, List.of());
    Montage wrong =
        new Montage(
            cap.names(),
            cap.positions().map(p -> p.times(factor).plus(Vec3.Z.times(liftMm))),
            cap.others());
    assertThatThrownBy(() -> fit(wrong, head()))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("‘sensors’", "unit", "frame");
  }

  @Test
  void aHeadWithoutAScalpIsPlacedByFiducialsAlone() {
    Mesh skull = new Sphere(Frame.HEAD, new Vec3(0, 0, 40), 65).mesh(2).transformed(TRUTH);
    SensorFit fit =
        fit(
            cap(MARKS, List.of()),
            new SurfaceHead(
                List.of(skull), new double[] {1}, null, Vec3.ZERO, MARKS.transformed(TRUTH), null));
    assertThat(errorMm(fit)).isLessThan(1e-6);
    assertThat(fit.distancesMm()).isEmpty();
  }

  @Test
  void distancesToASphereAreRadial() {
    double[] distances =
        SensorFit.distances(
            new Points(Frame.MRI, List.of(new Vec3(60, 0, 80), new Vec3(0, 85, 0))),
            new Sphere(Frame.MRI, Vec3.ZERO, 90).mesh(4));
    assertThat(distances).containsExactly(new double[] {10, 5}, within(0.2));
  }

  private static Points points(Frame frame, JsonElement flat) {
    double[] metres = Peer.numbers(flat);
    return new Points(
        frame,
        IntStream.range(0, metres.length / 3)
            .mapToObj(i -> Vec3.of(metres, 3 * i).times(1000))
            .toList());
  }

  @Test
  void theSampleSubjectComesAsNearItsPublishedPlaceAsInMne(@TempDir Path folder) {
    JsonObject peer =
        Peer.run(
            """
            import os, shutil
            data, subjects = args
            os.makedirs(subjects + '/sample/bem')
            for name in 'sample-head.fif', 'sample-fiducials.fif':
                shutil.copy(data + '/' + name, subjects + '/sample/bem')
            info = mne.io.read_info(data + '/test-ave.fif.gz')
            scalp = mne.read_bem_surfaces(data + '/sample-head.fif')[0]
            marks = mne.io.read_fiducials(data + '/sample-fiducials.fif')[0]
            fit = mne.coreg.Coregistration(info, 'sample', subjects, fiducials=marks)
            fit.fit_fiducials().fit_icp(20)
            given = mne.read_trans(data + '/sample_audvis_trunc-trans.fif')
            given = given if given['from'] == 4 else mne.transforms.invert_transform(given)
            points = np.array([d['r'] for d in info['dig'] if d['kind'] == 4], float)
            answer(vertices=scalp['rr'].ravel(), triangles=scalp['tris'].ravel(),
                   marks=np.ravel([d['r'] for d in sorted(marks, key=lambda d: d['ident'])]),
                   points=points.ravel(), published=mne.transforms.apply_trans(given, points).ravel(),
                   fitted=mne.transforms.apply_trans(fit.trans, points).ravel())
            """,
            Needs.data("meg-eeg-sample"),
            folder);
    Mesh scalp =
        new Mesh(
            points(Frame.MRI, peer.get("vertices")),
            Arrays.stream(Peer.numbers(peer.get("triangles"))).mapToInt(v -> (int) v).toArray());
    Points marks = points(Frame.MRI, peer.get("marks"));
    Montage sensors =
        Fixtures.read(Needs.data("meg-eeg-sample/test-ave.fif.gz"))
            .sensors()
            .orElseThrow()
            .montage();
    SensorFit fit =
        fit(
            sensors,
            head(scalp, new Landmarks(Frame.MRI, marks.get(1), marks.get(0), marks.get(2))));
    Points ours = fit.headToMri().apply(points(Frame.HEAD, peer.get("points")));
    Matrix published = points(Frame.MRI, peer.get("published")).toMatrix();
    assertThat(ours.toMatrix().minus(published).norm())
        .isLessThan(points(Frame.MRI, peer.get("fitted")).toMatrix().minus(published).norm());
    assertThat(Statistics.median(fit.distancesMm())).isLessThan(2);
  }
}
