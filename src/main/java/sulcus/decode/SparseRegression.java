package sulcus.decode;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * Toda's regression, in which each input has one prior variance v = 1/α for all its D lags. The
 * fixed point of the paper's variational iteration satisfies
 *
 * <pre>
 * w = argmin β ‖e‖² + Σᵢⱼ wᵢⱼ² / vᵢ        Σ_W = (T (D + 1) β Σ_J + diag α)⁻¹
 * γᵢ = 1 − (Σ_W)ᵢᵢ / vᵢ        vᵢ = Σⱼ wᵢⱼ² / (D γᵢ)        β = (T − D Σᵢ γᵢ) / ‖e‖²
 * </pre>
 *
 * These are iterated as they stand, which is MacKay's rule and takes far fewer steps. All the work
 * is done among the inputs' principal components, which are found anew as inputs are pruned.
 */
final class SparseRegression {
  /** The fit ends when a step changes the free energy by less than this, in nats. */
  private static final double SETTLED = 1e-4;

  /** An input is pruned when its γ is falling, and below this share of the mean. */
  private static final double IRRELEVANT = 1e-3;

  /** The same for γ itself, so that the last inputs can go too. */
  private static final double UNDETERMINED = 1e-7;

  /** After so many steps on too few components, the most relevant inputs go on alone. */
  private static final int SCREENING_STEPS = 150;

  /** Errors below this share of the target's sum of squares are lost in the moments' rounding. */
  private static final double LEAST_ERROR = 1e-10;

  private record Stage(Matrix patterns, boolean exact, LaggedSystem system) {
    static Stage of(Examples examples, Monitor monitor) {
      Examples.Components components = examples.components(monitor);
      return new Stage(
          components.patterns(),
          components.isExact(),
          new LaggedSystem(
              Moments.of(examples, components.courses(), trial -> true, monitor), examples.lags()));
    }

    Stage select(int[] inputs) {
      return new Stage(patterns.selectRows(inputs), exact, system);
    }
  }

  private final Examples examples;
  private final int target;
  private final int lags;
  private Stage stage;
  private int[] active;
  private double[] variances;
  private double[] gammas;
  private Matrix weights;
  private double beta;

  private SparseRegression(Examples examples, Stage first, int target) {
    this.examples = examples;
    this.target = target;
    lags = examples.lags();
    stage = first;
    active = IntStream.range(0, first.patterns().rows()).toArray();
    Moments moments = first.system().moments();
    double squares = moments.squares()[target];
    Matrix root = first.patterns().times(first.system().root());
    double[] powers = root.rowDots(root);
    double flat = 1e-14 * Arrays.stream(powers).max().orElseThrow();
    // Each input starts with an equal share of the target's variance, whatever its own size.
    variances = Arrays.stream(powers).map(p -> squares / (p * powers.length * lags)).toArray();
    gammas = new double[active.length];
    weights = Matrix.zeros(lags, active.length);
    beta = moments.count() / squares;
    keep(IntStream.range(0, powers.length).filter(i -> powers[i] > flat).toArray());
  }

  /** Every target's model; its figures say whether it {@code converged} within the steps. */
  static List<Regression> fit(Examples examples, int mostSteps, Monitor monitor) {
    Stage first = Stage.of(examples, monitor);
    return IntStream.range(0, first.system().moments().squares().length)
        .mapToObj(target -> new SparseRegression(examples, first, target).run(mostSteps, monitor))
        .toList();
  }

  private Regression run(int mostSteps, Monitor monitor) {
    double energy = Double.NEGATIVE_INFINITY;
    double change = Double.POSITIVE_INFINITY;
    int steps = 0;
    while (active.length > 0 && steps < mostSteps && !(change < SETTLED && stage.exact())) {
      monitor.step("Selecting the inputs", steps, steps + 100L);
      int most = examples.mostComponents();
      if (!stage.exact()
          && active.length > most
          && (change < SETTLED || steps >= SCREENING_STEPS)) {
        monitor.note(
            "Of "
                + active.length
                + " inputs that are still relevant, the "
                + most
                + " most relevant are kept.");
        keep(Inputs.greatest(gammas, most));
      }
      if (stage.exact()
          ? 3 * active.length <= 2 * stage.patterns().columns()
          : active.length <= most) {
        stage = Stage.of(examples.select(active), monitor.quiet());
      }
      double reached = step(Math.max(1e-9, Math.min(1, 0.01 * change)));
      change = Math.abs(reached - energy);
      energy = reached;
      steps++;
    }
    return new Regression(
            weights,
            stage.system().moments().offset(target, weights.times(stage.patterns()).data()),
            Map.of(
                "steps",
                steps,
                "converged",
                active.length == 0 || (change < SETTLED && stage.exact())))
        .among(examples.readout().size(), active);
  }

  /** Solves for the weights, and gives their free energy; then updates v and β, and prunes. */
  private double step(double tolerance) {
    LaggedSystem system = stage.system();
    double[] deviations = Arrays.stream(variances).map(Math::sqrt).toArray();
    Matrix scaled = stage.patterns().times(system.root()).scaleRows(deviations);
    Eigen all = scaled.transposedTimes(scaled).eigen();
    Eigen prior = all.leading(all.countAbove(1e-13 * all.values()[0]));
    // Inputs × directions, orthonormal: all that the data can tell about w / √v.
    Matrix directions = scaled.times(prior.scaledVectors(s -> 1 / Math.sqrt(s)));
    Matrix toWeights = directions.scaleRows(deviations);
    Matrix factor = stage.patterns().transposedTimes(toWeights);
    Matrix guess =
        weights.scaleColumns(Arrays.stream(deviations).map(d -> 1 / d).toArray()).times(directions);
    Matrix solution = system.solve(target, beta, factor, guess, tolerance);
    weights = solution.timesTransposed(toWeights);

    double[] gains = Arrays.stream(prior.values()).map(s -> (lags + 1) * beta * s).toArray();
    gammas =
        directions
            .scaleColumns(Arrays.stream(gains).map(g -> g / (1 + g)).toArray())
            .rowDots(directions);
    double count = system.moments().count();
    double error =
        Math.max(
            LEAST_ERROR * system.moments().squares()[target],
            system.squaredError(target, solution.timesTransposed(factor)));
    double energy =
        (count * Math.log(beta)
                - beta * error
                - Math.pow(solution.norm(), 2)
                - lags * Arrays.stream(gains).map(Math::log1p).sum())
            / 2;

    double determined = Arrays.stream(gammas).sum();
    // With more weights than bins MacKay's β turns negative; the paper's has the same fixed point.
    beta =
        2 * lags * determined < count
            ? (count - lags * determined) / error
            : count / (error + lags * determined / beta);
    Matrix byInput = weights.transpose();
    double[] squares = byInput.rowDots(byInput);
    double[] before = variances;
    variances =
        IntStream.range(0, active.length)
            .mapToDouble(i -> squares[i] / (lags * gammas[i]))
            .toArray();
    double least = Math.max(UNDETERMINED, IRRELEVANT * determined / active.length);
    keep(
        IntStream.range(0, active.length)
            .filter(i -> variances[i] > 0 && (gammas[i] > least || variances[i] > before[i]))
            .toArray());
    return energy;
  }

  private void keep(int[] kept) {
    active = Arrays.stream(kept).map(i -> active[i]).toArray();
    variances = Arrays.stream(kept).mapToDouble(i -> variances[i]).toArray();
    gammas = Arrays.stream(kept).mapToDouble(i -> gammas[i]).toArray();
    weights = weights.selectColumns(kept);
    stage = stage.select(kept);
  }
}
