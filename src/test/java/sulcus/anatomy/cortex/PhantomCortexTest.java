package sulcus.anatomy.cortex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.segment.Field;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.testing.Fixtures;

/**
 * A ball of white matter in a shell of grey, with a ventricle, and a bump and a handle painted on
 * its left.
 */
class PhantomCortexTest {
  private static final double RADIUS = 29.3;
  private static final Grid GRID = Grid.covering(new Vec3(-40, -40, -40), new Vec3(40, 41, 42), 1);
  private static final Transform TO_MNI =
      new Transform(
          Frame.MRI,
          Frame.MNI,
          Vec3.X.times(2),
          Vec3.Y.times(2),
          Vec3.Z.times(2),
          new Vec3(0, -10, 10));
  private static final Vec3 BUMP = new Vec3(-1, 0, 1).unit();
  private static final Vec3 HANDLE = new Vec3(-RADIUS, 0, 0);
  private static Volume labels;
  private static Volume image;
  private static Cortex cortex;

  @BeforeAll
  static void makePhantom() {
    labels = volume(PhantomCortexTest::label);
    image = volume(p -> 60 + 40 * Math.max(0, Math.min(1, RADIUS - p.norm() + 0.5)));
    cortex = build(labels, image, null);
  }

  private static Volume volume(ToDoubleFunction<Vec3> value) {
    return Field.of(GRID, i -> value.applyAsDouble(GRID.position(i))).volume();
  }

  private static double label(Vec3 p) {
    double fromRing = Math.hypot(Math.hypot(p.x() - HANDLE.x(), p.y()) - 7, p.z());
    if (p.distance(new Vec3(0, -3, 6)) < 9) {
      return 3;
    }
    if (p.norm() < RADIUS || p.distance(BUMP.times(RADIUS)) < 5 || fromRing < 1.5) {
      return 5;
    }
    return p.norm() < RADIUS + 3 ? 4 : 3;
  }

  private static Cortex build(Volume tissues, Volume t1, @Nullable Mesh skull) {
    return CortexBuilder.fromLabels(tissues, t1, TO_MNI, skull, 1000, Monitor.SILENT);
  }

  private static List<Vec3> fine() {
    return Objects.requireNonNull(cortex.fine()).vertices().list();
  }

  @Test
  void theSurfaceLiesJustOutsideTheWhiteMatterToAFractionOfAVoxel() {
    DoubleSummaryStatistics radii =
        fine().stream()
            .filter(p -> p.x() > 5 && p.z() > 0)
            .mapToDouble(Vec3::norm)
            .summaryStatistics();
    assertThat(radii.getAverage()).isBetween(RADIUS + 0.5, RADIUS + 1.2);
    assertThat(radii.getMax() - radii.getMin()).isLessThan(0.5);
  }

  @Test
  void theHandleIsRemovedAndTheVentricleMakesNoSurface() {
    Surfaces.assertSpheres(Objects.requireNonNull(cortex.fine()), 2);
    Surfaces.assertSpheres(cortex.mesh(), 2);
    assertThat(fine()).noneMatch(p -> Math.abs(p.x()) > 2 && p.z() > 0 && p.norm() < RADIUS - 1);
  }

  @Test
  void paintCountsAgainstTheImageAndStaysOnItsSide() {
    assertThat(fine().stream().mapToDouble(BUMP::dot).max().orElseThrow())
        .isCloseTo(RADIUS + 5.9, within(0.7));
    List<Vec3> vertices = cortex.mesh().vertices().list();
    int left = Surfaces.firstPiece(cortex.mesh());
    assertThat(vertices.subList(0, left)).allMatch(p -> p.x() < 0);
    assertThat(vertices.subList(left, 1000)).allMatch(p -> p.x() > 0 && p.norm() < RADIUS + 1.5);
  }

  @Test
  void theOrderOfTheAxesHasNoSay() {
    Grid other =
        new Grid(
            GRID.nz(),
            GRID.nx(),
            GRID.ny(),
            new Transform(
                Frame.VOXEL, Frame.MRI, Vec3.Z, Vec3.X.times(-1), Vec3.Y, new Vec3(40, -40, -40)));
    Mesh mesh = build(labels.resampled(other, true), image.resampled(other, true), null).mesh();
    assertThat(mesh.triangles()).isEqualTo(cortex.mesh().triangles());
    Fixtures.assertClose(mesh.vertices().toMatrix(), cortex.mesh().vertices().toMatrix(), 1e-9);
  }

  @Test
  void labelsAloneGiveACortexThatKeepsClearOfTheSkull() {
    Mesh mesh =
        build(labels, labels, new Sphere(Frame.MRI, Vec3.ZERO, 34).mesh(3).reversed()).mesh();
    assertThat(mesh.vertices().list().stream().mapToDouble(Vec3::norm).max().orElseThrow())
        .isBetween(31.0, 32.0);
  }

  @Test
  void aSkullInAnotherFrameIsRefused() {
    Mesh skull = new Sphere(Frame.MRI, new Vec3(0, 20, 0), 34).mesh(2);
    assertThatThrownBy(() -> build(labels, image, skull))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("inner skull cuts off");
  }

  @Test
  void labelsWithoutAHemisphereAreRefused() {
    Volume grey = volume(p -> Math.min(4, label(p)));
    assertThatThrownBy(() -> build(grey, grey, null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no white matter");
    Volume half = volume(p -> p.x() < 0 ? label(p) : 3);
    assertThatThrownBy(() -> build(half, half, null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no right hemisphere");
  }
}
