package sulcus.anatomy.cortex;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.Tissue;
import sulcus.anatomy.segment.Segmentation;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.testing.Heads;

/**
 * Against the AAL atlas, which was drawn on this brain: odd regions are left, and those above 90
 * are cerebellar.
 */
class ColinCortexTest {
  private static Cortex cortex;
  private static Mesh mesh;
  private static int[] regions;

  @BeforeAll
  static void build() {
    Segmentation colin = Heads.colinSegmented().segmentation();
    cortex =
        CortexBuilder.fromLabels(
            colin.labels(),
            colin.corrected(),
            Transform.identity(Frame.MRI, Frame.MNI),
            null,
            6000,
            Monitor.SILENT);
    mesh = cortex.mesh();
    regions = valuesAtVertices(Heads.mricron("aal"));
  }

  private static int[] valuesAtVertices(Volume volume) {
    return mesh.vertices().list().stream()
        .map(volume.grid().toWorld().inverse()::apply)
        .mapToInt(p -> (int) volume.nearest(p.x(), p.y(), p.z()))
        .toArray();
  }

  private static double share(int[] values, IntPredicate test) {
    return (double) Arrays.stream(values).filter(test).count() / values.length;
  }

  @Test
  void theHemispheresAreSpheresThatDoNotCross() {
    Surfaces.assertSpheres(mesh, 2);
    Surfaces.assertSpheres(Objects.requireNonNull(cortex.fine()), 2);
    assertThat(mesh.vertices().size()).isEqualTo(6000);
    assertThat(Surfaces.crossings(mesh)).isZero();
  }

  @Test
  void theCerebellumTheStemAndTheDeepGreyAreLeftOut() {
    assertThat(share(regions, r -> r > 90)).isLessThan(0.005);
    assertThat(share(regions, r -> r >= 71 && r <= 76)).as("basal ganglia").isLessThan(0.005);
    assertThat(mesh.vertices().list())
        .as("pons")
        .noneMatch(p -> Math.abs(p.x()) < 12 && p.y() < -15 && p.y() > -45 && p.z() < -20);
  }

  @Test
  void everyCorticalRegionIsCovered() {
    assertThat(IntStream.rangeClosed(1, 90).filter(r -> (r < 71 || r > 78) && r != 41 && r != 42))
        .allMatch(r -> share(regions, found -> found == r) * regions.length >= 5);
  }

  @Test
  void theLeftHemisphereComesFirst() {
    int left = Surfaces.firstPiece(mesh);
    assertThat(left).isBetween(2700, 3300);
    assertThat(share(Arrays.copyOf(regions, left), r -> r > 0 && r % 2 == 0)).isLessThan(0.02);
    assertThat(share(Arrays.copyOfRange(regions, left, regions.length), r -> r % 2 == 1))
        .isLessThan(0.02);
  }

  @Test
  void verticesLieInGreyMatter() {
    int[] tissues = valuesAtVertices(Heads.colinSegmented().segmentation().labels());
    assertThat(share(tissues, t -> t == Tissue.GREY_MATTER.label())).isGreaterThan(0.8);
  }

  @Test
  void theReducedMeshKeepsTheFoldsWithEvenTriangles() {
    Mesh fine = Objects.requireNonNull(cortex.fine());
    MeshIndex index = new MeshIndex(mesh);
    double[] distances =
        IntStream.range(0, 4000)
            .mapToDouble(
                k ->
                    index
                        .nearest(fine.vertices().get(k * fine.vertices().size() / 4000))
                        .distance())
            .toArray();
    assertThat(Statistics.quantile(distances, 0.95)).isLessThan(2);
    assertThat(Surfaces.area(mesh) / Surfaces.area(fine)).isGreaterThan(0.85);
    double[] areas = Surfaces.areas(mesh);
    assertThat(Statistics.quantile(areas, 0.9) / Statistics.quantile(areas, 0.1)).isLessThan(4);
  }

  @Test
  void theInflatedHemispheresAreApartAndHaveLostTheirFolds() {
    List<Vec3> vertices = cortex.inflated().vertices().list();
    int left = Surfaces.firstPiece(mesh);
    assertThat(vertices.subList(0, left)).allMatch(p -> p.x() < 2 && p.x() > -85);
    assertThat(vertices.subList(left, vertices.size())).allMatch(p -> p.x() > -2 && p.x() < 85);
    assertThat(Surfaces.area(cortex.inflated())).isLessThan(Surfaces.area(mesh) / 2);
  }
}
