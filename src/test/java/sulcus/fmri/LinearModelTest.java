package sulcus.fmri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sulcus.core.Monitor;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

class LinearModelTest {
  private static final Grid GRID = Grid.covering(Vec3.ZERO, new Vec3(69, 69, 69), 3);
  private static final int VOLUMES = 120;
  private static final Timing BLOCKS =
      new Timing(
          VOLUMES,
          0,
          2,
          IntStream.range(0, 6).mapToObj(k -> new Stimulus("task", 20 + 40.0 * k, 20, 1)).toList());

  /** An AR(1) process with white noise on top. */
  private static Volume noise(double rho, double white, double scale, long seed) {
    Random random = new Random(seed);
    float[] values = new float[GRID.size() * VOLUMES];
    for (int v = 0; v < GRID.size(); v++) {
      double state = random.nextGaussian() / Math.sqrt(1 - rho * rho);
      for (int t = 0; t < VOLUMES; t++) {
        state = rho * state + random.nextGaussian();
        values[t * GRID.size() + v] =
            (float) (1000 + scale * (state + white * random.nextGaussian()));
      }
    }
    return Volume.of(GRID, values);
  }

  private static Activation fit(int order, Volume... runs) {
    Session session =
        new Session("run", runs[0], new Session.Settings(0, false, 0, null), Monitor.SILENT);
    Arrays.stream(runs).skip(1).forEach(run -> session.add("run", run, Monitor.SILENT));
    Design design = Design.of(BLOCKS, List.of("task"), Response.CANONICAL, 128, Map.of());
    return new LinearModel(
            Collections.nCopies(runs.length, BLOCKS),
            Collections.nCopies(runs.length, design),
            Response.CANONICAL,
            new double[] {1},
            order)
        .fit(session, Monitor.SILENT);
  }

  private static double passing(Activation activation) {
    double level =
        new Threshold(Threshold.Kind.P, 0.05)
            .value(activation.t(), Threshold.Sign.BOTH, activation.degreesOfFreedom());
    double share =
        Clusters.of(activation.t(), Threshold.Sign.BOTH, level, 1).voxelCount()
            / (double) GRID.size();
    System.out.printf(
        Locale.ROOT,
        "%.1f %% pass, with an autocorrelation of %.3f%n",
        100 * share,
        activation.autocorrelation());
    return share;
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0.4,0", "0.7,0", "0.6,1"})
  void fivePercentOfNoisePassesAtFivePercent(double rho, double white) {
    Activation activation = fit(2, noise(rho, white, 5, 1));
    assertThat(passing(activation)).isBetween(0.04, 0.065);
    assertThat(activation.autocorrelation())
        .isCloseTo(rho / (1 + white * white * (1 - rho * rho)), within(0.03));
  }

  @Test
  void leastSquaresAlonePassesFarTooMuch() {
    assertThat(passing(fit(0, noise(0.4, 0, 5, 1)))).isGreaterThan(0.13);
  }

  @Test
  void runsOfUnlikeNoiseKeepTheErrorRate() {
    assertThat(passing(fit(2, noise(0.5, 0, 5, 2), noise(0.1, 0, 20, 3)))).isBetween(0.04, 0.065);
  }

  @Test
  void smoothingSpreadsAPointToItsWidthAndKeepsAConstant() {
    int[] all = IntStream.range(0, GRID.size()).toArray();
    float[] point = new float[all.length];
    point[GRID.index(12, 12, 12)] = 1;
    float[] spread = new Smoothing(GRID, all, 12).apply(point);
    assertThat(spread[GRID.index(14, 12, 12)] / spread[GRID.index(12, 12, 12)])
        .isCloseTo(0.5f, within(0.01f));
    assertThat(new Smoothing(GRID, new int[] {0, 1, 30, 700}, 8).apply(new float[] {7, 7, 7, 7}))
        .containsExactly(new float[] {7, 7, 7, 7}, within(1e-4f));
  }
}
