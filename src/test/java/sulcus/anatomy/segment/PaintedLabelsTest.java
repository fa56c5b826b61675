package sulcus.anatomy.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.Tissue;
import sulcus.core.InputException;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.testing.Messages;

/** Paint on concentric balls. */
class PaintedLabelsTest {
  private static final Grid GRID = Grid.covering(new Vec3(-96, -96, -96), new Vec3(96, 96, 96), 3);
  private final Volume balls =
      Field.of(
              GRID,
              i ->
                  DoubleStream.of(90, 82, 74, 68, 60)
                      .filter(r -> GRID.position(i).norm() < r)
                      .count())
          .volume();

  private final Messages messages = new Messages();

  private Volume painted(Vec3 centre, double radius, double value) {
    return Field.of(
            GRID, i -> GRID.position(i).distance(centre) < radius ? value : balls.values()[i])
        .volume();
  }

  private void assertMended(Volume labels, String... parts) {
    float[] before = labels.values().clone();
    assertThat(
            Arrays.equals(
                Segmentation.ofLabels(labels, messages).labels().values(), balls.values()))
        .isTrue();
    assertThat(String.join("\n", messages.warnings())).contains(parts);
    assertThat(Arrays.equals(labels.values(), before)).as("the input is unchanged").isTrue();
  }

  private void assertRefused(Volume labels, String part) {
    assertThatThrownBy(() -> Segmentation.ofLabels(labels, messages))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(part)
        .hasMessageContaining("‘labels’");
  }

  @Test
  void soundPaintIsKept() {
    Volume lesion = painted(new Vec3(30, 0, 30), 15, Tissue.CSF.label());
    Segmentation checked = Segmentation.ofLabels(lesion, messages);
    assertThat(Arrays.equals(checked.labels().values(), lesion.values())).isTrue();
    assertThat(checked.brainOnly()).isFalse();
    assertThat(checked.millilitres(Tissue.WHITE_MATTER))
        .isCloseTo(4 * Math.PI / 3 * (216 - 3.375), Percentage.withPercentage(1));
    assertThat(messages.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {255, -1, 4.5, Double.NaN})
  void strayValuesTakeTheLabelAroundThem(double value) {
    assertMended(painted(new Vec3(0, 30, 0), 10, value), "no label", "in slice");
  }

  @Test
  void anIslandInTheAirIsRemovedWithItsPlace() {
    assertMended(
        painted(new Vec3(-81, 81, 81), 4, Tissue.WHITE_MATTER.label()), "Islands", "(-81, 81, 81)");
  }

  @Test
  void aHoleInTheBrainBecomesCsf() {
    Volume mended = Segmentation.ofLabels(painted(Vec3.ZERO, 10, 0), messages).labels();
    assertThat(Arrays.equals(mended.values(), painted(Vec3.ZERO, 10, Tissue.CSF.label()).values()))
        .isTrue();
    assertThat(String.join("\n", messages.warnings())).contains("Holes");
  }

  @Test
  void aGapInTheSkullIsClosed() {
    Volume mended =
        Segmentation.ofLabels(painted(new Vec3(0, 0, 80), 9, Tissue.SCALP.label()), messages)
            .labels();
    assertThat(
            IntStream.range(0, GRID.nz())
                .map(z -> (int) mended.nearest(32, 32, GRID.nz() - 1 - z))
                .distinct()
                .limit(3))
        .containsExactly(0, 1, 2);
    assertThat(messages.warnings()).singleElement().asString().contains("Gaps in the skull");
  }

  @Test
  void aBrainAloneAndThreeCompartmentsAreAccepted() {
    assertThat(Segmentation.ofLabels(Scans.mapped(balls, v -> v < 3 ? 0 : v), messages).brainOnly())
        .isTrue();
    assertThat(
            Segmentation.ofLabels(Scans.mapped(balls, v -> Math.min(3, v)), messages).brainOnly())
        .isFalse();
    assertThat(messages.warnings()).isEmpty();
  }

  @Test
  void whatCannotBeMendedIsRefused() {
    assertRefused(Scans.mapped(balls, v -> 40 * v), "no label");
    assertRefused(Scans.mapped(balls, v -> v == 0 ? 0 : 6 - v), "another order");
    assertRefused(Scans.mapped(balls, v -> 0), "0 mL");
    assertRefused(Scans.mapped(balls, v -> v == 2 ? 1 : v), "no skull");
    assertRefused(
        Field.of(GRID, i -> Math.abs(GRID.position(i).x()) < 4 ? 0 : balls.values()[i]).volume(),
        "large pieces");
    assertRefused(
        new Volume(GRID, balls.values(), Volume.Space.UNKNOWN, Vec3.ZERO, 0), "left and right");
  }
}
