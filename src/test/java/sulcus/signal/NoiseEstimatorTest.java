package sulcus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sulcus.core.Monitor;
import sulcus.inverse.Conditioning;
import sulcus.linalg.Matrix;
import sulcus.testing.Fixtures;

class NoiseEstimatorTest {
  private static Epochs trials(int count, int samples, UnaryOperator<Matrix> change) {
    return new Epochs(
        Fixtures.electrodes(Fixtures.TEN_TWENTY),
        new TimeAxis(-0.1, 100, samples),
        IntStream.range(0, count)
            .mapToObj(
                i -> {
                  Matrix data = change.apply(Fixtures.noise(19, samples, i));
                  return new Trial("a", i, () -> data);
                })
            .toList(),
        Band.ALL);
  }

  private static Matrix atOneInstant(Epochs epochs) {
    return new NoiseEstimator(List.of(epochs), Monitor.SILENT)
        .fromResiduals(new TimeAxis.Range(3, 4))
        .matrix();
  }

  @Test
  void residualsLeaveOutWhatAllTrialsShare() {
    Epochs epochs = trials(200, 50, trial -> trial.map(v -> 2 * v + 100));
    Matrix covariance =
        new NoiseEstimator(List.of(epochs), Monitor.SILENT)
            .fromResiduals(epochs.times().all())
            .matrix();
    Fixtures.assertClose(covariance, Matrix.identity(19).times(4), 0.06);
  }

  @Test
  void fewerTrialsThanChannelsStillGiveFullRank() {
    assertThat(Rank.of(atOneInstant(trials(8, 50, trial -> trial)).eigen())).isEqualTo(19);
  }

  @Test
  void shrinkingDoesNotRestoreRankThatCleaningRemoved() {
    Matrix cleaning =
        Projector.complement(
                List.of(new Projector("ica", Fixtures.TEN_TWENTY, Fixtures.noise(3, 19, 99), true)),
                Fixtures.TEN_TWENTY)
            .gram();
    Matrix reference = Conditioning.of(Fixtures.electrodes(Fixtures.TEN_TWENTY)).projection();
    assertThat(Rank.of(reference.sandwich(atOneInstant(trials(8, 50, cleaning::times))).eigen()))
        .isEqualTo(16);
  }

  @Test
  void aShrunkEstimateDoesNotDependOnTheReference() {
    Matrix reference = Conditioning.of(Fixtures.electrodes(Fixtures.TEN_TWENTY)).projection();
    Matrix toCz =
        atOneInstant(
            trials(8, 50, trial -> Matrix.of(19, 50, (c, t) -> trial.get(c, t) - trial.get(9, t))));
    Fixtures.assertClose(
        reference.sandwich(toCz),
        reference.sandwich(atOneInstant(trials(8, 50, trial -> trial))),
        1e-9);
  }

  @Test
  void aBaselineOfFiveSamplesGivesTheWholeVariance() {
    Covariance noise =
        new NoiseEstimator(List.of(trials(500, 5, trial -> trial)), Monitor.SILENT)
            .fromBaseline(new TimeAxis.Range(0, 5));
    assertThat(noise.matrix().trace() / 19).isCloseTo(1, within(0.03));
    assertThat(noise.degreesOfFreedom()).isEqualTo(2000);
  }

  @Test
  void repeatingAShortBaselinesSamplesDoesNotMakeItSurer() {
    // 100 channels share five sources.
    Sensors sensors =
        Sensors.of(
            IntStream.range(0, 100).mapToObj(c -> Channel.of("E" + c, ChannelType.EEG)).toList());
    Matrix draws =
        Fixtures.noise(100, 5, 1)
            .times(Fixtures.noise(5, 410, 2))
            .plus(Fixtures.noise(100, 410, 3))
            .times(1e-6);
    IntToDoubleFunction whitenedPowerOfFreshNoise =
        repeats -> {
          int count = 10 * repeats;
          Matrix samples =
              Matrix.of(
                  100,
                  count + 400,
                  (c, t) -> draws.get(c, t < count ? t / repeats : t - count + 10));
          Epochs one =
              new Evoked(
                      "a",
                      sensors,
                      new TimeAxis(-count / 1000.0, 1000, count + 400),
                      samples,
                      1,
                      Band.ALL)
                  .asEpochs();
          return new NoiseEstimator(List.of(one), Monitor.SILENT)
              .fromBaseline(new TimeAxis.Range(0, count))
              .of(sensors.names())
              .solve(draws.columnRange(10, 410).gram())
              .trace();
        };
    // Counted as independent, eight repeats would make it about eight times as great.
    assertThat(
            whitenedPowerOfFreshNoise.applyAsDouble(8) / whitenedPowerOfFreshNoise.applyAsDouble(1))
        .isBetween(0.5, 2.0);
  }
}
