package sulcus.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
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
}
