package sulcus.anatomy.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.segment.Segmentation;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.Surface;
import sulcus.linalg.Matrix;
import sulcus.signal.Montage;
import sulcus.testing.Fixtures;
import sulcus.testing.Heads;
import sulcus.testing.Messages;
import sulcus.testing.Needs;

class TemplateTest {
  private static final Transform MOTION = Colin.motion(new Vec3(20, -8, 10), new Vec3(10, 30, -25));
  private final Messages messages = new Messages();

  /** A surface with its coordinates as they are stored. */
  private static Mesh mesh(String name) {
    Surface surface = Fixtures.read(Needs.data(name)).first(Surface.class).orElseThrow();
    return surface
        .mesh()
        .transformed(
            Transform.translation(Frame.MRI, Frame.MRI, surface.surfaceOffset().times(-1)));
  }

  private static Mesh fsaverage(String kind) {
    return mesh("anatomy/fsaverage5/lh." + kind).joined(mesh("anatomy/fsaverage5/rh." + kind));
  }

  @ParameterizedTest
  @ValueSource(strings = {"white", "pial"})
  void eitherSurfaceOfFsaverageIsNearlyInMniSpace(String kind) {
    // fsaverage is in MNI305 space, and FreeSurfer publishes the map from there to MNI152.
    Transform published =
        Transform.of(
            Frame.MRI,
            Frame.MNI,
            Matrix.wrap(
                3, 3, 0.9975, -0.0073, 0.0176, 0.0146, 1.0009, -0.0024, -0.0130, -0.0093, 0.9971),
            new Vec3(-0.0429, 1.5496, 1.1840));
    assertThat(Colin.worstMm(Template.toMni(fsaverage(kind), messages).then(published.inverse())))
        .isLessThan(7);
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void aMovedCortexComesBackThoughItIsOpenAndWoundInwards() {
    Mesh whole = mesh("anatomy/mni-meshes/cortex_8196.surf.gii");
    int[] lateral =
        IntStream.range(0, whole.triangles().length)
            .filter(
                k ->
                    Math.abs(whole.centroid(k / 3).x()) > 12
                        || whole.centroid(k / 3).distance(new Vec3(0, -15, 5)) > 30)
            .map(k -> whole.triangles()[k])
            .toArray();
    Mesh cortex = new Mesh(whole.vertices(), lateral).reversed().transformed(MOTION);
    assertThat(Colin.worstMm(MOTION.then(Template.toMni(cortex, messages)))).isLessThan(7);
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void aMovedInnerSkullComesBack() {
    Mesh skull = mesh("anatomy/mni-meshes/iskull_2562.surf.gii").transformed(MOTION);
    assertThat(Colin.worstMm(MOTION.then(Template.skullToMni(skull, messages)))).isLessThan(7);
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void oneHemisphereGetsAWarningAndMetresAreRefused() {
    Mesh left = mesh("anatomy/fsaverage5/lh.white");
    Template.toMni(left, messages);
    assertThat(messages.warnings()).singleElement().asString().contains("cortex", "poor fit");
    assertThatThrownBy(
            () -> Template.toMni(left.transformed(Colin.stretch(1e-3, 1e-3, 1e-3, 0)), messages))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("in mm");
  }

  /** Registers Colin27's brain after a motion, with all of it labelled as grey matter. */
  private Transform colinToMni(Transform motion, Volume.Space space) {
    Volume brain = Colin.moved(Heads.mricron("ch2bet"), motion, 2);
    return Template.toMni(
        new Volume(brain.grid(), brain.values(), space, Vec3.ZERO, 0),
        Colin.mapped(brain, v -> v > 0 ? 4 : 0),
        messages);
  }

  @Test
  void aHeaderThatRightlySaysMniIsBelieved() {
    assertThat(colinToMni(Colin.motion(Vec3.ZERO, new Vec3(1, -2, 1)), Volume.Space.MNI))
        .isEqualTo(Transform.identity(Frame.MRI, Frame.MNI));
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void aHeaderThatWronglySaysMniIsOverruled() {
    Transform motion = Colin.stretch(0.9, 0.95, 0.88, 0.04).then(MOTION);
    assertThat(Colin.worstMm(motion.then(colinToMni(motion, Volume.Space.MNI)))).isLessThan(2);
    assertThat(messages.warnings()).singleElement().asString().contains("header says");
  }

  @ParameterizedTest
  @CsvSource({"0,0,180", "90,0,0"})
  void aBrainWhoseAxesAreMislabelledGetsAWarning(double x, double y, double z) {
    Transform motion = Colin.motion(new Vec3(x, y, z), Vec3.ZERO);
    assertThat(Colin.worstMm(motion.then(colinToMni(motion, Volume.Space.SCANNER)))).isLessThan(2);
    assertThat(messages.warnings()).singleElement().asString().contains("axes");
  }

  @Test
  void anotherPersonsFiducialsAreFoundFromTheBrainOrTheSkull() {
    Segmentation brain = Heads.sampleBrainSegmented().segmentation();
    Transform toWorld = Transform.translation(Frame.MRI, Frame.MRI, brain.labels().surfaceOffset());
    Mesh scalp = mesh("meg-eeg-sample/sample-head.fif").transformed(toWorld);
    Landmarks marked =
        Fixtures.read(Needs.data("meg-eeg-sample/sample-fiducials.fif"))
            .first(Montage.class)
            .orElseThrow()
            .landmarks()
            .orElseThrow();
    Transform byBrain = Template.toMni(brain.corrected(), brain.labels(), messages);
    Transform bySkull =
        Template.skullToMni(mesh("meg-eeg-sample/inner_skull.surf").transformed(toWorld), messages);

    assertThat(Colin.worstMm(byBrain.inverse().then(bySkull))).isLessThan(10);
    for (Transform toMni : List.of(byBrain, bySkull)) {
      Landmarks found = Template.landmarks(toMni, scalp);
      for (Function<Landmarks, Vec3> point :
          List.<Function<Landmarks, Vec3>>of(
              Landmarks::nasion, Landmarks::leftEar, Landmarks::rightEar)) {

        assertThat(point.apply(found).distance(toWorld.apply(point.apply(marked)))).isLessThan(13);
      }
    }
    assertThat(messages.warnings()).isEmpty();
  }
}
