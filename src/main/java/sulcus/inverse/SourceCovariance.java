package sulcus.inverse;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;

/**
 * R = diag(variances) + F Fᵀ, which is never formed.
 *
 * @param coupled the sources at which F is not zero
 * @param factor F's rows at those; it may have none
 */
record SourceCovariance(double[] variances, int[] coupled, Matrix factor) {
  static SourceCovariance identity(int sources) {
    return diagonal(DoubleStream.generate(() -> 1).limit(sources).toArray());
  }

  static SourceCovariance diagonal(double[] variances) {
    return new SourceCovariance(variances, new int[0], Matrix.zeros(0, 0));
  }

  static SourceCovariance lowRank(Matrix factor) {
    return new SourceCovariance(
        new double[factor.rows()], IntStream.range(0, factor.rows()).toArray(), factor);
  }

  /** Overwrites M with R M. */
  Matrix weigh(Matrix matrix) {
    Matrix shared =
        coupled.length == 0
            ? factor
            : factor.times(factor.transposedTimes(matrix.selectRows(coupled)));
    matrix.multiplyRows(variances);
    for (int i = 0; i < coupled.length; i++) {
      matrix.set(coupled[i], 0, matrix.selectRows(coupled[i]).plus(shared.selectRows(i)));
    }
    return matrix;
  }

  /** A R Aᵀ over some sources, which include the coupled ones. */
  Matrix gram(Matrix gain, int[] sources) {
    Matrix gram =
        gain.selectColumns(sources)
            .scaleColumns(
                Arrays.stream(sources).mapToDouble(s -> Math.sqrt(variances[s])).toArray())
            .gram();
    return coupled.length == 0 ? gram : gram.plus(gain.selectColumns(coupled).times(factor).gram());
  }
}
