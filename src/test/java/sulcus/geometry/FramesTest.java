package sulcus.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import sulcus.linalg.Matrix;

/** What holds for any map between frames, mirrors included. */
class FramesTest {
  private static Transform any(Frame from, Frame to, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix axes =
        Matrix.of(
            3,
            3,
            (i, j) ->
                random.nextDouble(-0.4, 0.4) + (i != j ? 0 : random.nextBoolean() ? 1.5 : -1.5));
    return Transform.of(from, to, axes, point(seed + 1));
  }

  private static Vec3 point(long seed) {
    return Vec3.of(new SplittableRandom(seed).doubles(3, -100, 100).toArray(), 0);
  }

  @Property(seed = "1")
  void mapsChainAndUndoEachOther(@ForAll long seed) {
    Transform first = any(Frame.HEAD, Frame.MRI, seed);
    Transform second = any(Frame.MRI, Frame.MNI, seed + 2);
    Vec3 there = first.then(second).apply(point(seed));
    assertThat(there.distance(second.apply(first.apply(point(seed))))).isLessThan(1e-9);
    assertThat(first.then(second).inverse().apply(there).distance(point(seed))).isLessThan(1e-9);
  }

  @Property(seed = "1")
  void framesNeverMix(@ForAll Frame one, @ForAll Frame other) {
    Transform map = any(one, one, 1);
    Points points = new Points(other, List.of(Vec3.X));
    if (one == other) {
      assertThat(map.apply(points).frame()).isEqualTo(one);
    } else {
      assertThatThrownBy(() -> map.apply(points)).hasMessageContaining("frame");
      assertThatThrownBy(() -> map.then(any(other, other, 2))).hasMessageContaining("frame");
    }
  }

  @Property(seed = "1")
  void theHeadFrameHasTheRightEarOnTheRightAndNeverMirrors(@ForAll long seed) {
    Landmarks given = new Landmarks(Frame.MRI, point(seed), point(seed + 1), point(seed + 2));
    Landmarks placed = given.transformed(given.toHead());
    assertThat(given.toHead().determinant()).isCloseTo(1, within(1e-9));
    assertThat(placed.rightEar().minus(placed.leftEar()).unit().distance(Vec3.X)).isLessThan(1e-9);
    assertThat(placed.nasion().unit().distance(Vec3.Y)).isLessThan(1e-9);
  }

  @Property(seed = "1")
  void aSurfaceFacesOutwardsInEveryFrame(@ForAll long seed) {
    Mesh corner =
        new Mesh(
            new Points(Frame.MRI, List.of(Vec3.ZERO, Vec3.X, Vec3.Y, Vec3.Z)),
            new int[] {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3});
    Transform map = any(Frame.MRI, Frame.MNI, seed);
    assertThat(corner.transformed(map).volume())
        .isCloseTo(Math.abs(map.determinant()) / 6, within(1e-9));
  }

  @Property(seed = "1")
  void reorderingAGridKeepsItsCorners(@ForAll long seed) {
    Grid grid = new Grid(3, 5, 8, any(Frame.VOXEL, Frame.MRI, seed));
    Grid upright = grid.canonical();
    assertThat(upright.toWorld().determinant()).isPositive();
    assertThat(grid.corners().list())
        .allMatch(
            corner ->
                upright.corners().list().stream().anyMatch(own -> own.distance(corner) < 1e-9));
  }
}
