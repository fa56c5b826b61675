package sulcus.inverse;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * The filters B(γ) = R Aᵀ (A R Aᵀ + γ I)⁻¹ for every γ, from one decomposition A R Aᵀ = U Λ Uᵀ. A
 * is whitened or referenced already, and R is scaled so that the mean of Λ is 1.
 */
final class FilterFamily {
  /** No rule goes beyond this: the noise is then taken to be as strong as the signal. */
  static final double CAP = 1;

  /**
   * No rule goes more than this factor below the likeliest γ, since it would then fit the noise.
   */
  private static final double LEEWAY = 10;

  private static final int STEPS_PER_DECADE = 10;
  private static final double[] GRID =
      IntStream.rangeClosed(-10 * STEPS_PER_DECADE, 0)
          .mapToDouble(k -> CAP * Math.pow(10, (double) k / STEPS_PER_DECADE))
          .toArray();

  private final double[] values;
  private final Matrix rotation;

  private final Matrix gain;
  private final SourceCovariance sources;

  /** U times the scale of R. */
  private final Matrix scaledVectors;

  /** {@code conditioner} takes channels to the space in which the noise counts as I. */
  static FilterFamily of(Matrix gain, Matrix conditioner, SourceCovariance sources) {
    Matrix conditioned = conditioner.times(gain);
    return new FilterFamily(
        conditioned,
        conditioner,
        sources,
        sources.gram(conditioned, IntStream.range(0, gain.columns()).toArray()));
  }

  /** From a gain that is conditioned already, and its A R Aᵀ. */
  FilterFamily(Matrix gain, Matrix conditioner, SourceCovariance sources, Matrix gram) {
    this.gain = gain;
    this.sources = sources;
    double scale = gram.rows() / gram.trace();
    Eigen eigen = gram.times(scale).eigen();
    values = Arrays.stream(eigen.values()).map(v -> Math.max(v, 0)).toArray();
    rotation = eigen.vectors().transposedTimes(conditioner);
    scaledVectors = eigen.vectors().times(scale);
  }

  /** R Aᵀ U diag(f(Λ)): the source pattern of each component. */
  Matrix patterns(DoubleUnaryOperator function) {
    return back(scaledVectors.scaleColumns(each(function)));
  }

  private Matrix back(Matrix conditioned) {
    return sources.weigh(gain.transposedTimes(conditioned));
  }

  /** B(γ) b. */
  Matrix apply(double gamma, Matrix data) {
    return back(scaledVectors.times(rotation.times(data).scaleRows(each(v -> 1 / (v + gamma)))));
  }

  /** The norms of the residual and of the solution: a point of the L-curve. */
  double[] norms(double[] power, double gamma) {
    return new double[] {
      Math.sqrt(residual(power, gamma)), Math.sqrt(weighted(power, v -> v / Math.pow(v + gamma, 2)))
    };
  }

  /**
   * The log likelihood of a sample under N(0, s (A R Aᵀ + γ I)) at the best s and γ, up to a
   * constant.
   */
  double evidence(Matrix moment) {
    double[] power = power(moment);
    return IntStream.rangeClosed(-8 * STEPS_PER_DECADE, 4 * STEPS_PER_DECADE)
        .mapToDouble(k -> Math.pow(10, (double) k / STEPS_PER_DECADE))
        .map(
            gamma ->
                -(Arrays.stream(each(v -> Math.log(v + gamma))).sum()
                        + rank() * Math.log(weighted(power, v -> 1 / (v + gamma))))
                    / 2)
        .max()
        .orElseThrow();
  }

  /** The power of data with a given moment along each component. */
  double[] power(Matrix moment) {
    return rotation.times(moment).rowDots(rotation);
  }

  int rank() {
    return values.length;
  }

  /** Sources × channels. */
  Matrix kernel(double gamma) {
    return back(scaledVectors.times(rotation.scaleRows(each(v -> 1 / (v + gamma)))));
  }

  /** The truncated SVD: components whose eigenvalue reaches γ pass whole, the others not at all. */
  Matrix truncatedKernel(double gamma) {
    double least = Math.min(gamma, values[0]);
    return patterns(v -> v >= least ? 1 / v : 0).times(rotation);
  }

  /** γ for data with a given moment and noise covariance, both over the channels. */
  double choose(Regularisation regularisation, Matrix moment, Matrix noise) {

    return switch (regularisation.rule()) {
      case FIXED -> regularisation.value();
      case BALANCED -> balance(noise);
      case ITERATION ->
          Math.max(
              iterate(rotation.sandwich(moment), rotation.sandwich(noise)),
              likeliest(moment, noise) / LEEWAY);
      case L_CURVE -> corner(power(moment), likeliest(moment, noise));
      case GCV -> crossValidate(power(moment), likeliest(moment, noise) / LEEWAY);
    };
  }

  /**
   * Whitening by a covariance with one ruling pattern changes the scale of γ many times over. So
   * the traces are compared over the channels, each in units of its own noise.
   */
  private double balance(Matrix noise) {
    Matrix patterns =
        rotation
            .times(noise)
            .scaleColumns(
                Arrays.stream(noise.diagonal()).map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toArray());
    double[] sizes = patterns.rowDots(patterns);
    double sum = Arrays.stream(sizes).sum();
    return sum > 0 ? weighted(sizes, v -> v) / sum : CAP;
  }

  /**
   * The γ under which the data are likeliest, as N(0, s (A R Aᵀ + γ I)). With few channels the data
   * alone cannot tell noise from sources, so s γ is kept from falling below the noise that is
   * known, as far as the weakest components bear that out.
   */
  private double likeliest(Matrix moment, Matrix noise) {
    double[] power = power(moment);
    ToDoubleFunction<double[]> ofWeakest =
        all -> Arrays.stream(all, 2 * rank() / 3, rank()).average().orElseThrow();
    double known = Math.min(ofWeakest.applyAsDouble(power(noise)), ofWeakest.applyAsDouble(power));
    return GRID[
        least(
            k -> {
              double size = weighted(power, v -> 1 / (v + GRID[k]));
              double scale = Math.max(size / rank(), known / GRID[k]);
              return Arrays.stream(each(v -> Math.log(scale * (v + GRID[k])))).sum() + size / scale;
            })];
  }

  /**
   * From a large γ, takes f = B(γ) g as the truth and minimises ‖f − B(γ′) A f‖² + tr(B(γ′) Q
   * B(γ′)ᵀ).
   */
  private double iterate(Matrix data, Matrix noise) {
    Matrix patterns = patterns(v -> 1);
    Matrix overlap = patterns.transposedTimes(patterns);
    Matrix signalForm = Matrix.of(rank(), rank(), (i, j) -> overlap.get(i, j) * data.get(i, j));
    Matrix noiseForm = Matrix.of(rank(), rank(), (i, j) -> overlap.get(i, j) * noise.get(i, j));
    Matrix passed = Matrix.of(GRID.length, rank(), (k, i) -> 1 / (values[i] + GRID[k]));
    Matrix lost = passed.scaleRows(GRID);
    double[] variance = passed.times(noiseForm).rowDots(passed);
    int at = GRID.length - 1;
    // Each pass moves by at least a step, so this many passes settle or are in a cycle.
    for (int pass = 0; pass < GRID.length; pass++) {
      Matrix error = lost.scaleColumns(passed.row(at));
      double[] bias = error.times(signalForm).rowDots(error);
      int next = least(k -> bias[k] + variance[k]);
      if (next == at) {
        break;
      }
      at = next;
    }
    return GRID[at];
  }

  /**
   * The sharpest corner of log ‖residual‖² against log fᵀ R⁻¹ f; the cap if it has none. The curve
   * also bends at every gap among the least eigenvalues, as under electrodes that lie close
   * together. There the solution is all noise, so the likeliest γ takes the place of such corners.
   */
  private double corner(double[] power, double likeliest) {
    double smallest = Arrays.stream(values).filter(v -> v > 1e-12).min().orElse(0);
    IntToDoubleFunction curvature =
        k -> {
          double gamma = GRID[k];
          double residual = residual(power, gamma);
          double size = weighted(power, v -> v / Math.pow(v + gamma, 2));
          double slope = weighted(power, v -> -2 * v / Math.pow(v + gamma, 3));
          double length = Math.pow(Math.hypot(gamma * size, residual), 3);
          return gamma < smallest
              ? 0
              : -size
                  * residual
                  * (size * residual + gamma * slope * (residual + gamma * size))
                  / (slope * length);
        };
    double[] bends = IntStream.range(0, GRID.length).mapToDouble(curvature).toArray();
    IntPredicate isCorner =
        k ->
            GRID[k] >= likeliest / LEEWAY
                && bends[k] > 0
                && (k == 0 || bends[k] >= bends[k - 1])
                && (k == GRID.length - 1 || bends[k] >= bends[k + 1]);
    int best = least(k -> isCorner.test(k) ? -bends[k] : 0);
    return isCorner.test(best)
        ? GRID[best]
        : Arrays.stream(bends).anyMatch(bend -> bend > 0) ? likeliest : CAP;
  }

  private double crossValidate(double[] power, double lowest) {
    return GRID[
        least(
            k ->
                GRID[k] < lowest
                    ? Double.POSITIVE_INFINITY
                    : residual(power, GRID[k])
                        / Math.pow(Arrays.stream(each(v -> GRID[k] / (v + GRID[k]))).sum(), 2))];
  }

  private double residual(double[] power, double gamma) {
    return weighted(power, v -> Math.pow(gamma / (v + gamma), 2));
  }

  private double weighted(double[] power, DoubleUnaryOperator weight) {
    return IntStream.range(0, rank())
        .mapToDouble(i -> power[i] * weight.applyAsDouble(values[i]))
        .sum();
  }

  private double[] each(DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }

  /** The grid point of least cost; of equals, the largest γ. */
  private static int least(IntToDoubleFunction cost) {
    double[] costs = IntStream.range(0, GRID.length).mapToDouble(cost).toArray();
    int best = GRID.length - 1;
    for (int k = best - 1; k >= 0; k--) {
      if (costs[k] < costs[best]) {
        best = k;
      }
    }
    return best;
  }
}
