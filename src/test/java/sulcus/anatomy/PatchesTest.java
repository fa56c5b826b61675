package sulcus.anatomy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.internal.Patches;
import sulcus.geometry.Frame;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;

/** Sets of sources that change along their surface. */
class PatchesTest {
  private static final SourceSpace BALL =
      SourceSpace.radial(new Sphere(Frame.MRI, Vec3.ZERO, 70), 3, SourceSpace.Placement.VERTICES);
  private static final Sources SOURCES = new Sources(BALL, HeadFrame.UNKNOWN);

  @Test
  void aPatchGrowsAndShrinksByRings() {
    // An icosahedron's own corner has rings of 5 and 10.
    int[] once = Patches.grown(SOURCES, new int[] {0});
    int[] twice = Patches.grown(SOURCES, once);
    assertThat(once).hasSize(6);
    assertThat(twice).hasSize(16);
    assertThat(Patches.shrunk(SOURCES, twice)).isEqualTo(once);
    assertThat(Patches.without(twice, once)).hasSize(10).doesNotContain(once);
  }

  @Test
  void aFloodStaysInItsOwnCap() {
    int top = BALL.positions().nearest(Vec3.Z.times(70));
    assertThat(Patches.flooded(SOURCES, top, row -> Math.abs(BALL.positions().get(row).z()) > 50))
        .isEqualTo(
            IntStream.range(0, BALL.size())
                .filter(row -> BALL.positions().get(row).z() > 50)
                .toArray());
    assertThat(Patches.flooded(SOURCES, top, row -> row != top)).isEmpty();
  }
}
