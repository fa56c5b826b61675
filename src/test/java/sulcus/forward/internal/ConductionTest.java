package sulcus.forward.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.anatomy.segment.Field;
import sulcus.core.Cache;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.forward.ConcentricSpheres;
import sulcus.forward.Orientation;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;

/** Finite elements on labelled spheres, against the exact series. */
class ConductionTest {
  /** Off the lattice, so that no symmetry helps. */
  private static final Vec3 CENTRE = new Vec3(0.3, 0.2, -0.1);

  private static final double[] RADII = {78, 80, 86, 92};
  private static final double[] SIGMA = {0, 0.33, 0.01, 1.79, 0.33};
  private static final Points ELECTRODES = places(16, 1, k -> 92);

  /** Evenly spread in depth, up to 0.96 of the brain's radius. */
  private static final SourceSpace SOURCES =
      sources(places(400, 2, k -> 0.96 * 78 * (k + 1) / 400));

  @TempDir private Path folder;

  private static Points places(int count, int seed, IntToDoubleFunction radius) {
    SplittableRandom random = new SplittableRandom(seed);
    return new Points(
        Frame.MRI,
        IntStream.range(0, count)
            .mapToObj(
                k ->
                    CENTRE.plus(
                        new Vec3(
                                random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                            .unit()
                            .times(radius.applyAsDouble(k))))
            .toList());
  }

  private static SourceSpace sources(Points places) {
    return SourceSpace.of(places, places.list());
  }

  private static Volume shells(double voxelMm, double... radii) {
    Grid grid = Grid.covering(new Vec3(-96, -96, -96), new Vec3(96, 96, 96), voxelMm);
    return Field.of(
            grid,
            i -> {
              double mm = grid.position(i).distance(CENTRE);
              int label = 0;
              for (double radius : radii) {
                label += mm < radius ? 1 : 0;
              }
              return label;
            })
        .volume();
  }

  private Conduction conduction(Volume labels, double[] sigma, double elementMm) {
    return new Conduction(
        Tissues.of(labels, sigma, elementMm), Cache.in(folder, 1 << 28), Monitor.SILENT);
  }

  private static Matrix gain(Conduction conduction, Points electrodes, SourceSpace sources) {
    return conduction.eeg(electrodes, Monitor.SILENT).of(sources, Orientation.FREE, Monitor.SILENT);
  }

  private static Matrix series(double[] radii, double... sigma) {
    return ConcentricSpheres.of(new SphericalHead(Frame.MRI, CENTRE, radii, sigma))
        .eeg(ELECTRODES)
        .of(SOURCES, Orientation.FREE, Monitor.SILENT);
  }

  private static double[] errors(Matrix actual, Matrix exact) {
    Matrix reference =
        Matrix.of(exact.rows(), exact.rows(), (i, j) -> (i == j ? 1 : 0) - 1.0 / exact.rows());
    Matrix off = reference.times(actual.minus(exact));
    Matrix size = reference.times(exact);
    return IntStream.range(0, exact.columns() / 3)
        .mapToDouble(
            s ->
                off.columnRange(3 * s, 3 * s + 3).norm()
                    / size.columnRange(3 * s, 3 * s + 3).norm())
        .toArray();
  }

  @Test
  void fourShellsWithCsfGiveTheSeries() {
    double[] errors =
        errors(
            gain(conduction(shells(1, RADII), SIGMA, 2), ELECTRODES, SOURCES),
            series(RADII, 0.33, 1.79, 0.01, 0.33));
    assertThat(Statistics.median(errors)).isLessThan(0.02);
    assertThat(Statistics.quantile(errors, 0.95)).isLessThan(0.06);
  }

  /**
   * The skull is 2.2 mm thick: one cube, or less than one. A leak would make the gains several
   * times too large.
   */
  @ParameterizedTest
  @ValueSource(doubles = {4, 6})
  void aSkullOfOneVoxelDoesNotLeak(double elementMm) {
    double[] radii = {83.8, 86, 92};
    double[] errors =
        errors(
            gain(
                conduction(shells(2, radii), new double[] {0, 0.33, 0.001, 0.33}, elementMm),
                ELECTRODES,
                SOURCES),
            series(radii, 0.33, 0.001, 0.33));

    assertThat(Statistics.median(errors)).isLessThan(0.1);
  }

  @Test
  void aHoleShowsAboveItAndAGapInTheScalpIsRefused() {
    Volume whole = shells(2, RADII);
    Grid grid = whole.grid();
    BiFunction<Integer, Integer, Volume> painted =
        (over, label) ->
            Field.of(
                    grid,
                    i -> {
                      Vec3 at = grid.position(i);
                      return whole.values()[i] == over
                              && at.z() > 0
                              && Math.hypot(at.x(), at.y()) < 8
                          ? label
                          : whole.values()[i];
                    })
                .volume();
    Points electrodes = new Points(Frame.MRI, List.of(new Vec3(0, 0, 92), new Vec3(0, 0, -92)));
    SourceSpace under =
        sources(new Points(Frame.MRI, List.of(new Vec3(0, 0, 70), new Vec3(0, 0, -70))));
    Matrix closed = gain(conduction(whole, SIGMA, 4), electrodes, under);
    Matrix open = gain(conduction(painted.apply(2, 1), SIGMA, 4), electrodes, under);
    assertThat(open.get(0, 2) / closed.get(0, 2)).isGreaterThan(2);
    assertThat(open.get(1, 5) / closed.get(1, 5)).isCloseTo(1, within(0.02));
    assertThatThrownBy(() -> conduction(painted.apply(1, 0), SIGMA, 4))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("gap in the scalp");
  }

  @Test
  void solutionsAreKeptAndADamagedFileIsIgnoredAndNoneIsGivenUnconverged() throws IOException {
    Tissues tissues = Tissues.of(shells(3, RADII), SIGMA, 6);
    Conduction hasty = new Conduction(tissues, Cache.in(folder, 1 << 28), 1, Monitor.SILENT);
    assertThatThrownBy(() -> gain(hasty, ELECTRODES, SOURCES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not converged");
    Matrix solved =
        gain(
            new Conduction(tissues, Cache.in(folder, 1 << 28), Monitor.SILENT),
            ELECTRODES,
            SOURCES);
    assertThat(gain(hasty, ELECTRODES, SOURCES).data()).isEqualTo(solved.data());
    Path kept = folder.resolve(Staging.contents(folder).get(0));
    byte[] bytes = Files.readAllBytes(kept);
    bytes[1000] ^= 1;
    Files.write(kept, bytes);
    assertThatThrownBy(() -> gain(hasty, ELECTRODES, SOURCES))
        .hasMessageContaining("not converged");
  }
}
