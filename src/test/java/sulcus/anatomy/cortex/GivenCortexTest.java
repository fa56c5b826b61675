package sulcus.anatomy.cortex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.Cortex;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;

class GivenCortexTest {
  /** A ball of 40 mm with folds 5 mm high. */
  private static Mesh folded(double centreX) {
    Mesh ball = new Sphere(Frame.MRI, Vec3.ZERO, 1).mesh(4);
    return new Mesh(
        ball.vertices()
            .map(p -> p.times(40 + 5 * Math.sin(12 * p.z())).plus(Vec3.X.times(centreX))),
        ball.triangles());
  }

  /** A square of 40 mm that faces up. */
  private static Mesh sheet(DoubleBinaryOperator height) {
    List<Vec3> vertices = new ArrayList<>();
    IntStream.Builder corners = IntStream.builder();
    for (int y = -20; y <= 20; y++) {
      for (int x = -20; x <= 20; x++) {
        int v = vertices.size();
        vertices.add(new Vec3(x, y, height.applyAsDouble(x, y)));
        if (x < 20 && y < 20) {
          corners.add(v).add(v + 1).add(v + 42).add(v).add(v + 42).add(v + 41);
        }
      }
    }
    return new Mesh(new Points(Frame.MRI, vertices), corners.build().toArray());
  }

  @Test
  void aSurfaceIsKeptAsItIsButWoundOutwardsPieceByPiece() {
    Mesh right = folded(-50).joined(folded(50));
    Mesh mixed = folded(-50).joined(folded(50).reversed());
    mixed.triangles()[1] = right.triangles()[2];
    mixed.triangles()[2] = right.triangles()[1];
    for (int vertices : new int[] {0, right.vertices().size()}) {
      Cortex cortex = CortexBuilder.given(mixed, vertices, Monitor.SILENT);
      assertThat(cortex.mesh().vertices()).isEqualTo(right.vertices());
      assertThat(cortex.mesh().triangles()).isEqualTo(right.triangles());
      assertThat(cortex.fine()).isNull();
    }
  }

  @Test
  void aDomeFacesAwayFromItsCentreAndAFlatSheetStaysAsItIs() {
    Mesh dome = sheet((x, y) -> -200 - (x * x + y * y) / 80);
    assertThat(CortexBuilder.given(dome.reversed(), 0, Monitor.SILENT).mesh().triangles())
        .isEqualTo(dome.triangles());
    Mesh flat = sheet((x, y) -> 7).reversed();
    assertThat(CortexBuilder.given(flat, 0, Monitor.SILENT).mesh().triangles())
        .isEqualTo(flat.triangles());
  }

  @Test
  void aReducedSurfaceKeepsItsFoldsAndSomeOfItsVertices() {
    Mesh fine = folded(0);
    Mesh mesh = CortexBuilder.given(fine, 600, Monitor.SILENT).mesh();
    Surfaces.assertSpheres(mesh, 1);
    assertThat(mesh.vertices().list())
        .hasSize(600)
        .allMatch(new HashSet<>(fine.vertices().list())::contains);
    MeshIndex index = new MeshIndex(mesh);
    MeshIndex original = new MeshIndex(fine);
    assertThat(fine.vertices().list()).allMatch(p -> index.nearest(p).distance() < 2);
    // A triangle that spans a crest can face against the nearer bank.
    assertThat(
            IntStream.range(0, mesh.triangleCount())
                .filter(
                    t ->
                        mesh.areaVector(t)
                                .dot(fine.areaVector(original.nearest(mesh.centroid(t)).triangle()))
                            < 0)
                .count())
        .isLessThan(mesh.triangleCount() / 200);
  }

  @Test
  void aReducedSheetKeepsItsOutline() {
    Mesh mesh = CortexBuilder.given(sheet((x, y) -> 0), 150, Monitor.SILENT).mesh();
    assertThat(mesh.vertices().size()).isEqualTo(150);
    assertThat(Surfaces.euler(mesh)).isEqualTo(1);
    assertThat(Surfaces.area(mesh)).isCloseTo(1600, within(1e-6));
    assertThat(
            IntStream.range(0, mesh.triangleCount())
                .mapToDouble(t -> mesh.areaVector(t).z())
                .min()
                .orElseThrow())
        .isGreaterThan(0);
  }

  @Test
  void shellsThatAreCloserThanTheirChordsDoNotCross() {
    Mesh outer = new Sphere(Frame.MRI, Vec3.ZERO, 40).mesh(3);
    Mesh inner =
        new Sphere(Frame.MRI, Vec3.ZERO, 39.5)
            .mesh(3)
            .transformed(RigidMotion.of(Frame.MRI, Vec3.ZERO, new Vec3(0.3, 0.2, 0.1), Vec3.ZERO));
    Mesh mesh = CortexBuilder.given(outer.joined(inner), 300, Monitor.SILENT).mesh();
    assertThat(mesh.vertices().size()).isLessThan(outer.vertices().size());
    assertThat(Surfaces.crossings(mesh)).isZero();
  }

  @Test
  void inflationSmoothsTheFoldsOutAndKeepsPiecesApart() {
    Mesh one = Inflation.of(folded(0));
    DoubleSummaryStatistics radii =
        one.vertices().list().stream()
            .mapToDouble(one.vertices().centroid()::distance)
            .summaryStatistics();
    assertThat(radii.getMin()).isGreaterThan(38);
    assertThat(radii.getMax()).isLessThan(47);
    Mesh two = Inflation.of(folded(-30).joined(folded(30)));
    int half = one.vertices().size();
    assertThat(two.vertices().list().subList(0, half)).allMatch(p -> p.x() < 0);
    assertThat(two.vertices().list().subList(half, 2 * half)).allMatch(p -> p.x() > 0);
  }

  @Test
  void inflationFlattensACorrugatedSheet() {
    Mesh mesh = Inflation.of(sheet((x, y) -> 3 * Math.sin(x * Math.PI / 4)));
    assertThat(
            IntStream.range(0, mesh.triangleCount())
                .mapToDouble(t -> mesh.areaVector(t).unit().z())
                .min()
                .orElseThrow())
        .isGreaterThan(0.8);
    assertThat(Surfaces.area(mesh)).isBetween(1200.0, 2000.0);
  }

  @Test
  void aBrokenSurfaceOrTooFewVerticesAreRefused() {
    assertThatThrownBy(() -> CortexBuilder.given(sheet((x, y) -> 1 / x), 0, Monitor.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not a number");
    assertThatThrownBy(() -> CortexBuilder.given(folded(0), 10, Monitor.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at least 100");
  }
}
