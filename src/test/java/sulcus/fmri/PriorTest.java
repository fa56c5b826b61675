package sulcus.fmri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

class PriorTest {
  private static final Mesh SQUARE =
      new Mesh(
          new Points(
              Frame.MRI,
              List.of(new Vec3(0, 0, 0), new Vec3(9, 0, 0), new Vec3(9, 9, 0), new Vec3(0, 9, 0))),
          new int[] {0, 1, 2, 0, 2, 3});
  private static final Prior PRIOR =
      new Prior(
          SourceSpace.on(SQUARE, SourceSpace.Placement.VERTICES),
          new double[] {5, 4, 0, 0},
          Matrix.wrap(4, 2, 1, 0, 0.6, 0.8, 0, 0, 0, 0));

  @Test
  void aSubsetKeepsItsOwnValues() {
    SourceSpace all = PRIOR.sources();
    Prior some =
        PRIOR.on(
            new SourceSpace(
                all.positions().select(3, 1),
                all.normals().subList(0, 2),
                new int[] {3, 1},
                all.placement(),
                SQUARE));
    assertThat(some.values()).containsExactly(0, 4);
    assertThat(Objects.requireNonNull(some.coupling()).data()).containsExactly(0, 0, 0.6, 0.8);
  }

  @Test
  void aTriangleIsActiveWhenTwoCornersAre() {
    assertThat(PRIOR.on(SourceSpace.on(SQUARE, SourceSpace.Placement.TRIANGLES)).values())
        .containsExactly(4, 0);
  }

  @Test
  void asManySourcesInOtherPlacesAreRefused() {
    Mesh moved =
        new Mesh(SQUARE.vertices().map(p -> p.plus(new Vec3(1, 0, 0))), SQUARE.triangles());
    for (SourceSpace.Placement placement :
        List.of(SourceSpace.Placement.VERTICES, SourceSpace.Placement.TRIANGLES)) {
      assertThatThrownBy(() -> PRIOR.on(SourceSpace.on(moved, placement)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("‘prior’ was made for other sources");
    }
  }
}
