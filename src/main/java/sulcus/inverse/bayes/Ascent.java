package sulcus.inverse.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.core.CancelledException;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;
import sulcus.linalg.RowForms;

/**
 * Raises one window's free energy, for rank N and T samples:
 *
 * <pre>
 * F = −(T/2) ln|Σ| + (N T/2) ln β + Σᵢ γᵢ (ln(v₀ᵢ/vᵢ) − v₀ᵢ/vᵢ + 1),  β = N T / tr(Bᵀ Σ⁻¹ B)
 * </pre>
 *
 * With hᵢ = vᵢ gᵢᵀ Σ⁻¹ gᵢ and sᵢ = β Σₜ Zᵢ(t)², summed over a group's k columns, the plain update
 * is vᵢ ← (sᵢ + T vᵢ (k − hᵢ) + 2 γᵢ v₀ᵢ) / (k T + 2 γᵢ), which never lowers F. The fast one is vᵢ
 * ← (sᵢ + 2 γᵢ v₀ᵢ) / (T hᵢ + 2 γᵢ). Its step in ln v is stretched for as long as that pays, and a
 * step that would lower F gives way to a shorter one, and at last to the plain one.
 */
final class Ascent {
  private static final double STRETCH = 1.5;
  private static final double LONGEST_STRETCH = 8;

  /** In ln v: no step leaps across the range of the variances. */
  private static final double LONGEST_STEP = 3;

  /** Bounds v / v₀, and so the condition of Σ, for data without noise. */
  private static final double MOST_GROWTH = 1e12;

  /** Groups that promise less than this share of the mean gain rest until the next full pass. */
  private static final double RESTING = 0.2;

  private static final int PASSES_PER_ROUND = 8;

  /** Variances with their Σ, L Σ Lᵀ = I, L D, β and F. */
  private record State(
      double[] variances,
      Matrix covariance,
      Matrix lower,
      Matrix whitened,
      double beta,
      double energy) {}

  /** h and s of some groups. */
  private record Slopes(int[] groups, double[] h, double[] s) {}

  private final Patterns patterns;
  private final Observed data;
  private final double[] prior;
  private final double[] confidence;
  private final List<Double> energies = new ArrayList<>();
  private State state;
  private double stretch = 1;

  Ascent(Patterns patterns, Observed data, double[] prior, double[] confidence, double[] start) {
    this.patterns = patterns;
    this.data = data;
    this.prior = prior;
    this.confidence = confidence;
    state = evaluate(start, patterns.covariance(start));
    energies.add(state.energy);
  }

  double[] variances() {
    return state.variances;
  }

  double beta() {
    return state.beta;
  }

  double energy() {
    return state.energy;
  }

  /** F at the start and after each pass. */
  double[] energies() {
    return energies.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** One pass of the plain update. */
  void plainPass() {
    Slopes slopes = slopes(patterns.all());
    accept(moved(slopes, Matrix.identity(patterns.rank()), 0));
  }

  /**
   * Climbs in rounds: a pass over all groups, then passes over those that still move.
   *
   * @param tolerance the gain in F per pass below which the top is reached
   * @return whether it was reached within the passes allowed
   */
  boolean climb(int passes, double tolerance, Monitor monitor) {
    int last = energies.size() + passes;
    while (energies.size() < last) {
      double before = state.energy;
      int first = energies.size();
      Slopes slopes = moving(slopes(patterns.all()));
      Matrix resting = resting(slopes.groups);
      for (int pass = 0; pass < PASSES_PER_ROUND && energies.size() < last; pass++) {
        if (monitor.cancelled()) {
          throw new CancelledException();
        }
        if (step(pass == 0 ? slopes : slopes(slopes.groups), resting) < tolerance / PASSES_PER_ROUND
            && pass > 0) {
          break;
        }
      }
      if (state.energy - before <= tolerance * (energies.size() - first)) {
        return true;
      }
    }
    return false;
  }

  /** Σ without some groups, from whichever side has less to add up. */
  private Matrix resting(int[] moving) {
    if (2 * moving.length < patterns.groups() && state.covariance.maxAbs() < 1e6) {
      return state.covariance.minus(patterns.scatter(moving, state.variances));
    }
    int[] others =
        Arrays.stream(patterns.all()).filter(g -> Arrays.binarySearch(moving, g) < 0).toArray();
    return patterns.scatter(others, state.variances).plus(Matrix.identity(patterns.rank()));
  }

  private Slopes moving(Slopes all) {
    double[] promise = new double[all.groups.length];
    for (int i = 0; i < promise.length; i++) {
      double ratio = fastRatio(all, i);
      promise[i] = (data.samples() * all.h[i] + 2 * confidence[i]) * (ratio - 1) * Math.log(ratio);
    }
    double least = RESTING * Arrays.stream(promise).average().orElseThrow();
    int[] kept = Arrays.stream(all.groups).filter(g -> promise[g] >= least).toArray();
    return new Slopes(
        kept,
        Arrays.stream(kept).mapToDouble(g -> all.h[g]).toArray(),
        Arrays.stream(kept).mapToDouble(g -> all.s[g]).toArray());
  }

  /** Takes the longest step that does not lower F, and gives its gain. */
  private double step(Slopes slopes, Matrix resting) {
    double before = state.energy;
    for (double length :
        stretch > 1 ? new double[] {stretch, 1, 0.5, 0} : new double[] {1, 0.5, 0}) {
      State next = moved(slopes, resting, length);
      if (next.energy >= before) {
        stretch = length == stretch ? Math.min(LONGEST_STRETCH, stretch * STRETCH) : 1;
        accept(next);
        return next.energy - before;
      }
    }
    // Only rounding can make the plain update fall, so this is the top.
    accept(state);
    return 0;
  }

  private void accept(State next) {
    state = next;
    energies.add(next.energy);
  }

  private double fastRatio(Slopes slopes, int i) {
    int g = slopes.groups[i];
    return (slopes.s[i] + 2 * confidence[g] * prior[g])
        / (data.samples() * slopes.h[i] + 2 * confidence[g])
        / state.variances[g];
  }

  /** After the fast update's step times {@code length}; for 0, after the plain update. */
  private State moved(Slopes slopes, Matrix resting, double length) {
    double[] next = state.variances.clone();
    for (int i = 0; i < slopes.groups.length; i++) {
      int g = slopes.groups[i];
      if (length == 0) {
        double samples = data.samples();
        next[g] =
            (slopes.s[i]
                    + samples * next[g] * (patterns.size(g) - slopes.h[i])
                    + 2 * confidence[g] * prior[g])
                / (samples * patterns.size(g) + 2 * confidence[g]);
      } else {
        // Where the prior outweighs the data the fast update is exact, and stretching overshoots.
        double seen = data.samples() * slopes.h[i];
        double own = length <= 1 ? length : 1 + (length - 1) * seen / (seen + 2 * confidence[g]);
        next[g] *=
            Math.exp(
                Math.max(
                    -LONGEST_STEP, Math.min(LONGEST_STEP, own * Math.log(fastRatio(slopes, i)))));
      }
      next[g] = Math.min(next[g], MOST_GROWTH * prior[g]);
    }
    Matrix covariance = patterns.scatter(slopes.groups, next);
    covariance.add(1, resting);
    return evaluate(next, covariance);
  }

  private Slopes slopes(int[] groups) {
    RowForms.Squares squares =
        patterns.forms().squares(patterns.columns(groups), state.lower, state.whitened);
    double[] h = patterns.gather(groups, squares.first());
    double[] s = patterns.gather(groups, squares.second());
    for (int i = 0; i < groups.length; i++) {
      double v = state.variances[groups[i]];
      h[i] *= v;
      s[i] *= state.beta * v * v;
    }
    return new Slopes(groups, h, s);
  }

  private State evaluate(double[] variances, Matrix covariance) {
    Matrix lower = patterns.forms().inverseRoot(covariance);
    Matrix whitened = patterns.forms().product(lower, data.root());
    double count = (double) patterns.rank() * data.samples();
    double beta = count / Math.pow(whitened.norm(), 2);
    double energy =
        count / 2 * Math.log(beta)
            + data.samples() * Arrays.stream(lower.diagonal()).map(Math::log).sum();
    for (int g = 0; g < variances.length; g++) {
      double ratio = prior[g] / variances[g];
      energy += confidence[g] * (Math.log(ratio) - ratio + 1);
    }
    return new State(variances, covariance, lower, whitened, beta, energy);
  }
}
