package sulcus.anatomy.segment;

import static org.assertj.core.api.Assertions.assertThat;

import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;

/** The filters, against their definitions. */
class MaskTest {
  private static final Grid GRID = Grid.covering(Vec3.ZERO, new Vec3(24, 18, 14), 2);

  @Test
  void distancesAreThoseToTheNearestVoxel() {
    Mask mask = Mask.of(GRID, i -> i % 97 == 0 || GRID.position(i).norm() < 9);
    Field distance = mask.distance();
    for (int i = 0; i < GRID.size(); i++) {
      Vec3 from = GRID.position(i);
      double nearest =
          mask.voxels().mapToDouble(k -> GRID.position(k).distance(from)).min().orElseThrow();
      assertThat((double) distance.at(i)).isCloseTo(nearest, Offset.offset(1e-4));
    }
  }

  @Test
  void aRampIsInterpolatedExactly() {
    Vec3 slope = new Vec3(1, -2, 3);
    Grid target = Grid.covering(new Vec3(0.3, 1, 2), new Vec3(22, 16, 12), 0.7);
    Field ramp = Field.of(GRID, i -> GRID.position(i).dot(slope)).on(target);
    for (int i = 0; i < target.size(); i++) {
      assertThat((double) ramp.at(i)).isCloseTo(target.position(i).dot(slope), Offset.offset(1e-4));
    }
  }
}
