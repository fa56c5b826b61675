package sulcus.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * Least squares with a penalty on the sum of the squared weights. The penalty is counted in units
 * of an input's mean sum of squares, so it depends neither on their unit nor on the number of
 * trials.
 */
final class RidgeRegression {
  static final int FOLDS = 5;

  private static final double[] PENALTIES =
      IntStream.rangeClosed(-24, 16).mapToDouble(k -> Math.pow(10, k / 4.0)).toArray();

  private RidgeRegression() {}

  /** Every target's model, with the given penalty or else its best in cross-validation by trial. */
  static List<Regression> fit(Examples examples, OptionalDouble given, Monitor monitor) {
    Examples.Components components = examples.components(monitor);
    if (!components.isExact()) {
      monitor.note(
          "Ridge regression uses the inputs' "
              + components.patterns().columns()
              + " largest components, with "
              + Text.number(100 * components.keptShare())
              + " % of their variance.");
    }
    Matrix errors =
        given.isPresent()
            ? Matrix.zeros(0, 0)
            : heldOutErrors(examples, components.courses(), monitor);
    Moments all = Moments.of(examples, components.courses(), trial -> true, monitor);
    double unit = unit(examples, all);
    double[] diagonal = all.gram().diagonal();
    List<Regression> fits = new ArrayList<>();
    for (int k = 0; k < all.squares().length; k++) {
      Map<String, Object> figures = new TreeMap<>();
      double penalty = given.orElse(0);
      if (given.isEmpty()) {
        double[] own = errors.row(k);
        int best =
            IntStream.range(0, own.length).reduce((a, b) -> own[b] <= own[a] ? b : a).orElseThrow();
        penalty = PENALTIES[best];
        figures.put("cross_validated_r2", 1 - own[best] / all.squares()[k]);
      }
      figures.put("penalty", penalty);
      for (int i = 0; i < diagonal.length; i++) {
        all.gram().set(i, i, diagonal[i] + penalty * unit);
      }
      double[] weights = all.gram().solve(all.cross().selectColumns(k)).data();
      fits.add(
          new Regression(
              Matrix.wrap(examples.lags(), components.patterns().columns(), weights)
                  .timesTransposed(components.patterns()),
              all.offset(k, weights),
              figures));
    }
    return fits;
  }

  private static double unit(Examples examples, Moments moments) {
    return moments.gram().trace() / examples.lags() / examples.readout().size();
  }

  /** Targets × penalties: the sum of the squared errors in trials that were left out. */
  private static Matrix heldOutErrors(Examples examples, List<Matrix> courses, Monitor monitor) {
    Matrix errors = Matrix.zeros(examples.trials().get(0).targets().columns(), PENALTIES.length);
    for (int f = 0; f < FOLDS; f++) {
      monitor.step("Choosing the penalty", f, FOLDS);
      int fold = f;
      Moments training =
          Moments.of(examples, courses, trial -> trial % FOLDS != fold, monitor.quiet());
      double unit = unit(examples, training);
      Eigen eigen = training.gram().eigen();
      Matrix projected = eigen.vectors().transposedTimes(training.cross());
      Moments test = Moments.of(examples, courses, trial -> trial % FOLDS == fold, monitor.quiet());
      for (int k = 0; k < errors.rows(); k++) {
        int target = k;
        Matrix weights =
            Matrix.of(
                    PENALTIES.length,
                    projected.rows(),
                    (p, i) -> projected.get(i, target) / (eigen.values()[i] + PENALTIES[p] * unit))
                .timesTransposed(eigen.vectors());
        double[] explained = weights.times(test.gram()).rowDots(weights);
        double[] shared = weights.times(test.cross().column(k));
        for (int p = 0; p < PENALTIES.length; p++) {
          double bias = training.offset(k, weights.row(p)) - test.offset(k, weights.row(p));
          errors.set(
              k,
              p,
              errors.get(k, p)
                  + test.squares()[k]
                  - 2 * shared[p]
                  + explained[p]
                  + test.count() * bias * bias);
        }
      }
    }
    return errors;
  }
}
