package sulcus.fmri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.segment.Field;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

class RibbonTest {
  private static final int SIDE = 11;

  /** Two banks that face each other at x = ±1.2 mm. */
  private static final SourceSpace SULCUS =
      SourceSpace.on(bank(-1.2).joined(bank(1.2).reversed()), SourceSpace.Placement.VERTICES);

  private static final Grid GRID =
      Grid.covering(new Vec3(-10.5, -12, -12), new Vec3(10.5, 12, 12), 3);

  private static Mesh bank(double x) {
    return new Mesh(
        new Points(
            Frame.MRI,
            IntStream.range(0, SIDE * SIDE)
                .mapToObj(v -> new Vec3(x, 2 * (v % SIDE) - 10, 2 * Math.floorDiv(v, SIDE) - 10))
                .toList()),
        IntStream.range(0, SIDE * (SIDE - 1))
            .filter(v -> v % SIDE < SIDE - 1)
            .flatMap(v -> IntStream.of(v, v + 1, v + SIDE, v + 1, v + SIDE + 1, v + SIDE))
            .toArray());
  }

  private static Volume map(ToDoubleFunction<Vec3> value) {
    return Field.of(GRID, v -> value.applyAsDouble(GRID.position(v))).volume();
  }

  private static double[] values(
      SourceSpace sources, Volume map, Threshold.Sign sign, double level) {
    return new Ribbon(sources, -1, 2)
        .prior(Clusters.of(map, sign, level, 1), Monitor.SILENT)
        .values();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void activityInOneBankLeavesTheOtherAtZero(double level) {
    double[] values = values(SULCUS, map(p -> p.x() < 0 ? 8 : 0), Threshold.Sign.INCREASE, level);
    assertThat(Arrays.copyOf(values, SIDE * SIDE)).containsOnly(8);
    assertThat(Arrays.copyOfRange(values, SIDE * SIDE, values.length)).containsOnly(0);
  }

  @Test
  void aRampGivesItsValueInTheMiddleOfTheThickness() {
    SourceSpace sheet = SourceSpace.on(bank(0), SourceSpace.Placement.VERTICES);
    assertThat(values(sheet, map(p -> p.x() + p.y()), Threshold.Sign.INCREASE, 3))
        .containsExactly(
            sheet.positions().list().stream()
                .mapToDouble(p -> p.y() + 0.5 >= 3 ? p.y() + 0.5 : 0)
                .toArray(),
            within(1e-5));
  }

  @Test
  void decreasesCountOnlyWhenAskedAndMissingValuesNever() {
    Volume map = map(p -> p.x() < 0 ? -5 : Double.NaN);
    assertThat(values(SULCUS, map, Threshold.Sign.INCREASE, 1)).containsOnly(0);
    assertThat(Arrays.stream(values(SULCUS, map, Threshold.Sign.BOTH, 1)).sum())
        .isEqualTo(5.0 * SIDE * SIDE);
  }

  @Test
  void smallClustersAreDroppedAndSignsDoNotJoin() {
    float[] values = new float[GRID.size()];
    IntStream.of(
            GRID.index(1, 1, 1),
            GRID.index(2, 2, 1),
            GRID.index(3, 3, 2),
            GRID.index(7, 0, 5),
            GRID.index(0, 1, 5))
        .forEach(v -> values[v] = 4);
    values[GRID.index(1, 1, 2)] = -4;
    assertThat(Clusters.of(Volume.of(GRID, values), Threshold.Sign.BOTH, 3, 1).list()).hasSize(5);
    assertThat(Clusters.of(Volume.of(GRID, values), Threshold.Sign.BOTH, 3, 2).voxelCount())
        .isEqualTo(2);
  }

  @Test
  void couplingIsTheCorrelationOfTheResponses() {
    // Three bands of cortex answer each event with sines that are 60° apart.
    Timing timing =
        new Timing(
            170,
            0,
            2,
            IntStream.range(0, 9).mapToObj(k -> new Stimulus("tap", 2 + 36.0 * k, 0, 1)).toList());
    float[] bold = new float[GRID.size() * timing.volumes()];
    for (int k = 0; k < bold.length; k++) {
      double phase = Math.PI / 3 * Math.round(GRID.position(k % GRID.size()).y() / 10);
      bold[k] =
          (float) (500 + 5 * Math.sin(2 * Math.PI * timing.time(k / GRID.size()) / 18 + phase));
    }
    SourceSpace sources =
        SourceSpace.of(
            new Points(
                Frame.MRI,
                List.of(
                    new Vec3(0, -9, 0),
                    Vec3.ZERO,
                    new Vec3(0, 9, 0),
                    new Vec3(0, 0, 6),
                    new Vec3(0, 40, 0))),
            Collections.nCopies(5, Vec3.X));
    Session session =
        new Session(
            "run", Volume.of(GRID, bold), new Session.Settings(0, false, 0, null), Monitor.SILENT);
    Prior prior =
        Coupling.add(
            new Prior(sources, new double[] {1, 2, 3, 0, 1}, null),
            new Ribbon(sources, -1, 2),
            session,
            Transform.identity(Frame.MRI, Frame.MRI),
            List.of(timing),
            List.of("tap"),
            Monitor.SILENT);
    assertThat(Objects.requireNonNull(prior.coupling()).gram().row(0))
        .containsExactly(new double[] {1, 0.5, -0.5, 0, 0}, within(0.01));
  }
}
