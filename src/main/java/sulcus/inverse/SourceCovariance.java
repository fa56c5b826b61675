package sulcus.inverse;

import java.util.stream.DoubleStream;
import sulcus.linalg.Matrix;

/**
 * R = diag(variances) + F Fᵀ, which is never formed.
 *
 * @param factor F, sources × few; it may have no columns
 */
record SourceCovariance(double[] variances, Matrix factor) {
  static SourceCovariance identity(int sources) {
    return diagonal(DoubleStream.generate(() -> 1).limit(sources).toArray());
  }

  static SourceCovariance diagonal(double[] variances) {
    return new SourceCovariance(variances, Matrix.zeros(variances.length, 0));
  }

  static SourceCovariance lowRank(Matrix factor) {
    return new SourceCovariance(new double[factor.rows()], factor);
  }

  /** R Aᵀ. */
  Matrix timesTransposed(Matrix gain) {
    Matrix product = gain.transpose().scaleRows(variances);
    return factor.columns() == 0
        ? product
        : product.plus(factor.timesTransposed(gain.times(factor)));
  }
}
