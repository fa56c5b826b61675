package sulcus.anatomy.segment;

import static org.assertj.core.api.Assertions.assertThat;

import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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

  /** The rows are longer than two words of bits. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 2, 2.9, 7, 30})
  void dilationAndErosionGoByTheDistance(double radius) {
    Grid wide = Grid.covering(Vec3.ZERO, new Vec3(280, 18, 14), 2);
    Mask sparse = Mask.of(wide, i -> i % 997 == 63 || i == wide.size() - 1);
    Field distance = sparse.distance();
    boolean[] near = Mask.of(wide, i -> distance.at(i) < radius + 1e-3).inside();
    assertThat(sparse.dilated(radius).inside()).isEqualTo(near);
    assertThat(sparse.not().eroded(radius).not().inside()).isEqualTo(near);
  }

  @Test
  void aBlurredPointIsAGaussian() {
    int middle = GRID.index(6, 4, 3);
    Field bell = Field.of(GRID, i -> i == middle ? 1 : 0).blurred(2);
    for (int i = 0; i < GRID.size(); i++) {
      double apart = GRID.position(i).distance(GRID.position(middle)) / 2;
      assertThat((double) bell.at(i))
          .isCloseTo(
              Math.exp(-apart * apart / 2) / Math.pow(2 * Math.PI, 1.5), Offset.offset(1e-4));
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
