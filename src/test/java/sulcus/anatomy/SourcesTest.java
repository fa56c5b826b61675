package sulcus.anatomy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;

class SourcesTest {
  private static Sources of(SourceSpace space) {
    return new Sources(space, HeadFrame.UNKNOWN);
  }

  private static Sources at(List<Vec3> places) {
    return of(
        SourceSpace.of(new Points(Frame.MRI, places), Collections.nCopies(places.size(), Vec3.Z)));
  }

  private static IntStream degrees(Sources sources) {
    return IntStream.range(0, sources.size()).map(s -> sources.neighbours(s).length);
  }

  @Test
  void onASphereTheNeighboursAreThoseOfEulersFormula() {
    Mesh ball = new Sphere(Frame.MRI, Vec3.ZERO, 70).mesh(2);
    SourceSpace vertices = SourceSpace.on(ball, SourceSpace.Placement.VERTICES);
    assertThat(degrees(of(vertices)).sum()).isEqualTo(2 * (3 * 162 - 6));
    assertThat(degrees(of(SourceSpace.on(ball, SourceSpace.Placement.TRIANGLES)))).containsOnly(3);
    int[] corners = ball.triangles();
    assertThat(of(vertices.select(corners[1], corners[0])).neighbours(0)).containsExactly(1);
  }

  @Test
  void aTurnedGridOfUnequalStepsHasItsFacesAsNeighbours() {
    Transform turn =
        RigidMotion.of(Frame.MRI, Vec3.ZERO, new Vec3(0.3, -0.2, 0.5), new Vec3(4, 5, 6));
    Sources grid =
        at(
            IntStream.range(0, 60)
                .mapToObj(
                    k ->
                        turn.apply(
                            new Vec3(2 * (k % 3), 3 * (k / 3 % 4), 7 * Math.floorDiv(k, 12))))
                .toList());
    assertThat(degrees(grid).sum()).isEqualTo(2 * (2 * 4 * 5 + 3 * 3 * 5 + 3 * 4 * 4));
    assertThat(grid.neighbours(16)).containsExactly(4, 13, 15, 17, 19, 28);
    Matrix random = Fixtures.noise(30, 3, 1);
    assertThatThrownBy(
            () ->
                at(IntStream.range(0, 30).mapToObj(k -> Vec3.of(random.data(), 3 * k)).toList())
                    .neighbours(0))
        .hasMessageContaining("regular grid");
  }

  @Test
  void theHeadsMidlineDecidesTheHemisphere() {
    SourceSpace two = at(List.of(new Vec3(10, 0, 0), new Vec3(30, 0, 0))).space();
    Sources shifted =
        new Sources(
            two,
            new HeadFrame(
                Transform.translation(Frame.MRI, Frame.MNI, new Vec3(-20, 0, 0)),
                null,
                null,
                Vec3.ZERO));
    assertThat(List.of(shifted.hemisphere(0), shifted.hemisphere(1)))
        .containsExactly(Sources.Hemisphere.LEFT, Sources.Hemisphere.RIGHT);
    assertThat(of(two).hemisphere(0)).isEqualTo(Sources.Hemisphere.RIGHT);
  }
}
