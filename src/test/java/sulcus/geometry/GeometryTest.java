package sulcus.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;

class GeometryTest {
  @Test
  void mixingFramesIsAnError() {
    assertThatThrownBy(
            () ->
                Transform.identity(Frame.HEAD, Frame.MRI)
                    .apply(new Points(Frame.DEVICE, List.of(Vec3.X))))
        .hasMessageContaining("DEVICE");
  }

  @Test
  void theHeadFramePutsTheRightEarOnXAndTheNasionOnY() {
    Landmarks given =
        new Landmarks(
            Frame.UNKNOWN, new Vec3(110, 3, 20), new Vec3(8, 80, 22), new Vec3(12, -70, 17));
    Landmarks head = given.transformed(given.toHead());
    assertThat(head.rightEar().angle(Vec3.X)).isCloseTo(0, within(1e-12));
    assertThat(head.leftEar().angle(Vec3.X)).isCloseTo(Math.PI, within(1e-12));
    assertThat(head.nasion().angle(Vec3.Y)).isCloseTo(0, within(1e-12));
    assertThat(given.toHead().determinant()).isCloseTo(1, within(1e-12));
  }

  @Test
  void aSphereIsFoundFromItsUpperPartButNotFromARing() {
    Sphere sphere = new Sphere(Frame.HEAD, new Vec3(3, -8, 41), 88);
    List<Vec3> all = sphere.mesh(2).vertices().list();
    Sphere fitted =
        Sphere.fit(new Points(Frame.HEAD, all.stream().filter(p -> p.z() > 70).toList()))
            .orElseThrow();
    assertThat(fitted.centre().distance(sphere.centre())).isLessThan(1e-9);
    assertThat(fitted.radiusMm()).isCloseTo(88, within(1e-9));
    assertThat(
            Sphere.fit(
                new Points(
                    Frame.HEAD, all.stream().filter(p -> Math.abs(p.z() - 41) < 1e-9).toList())))
        .isEmpty();
  }

  @Test
  void theIndexFindsWhatASphereMustGive() {
    Sphere sphere = new Sphere(Frame.MRI, new Vec3(1, 2, 3), 50);
    MeshIndex index = new MeshIndex(sphere.mesh(4));
    Matrix random = Fixtures.noise(200, 3, 1);
    for (int i = 0; i < 200; i++) {
      Vec3 offset = Vec3.of(random.row(i), 0).times(30);
      assertThat(index.nearest(sphere.centre().plus(offset)).distance())
          .isCloseTo(Math.abs(offset.norm() - 50), within(0.07));
      assertThat(
              index.contains(sphere.centre().plus(offset)) == offset.norm() < 50
                  || Math.abs(offset.norm() - 50) < 0.07)
          .isTrue();
      assertThat(index.crossings(sphere.centre(), offset.unit(), 99))
          .singleElement()
          .matches(hit -> Math.abs(hit.distance() - 50) < 0.07);
    }
  }

  @Test
  void aCanonicalVolumeHasEachValueAtTheSamePlaceInTheWorld() {
    Grid grid =
        new Grid(
            3,
            4,
            5,
            new Transform(
                Frame.VOXEL,
                Frame.MRI,
                new Vec3(0, -2, 0.1),
                new Vec3(0.2, 0, 1),
                new Vec3(-3, 0, 0.1),
                new Vec3(9, 8, 7)));
    float[] values = new float[60];
    IntStream.range(0, 60).forEach(i -> values[i] = i);
    Volume canonical = Volume.of(grid, values).canonical();
    assertThat(IntStream.range(0, 3))
        .allMatch(axis -> canonical.grid().step(axis).unit().get(axis) > 0.9);
    assertThat(IntStream.range(0, 60))
        .allMatch(i -> Math.abs(canonical.sampler().applyAsDouble(grid.position(i)) - i) < 1e-4);
  }

  @Test
  void aSpheresMeshIsClosedAndWoundOutwards() {
    Mesh mesh = new Sphere(Frame.HEAD, Vec3.ZERO, 1).mesh(3);
    assertThat(mesh.triangleCount()).isEqualTo(1280);
    assertThat(mesh.vertices().size()).isEqualTo(1280 / 2 + 2);
    assertThat(
            IntStream.range(0, 1280)
                .mapToDouble(t -> mesh.areaVector(t).dot(mesh.centroid(t)) / 3)
                .sum())
        .isCloseTo(4 * Math.PI / 3, withinPercentage(1));
  }
}
