package sulcus.decode;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.signal.Channel;

/**
 * How a decoder is fitted.
 *
 * @param lags how many bins it sees, the present one among them
 * @param penalty ridge regression's, over an input's mean sum of squares; empty to cross-validate
 * @param mostSteps when the sparse regression gives up
 */
public record Training(Method method, int lags, OptionalDouble penalty, int mostSteps) {
  /** Fewer trials leave a fold of the cross-validation empty. */
  static final int LEAST_TRIALS = RidgeRegression.FOLDS;

  public static final int USUAL_STEPS = 2000;

  /** What keeps the weights from fitting the noise. */
  public enum Method {
    SPARSE,
    RIDGE;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /**
   * A decoder with what its training found.
   *
   * @param regressions each target's weights, over all the sources or sensors
   * @param inputs how many of those inputs were offered to the regression
   * @param trials how many trials had a usable bin
   * @param missingBins the bins that were left out for a missing target or signal
   */
  public record Fit(
      Decoder decoder,
      List<Regression> regressions,
      int inputs,
      int trials,
      long bins,
      long missingBins) {}

  public Training {
    if (lags < 1 || mostSteps < 1 || penalty.orElse(1) <= 0) {
      throw new IllegalArgumentException("Training needs a lag, a step, and a penalty above 0");
    }
  }

  public static Training of(Method method, int lags) {
    return new Training(method, lags, OptionalDouble.empty(), USUAL_STEPS);
  }

  /** Fits every target; {@code targets} and {@code channels} name the rows of the trials. */
  public Fit fit(
      List<MovementTrial> trials,
      List<Channel> channels,
      List<String> targets,
      Inputs inputs,
      int binSamples,
      Monitor monitor) {
    Bins cut = new Bins(trials.get(0).times().rateHz(), binSamples, inputs.changes());
    List<BinnedTrial> binned =
        Parallel.map(
            "Binning the trials",
            trials.size(),
            monitor,
            i -> BinnedTrial.of(trials.get(i), cut, lags));
    List<BinnedTrial> usable =
        binned.stream().filter(trial -> trial.usableBins().length > 0).toList();
    requireEnough(binned, usable, cut);
    requireMovement(usable, targets);
    long bins = usable.stream().mapToLong(trial -> trial.usableBins().length).sum();
    long missing =
        binned.stream().mapToLong(trial -> Math.max(0, trial.bins() - lags + 1)).sum() - bins;
    if (usable.size() < trials.size()) {
      monitor.warn(
          "Left out "
              + Text.count(trials.size() - usable.size(), "trial")
              + " with no target after the first "
              + Text.count(lags - 1, "bin")
              + ".");
    }
    int[] sources = inputs.choose(usable, monitor);
    Examples examples = new Examples(usable, inputs.readout(cut, sources, monitor), lags);
    Memory.require(
        examples.leastBytes(),
        "Training on "
            + Text.count(examples.readout().size(), "input")
            + " at "
            + Text.count(lags, "lag"),
        "Use fewer ‘lags’ or ‘strongest’ sources");
    List<Regression> regressions =
        method == Method.SPARSE
            ? SparseRegression.fit(examples, mostSteps, monitor)
            : RidgeRegression.fit(examples, penalty, monitor);
    for (int k = 0; k < targets.size(); k++) {
      if (!regressions.get(k).converged()) {
        monitor.warn(
            "The fit of "
                + targets.get(k)
                + " has not converged in "
                + Text.count(mostSteps, "step")
                + ", and may keep inputs that it does not need. Raise ‘steps’.");
      }
      if (regressions.get(k).inputsUsed() == 0) {
        monitor.warn(
            "No input tells anything of " + targets.get(k) + ", so its decoder gives a constant.");
      }
    }
    return new Fit(
        Decoder.of(channels, targets, examples.readout(), regressions),
        regressions.stream().map(own -> own.among(inputs.size(), inputs.rowsOf(sources))).toList(),
        examples.readout().size(),
        usable.size(),
        bins,
        missing);
  }

  private void requireEnough(List<BinnedTrial> all, List<BinnedTrial> usable, Bins bins) {
    int longest = all.stream().mapToInt(BinnedTrial::bins).max().orElse(0);
    if (longest < lags) {
      throw new InputException(
          "‘lags’ "
              + lags
              + " needs "
              + Text.number(lags * bins.seconds())
              + " s of a trial, but the longest has "
              + Text.count(longest, "bin")
              + " of "
              + Text.number(bins.seconds())
              + " s. Give fewer lags, or a shorter ‘bin’ in seconds.");
    }
    if (usable.size() < LEAST_TRIALS) {
      throw new InputException(
          "Too few trials: ‘data’ has "
              + Text.count(usable.size(), "trial")
              + " with signals and all of ‘target’, but a decoder needs at least "
              + LEAST_TRIALS
              + ". Give more trials or runs.");
    }
  }

  private static void requireMovement(List<BinnedTrial> trials, List<String> targets) {
    for (int k = 0; k < targets.size(); k++) {
      int target = k;
      DoubleSummaryStatistics values =
          trials.stream()
              .flatMapToDouble(
                  trial ->
                      Arrays.stream(trial.usableBins())
                          .mapToDouble(b -> trial.targets().get(b, target)))
              .summaryStatistics();
      if (values.getMax() - values.getMin() <= 1e-9 * Math.abs(values.getMax())) {
        throw new InputException(
            "The target "
                + targets.get(k)
                + " does not move: it is "
                + Text.number(values.getMax())
                + " throughout. Leave it out of ‘target’.");
      }
    }
  }
}
