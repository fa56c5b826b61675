package sulcus.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class RigidMotionTest {
  private static final Points POINTS =
      new Points(
          Frame.HEAD,
          List.of(
              new Vec3(0, 90, 0), new Vec3(-70, 0, 0), new Vec3(75, 0, 0), new Vec3(5, 10, 120)));

  @Test
  void aQuarterTurnAboutZTakesXToY() {
    Transform turn = RigidMotion.of(Frame.HEAD, Vec3.X, Vec3.Z.times(Math.PI / 2), Vec3.Z);
    assertThat(turn.apply(new Vec3(2, 0, 0)).distance(new Vec3(1, 1, 1))).isLessThan(1e-12);
  }

  @Test
  void threePointsGiveTheMotionOfAFourth() {
    Points moved =
        RigidMotion.of(Frame.HEAD, Vec3.Y, new Vec3(1, -2, 0.5), new Vec3(4, 5, 6)).apply(POINTS);
    Transform found = RigidMotion.fit(POINTS.select(0, 1, 2), moved.select(0, 1, 2));
    assertThat(found.apply(POINTS.get(3)).distance(moved.get(3))).isLessThan(1e-9);
  }

  @Test
  void aFitNeverMirrors() {
    assertThat(
            RigidMotion.fit(POINTS, POINTS.map(p -> new Vec3(-p.x(), p.y(), p.z()))).determinant())
        .isCloseTo(1, within(1e-9));
  }
}
