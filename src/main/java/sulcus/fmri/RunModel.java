package sulcus.fmri;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.linalg.Matrix;

/**
 * One run's part of the linear model.
 *
 * <p>A fit takes some of the noise with it, so residuals are less correlated than the noise is.
 * With R the residual-forming matrix and S_k the shift by k, the expected product at lag k is tr(R
 * S_k R V), which is linear in the noise's autocovariances. That relation is solved for them.
 */
final class RunModel {
  /** The autocorrelation of an AR process is followed this far. */
  private static final int LAGS = 30;

  private static final int CORRECTIONS = 4;

  private final int order;
  private final int lags;
  private final int nuisance;

  /** The nuisance and then the conditions. */
  private final Matrix columns;

  private final Matrix span;

  /** The expected products of residuals at lags up to the order, per autocovariance at each lag. */
  private final Matrix expected;

  private final Matrix unbias;

  /** For each two lags i ≥ j, the products of the columns so shifted, both ways round. */
  private final List<double[]> shiftedProducts = new ArrayList<>();

  /** Models the conditions in the given combinations, one per column. */
  RunModel(Design design, Matrix combinations, int order) {
    this.order = order;
    Matrix basis = Design.basis(design.nuisance());
    nuisance = basis.columns();
    columns = Design.beside(basis, design.conditions().times(combinations));
    span = Design.basis(design.matrix());
    int volumes = columns.rows();
    if (volumes - span.columns() < 2 * order + 3) {
      throw new InputException(
          "A run's "
              + volumes
              + " volumes are too few for its "
              + span.columns()
              + " regressors. Give fewer conditions, a longer ‘drift’ or a lower ‘autoregression’,"
              + " and check ‘repetition time’.");
    }
    lags = order == 0 ? 0 : Math.min(LAGS, volumes - 1);
    expected = Matrix.zeros(order + 1, lags + 1);
    Matrix residual = Matrix.identity(volumes).minus(span.gram());
    for (int k = 0; k <= order; k++) {
      int lag = k;
      Matrix shifted =
          Matrix.of(volumes, volumes, (i, j) -> i < lag ? 0 : residual.get(i - lag, j));
      shifted.add(-1, span.times(span.transposedTimes(shifted)));
      for (int j = 0; j <= lags; j++) {
        int apart = j;
        expected.set(
            k,
            j,
            IntStream.range(j, volumes)
                .mapToDouble(
                    t -> shifted.get(t, t - apart) + (apart > 0 ? shifted.get(t - apart, t) : 0))
                .sum());
      }
      for (int j = 0; j <= k; j++) {
        Matrix product = delayed(k).transposedTimes(delayed(j));
        shiftedProducts.add((j == k ? product : product.plus(product.transpose())).data());
      }
    }
    unbias = expected.columnRange(0, order + 1).solve(Matrix.identity(order + 1));
  }

  private Matrix delayed(int lag) {
    return columns.selectRows(IntStream.range(order - lag, columns.rows() - lag).toArray());
  }

  /** The volumes, less the nuisance's rank. */
  int degrees() {
    return columns.rows() - nuisance;
  }

  /** For each row of series, its residuals' autocorrelation at lags from 1 to the order. */
  Matrix residualCorrelations(Matrix series) {
    Matrix residuals = series.minus(series.times(span).timesTransposed(span));
    double[] squares = residuals.rowDots(residuals);
    return Matrix.of(
        series.rows(),
        order,
        (v, k) -> {
          double sum = 0;
          for (int t = k + 1; t < residuals.columns(); t++) {
            sum += residuals.get(v, t) * residuals.get(v, t - k - 1);
          }
          return squares[v] > 0 ? sum / squares[v] : 0;
        });
  }

  /** The noise whose residuals are expected to have these correlations, from lag 0. */
  Autoregression noise(double[] observed) {
    Autoregression noise = Autoregression.of(observed, order, lags);
    for (int round = 0; round < CORRECTIONS && order > 0; round++) {
      double[] predicted = new double[order + 1];
      for (int k = 0; k <= order; k++) {
        for (int j = 0; j <= lags; j++) {
          predicted[k] += expected.get(k, j) * noise.correlations()[j];
        }
      }
      double[] next = Arrays.copyOf(noise.correlations(), order + 1);
      for (int k = 0; k <= order; k++) {
        for (int j = 0; j <= order; j++) {
          next[k] += unbias.get(k, j) * (observed[j] * predicted[0] - predicted[j]);
        }
      }
      for (int k = order; k >= 0; k--) {
        next[k] /= Math.max(next[0], 0.1);
      }
      noise = Autoregression.of(next, order, lags);
    }
    return noise;
  }

  /**
   * The products of the whitened conditions and series with each other, once the nuisance is
   * fitted. The series comes last, and only the lower triangle is filled.
   */
  Matrix products(double[] series, Autoregression noise) {
    int width = columns.columns();
    int side = width + 1;
    double[] x = columns.data();
    Matrix all = Matrix.zeros(side, side);
    double[] sums = all.data();
    double[] filter = noise.filters()[order];
    for (int k = 0, pair = 0; k <= order; k++) {
      for (int j = 0; j <= k; j++) {
        double[] product = shiftedProducts.get(pair++);
        double weight = filter[k] * filter[j];
        for (int a = 0; a < width; a++) {
          for (int b = 0; b <= a; b++) {
            sums[a * side + b] += weight * product[a * width + b];
          }
        }
      }
    }
    for (int t = 0; t < order; t++) {
      double[] row = new double[width];
      for (int a = 0; a < width; a++) {
        for (int k = 0; k <= t; k++) {
          row[a] += noise.filters()[t][k] * x[(t - k) * width + a];
        }
        for (int b = 0; b <= a; b++) {
          sums[a * side + b] += row[a] * row[b];
        }
      }
    }
    double[] weighted = noise.whitenTransposed(noise.whiten(series));
    for (int t = 0; t < series.length; t++) {
      for (int a = 0; a < width; a++) {
        sums[width * side + a] += x[t * width + a] * weighted[t];
      }
      sums[width * side + width] += series[t] * weighted[t];
    }
    return eliminated(all, nuisance);
  }

  /**
   * The Schur complement of the first columns of a lower triangle. A column that those before it
   * explain is passed over.
   */
  static Matrix eliminated(Matrix products, int count) {
    int side = products.rows();
    double[] sums = products.data().clone();
    double[] column = new double[side];
    for (int p = 0; p < count; p++) {
      double pivot = sums[p * side + p];
      for (int a = p + 1; a < side && pivot > 1e-11 * products.get(p, p); a++) {
        column[a] = sums[a * side + p];
        double factor = column[a] / pivot;
        for (int b = p + 1; b <= a; b++) {
          sums[a * side + b] -= factor * column[b];
        }
      }
    }
    return Matrix.of(side - count, side - count, (a, b) -> sums[(a + count) * side + b + count]);
  }

  /**
   * One over the noise's variance, from the run's {@link #products}; 0 for a voxel that stands
   * still.
   */
  double precision(Matrix products) {
    int last = products.rows() - 1;
    double error = Math.max(eliminated(products, last).get(0, 0), 1e-14 * products.get(last, last));
    return error > 0 ? (span.rows() - span.columns()) / error : 0;
  }
}
