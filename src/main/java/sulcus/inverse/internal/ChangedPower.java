package sulcus.inverse.internal;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;

/**
 * What differs between the two sides of a contrast of powers: the absolute value |C₁ − C₂| of their
 * whitened second moments, in which a rise and a fall count alike.
 */
public final class ChangedPower {
  /** A trial counts for at most this many times the median power. */
  private static final double MOST = 2;

  private ChangedPower() {}

  /** As a moment over the channels in use. */
  public static Matrix of(InverseProblem problem, Monitor monitor) {
    Contrast data = problem.data();
    List<Condition> sides = data.conditions();
    Matrix difference =
        moment(problem, sides.get(0), data.range(), monitor)
            .minus(
                moment(
                    problem,
                    sides.get(sides.size() - 1),
                    Objects.requireNonNullElse(data.baseline(), data.range()),
                    monitor));
    Matrix coloured = problem.whitener().times(problem.noise());
    return coloured
        .timesTransposed(problem.whitener())
        .solve(coloured)
        .transpose()
        .sandwich(difference.eigen().map(Math::abs));
  }

  private static Matrix moment(
      InverseProblem problem, Condition condition, TimeAxis.Range range, Monitor monitor) {
    Epochs trials = condition.requireTrials("Power");
    UnaryOperator<Matrix> whitened =
        trial -> problem.whitener().times(range.of(trial).selectRows(problem.data().rows()));
    double limit =
        Math.sqrt(MOST)
            * Statistics.median(
                Parallel.values(
                    trials.size(), i -> whitened.apply(trials.trials().get(i).data()).norm()));
    return trials
        .scatter(
            trial -> {
              Matrix own = whitened.apply(trial);
              return own.norm() > limit ? own.times(limit / own.norm()) : own;
            },
            monitor)
        .times(1.0 / trials.size() / range.count());
  }
}
