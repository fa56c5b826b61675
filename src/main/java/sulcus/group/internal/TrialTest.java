package sulcus.group.internal;

import java.util.Optional;
import sulcus.core.Monitor;
import sulcus.group.PermutationTest;
import sulcus.group.Relabellings;
import sulcus.inverse.internal.TrialPowers;
import sulcus.linalg.Matrix;

/**
 * Tests each source's change of log power over trials, corrected by the greatest |t| of each
 * relabelling.
 */
public final class TrialTest {
  public static final int RELABELLINGS = 2000;
  private static final long SEED = 1;

  private TrialTest() {}

  /**
   * Trials change their conditions, or their spans change places with their baselines. Empty if a
   * side has one trial.
   */
  public static Optional<PermutationTest.Result> of(TrialPowers powers, Monitor monitor) {
    Matrix first = powers.first();
    Matrix second = powers.second();
    if (first.rows() < 2 || second.rows() < 2) {
      return Optional.empty();
    }
    if (powers.arePaired()) {
      return Optional.of(
          new PermutationTest(
                  first.minus(second), Relabellings.ofOneSample(first.rows(), RELABELLINGS, SEED))
              .byMaximum(monitor));
    }
    Matrix both = Matrix.zeros(first.rows() + second.rows(), first.columns());
    both.set(0, 0, first);
    both.set(first.rows(), 0, second);
    return Optional.of(
        new PermutationTest(
                both, Relabellings.ofTwoSamples(first.rows(), second.rows(), RELABELLINGS, SEED))
            .byMaximum(monitor));
  }
}
