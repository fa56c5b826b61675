package sulcus.linalg;

import java.util.function.ObjIntConsumer;
import sulcus.core.Monitor;

/** What a matrix library must do. No method changes a Matrix, and none is empty. */
interface Backend {
  Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB);

  Matrix solve(Matrix a, Matrix right);

  Eigen eigen(Matrix symmetric);

  Svd svd(Matrix a);

  /**
   * Overwrites the columns of a square matrix with L and U, and gives the row that each row was
   * swapped with.
   */
  int[] factor(float[][] columns, Monitor monitor);

  /** Overwrites right-hand sides with their solutions. */
  void substitute(float[][] factors, int[] pivots, float[][] sides);

  /** See {@link RowForms#scatter}. */
  Matrix scatter(Matrix rows, int[] which, double[] weights);

  /** See {@link RowForms#squares}. */
  RowForms.Squares squares(Matrix rows, int[] which, Matrix lower, Matrix e);

  /** See {@link RowForms#inverseRoot}. */
  Matrix inverseRoot(Matrix covariance);

  /** See {@link RowForms#times}. */
  Matrix timesLower(Matrix rows, int from, int to, Matrix lower);

  /** See {@link RoughProduct#times}. */
  void roughProduct(float[] left, Matrix right, int group, ObjIntConsumer<float[][]> reader);
}
