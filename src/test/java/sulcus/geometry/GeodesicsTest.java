package sulcus.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GeodesicsTest {
  private static final Mesh UNIT = Icosphere.unit(Frame.MRI, 4);
  private static final Mesh BALL =
      new Mesh(UNIT.vertices().map(p -> p.times(50)), UNIT.triangles());

  @Test
  void distancesOnASphereAreGreatCircles() {
    double[] found = new Geodesics(BALL).from(100);
    for (int v = 0; v < found.length; v++) {
      double arc = 50 * BALL.vertices().get(100).angle(BALL.vertices().get(v));
      // Fronts meet at the far pole, where unfolding cuts the way a little short.
      assertThat(found[v]).isCloseTo(arc, within((arc < 140 ? 0.01 : 0.02) * arc + 1e-9));
    }
  }

  @Test
  void aReachHoldsTheVerticesUpToItsRadius() {
    Geodesics geodesics = new Geodesics(BALL);
    double[] all = geodesics.from(7);
    Geodesics.Reach reach = geodesics.within(7, 20);
    assertThat(reach.distancesMm()).isSorted();
    assertThat(reach.vertices())
        .containsExactlyInAnyOrder(
            IntStream.range(0, all.length).filter(v -> all[v] <= 20).toArray());
  }

  @Test
  void anotherPieceIsOutOfReach() {
    assertThat(new Geodesics(BALL.joined(BALL)).from(0)[BALL.vertices().size()]).isInfinite();
  }
}
