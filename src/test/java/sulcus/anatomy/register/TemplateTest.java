package sulcus.anatomy.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.Surface;
import sulcus.testing.Fixtures;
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
    assertThat(Colin.worstMm(Template.toMni(fsaverage(kind), messages))).isLessThan(7);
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
}
