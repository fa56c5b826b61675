package sulcus.linalg;

/**
 * Quadratic forms in the rows aᵢ of a tall matrix, for an iteration that needs them many times
 * over. The library is chosen once, by the work of the whole iteration. Any thread may ask.
 */
public final class RowForms {
  /** The squared lengths |L aᵢ|² and |Eᵀ L aᵢ|² of some rows. */
  public record Squares(double[] first, double[] second) {}

  private final Matrix rows;
  private final Backend backend;

  /** {@code passes} is about how often all rows will be gone through. */
  public RowForms(Matrix rows, int passes) {
    this.rows = rows;
    backend = Backends.forWork(4.0 * passes * rows.data().length * rows.columns());
  }

  /** Σ wₖ a aᵀ over the rows {@code which}, with a weight of at least 0 for each of them. */
  public Matrix scatter(int[] which, double[] weights) {
    Backends.count((double) which.length * rows.columns() * rows.columns());
    return which.length == 0
        ? Matrix.zeros(rows.columns(), rows.columns())
        : backend.scatter(rows, which, weights);
  }

  /** For a lower triangular L and any E with as many rows. */
  public Squares squares(int[] which, Matrix lower, Matrix e) {
    Backends.count((double) which.length * lower.rows() * (lower.rows() + 2 * e.columns()));
    return backend.squares(rows, which, lower, e);
  }

  /**
   * The lower triangular L with L C Lᵀ = I. Throws {@link ArithmeticException} unless C is positive
   * definite.
   */
  public Matrix inverseRoot(Matrix covariance) {
    Backends.count(Math.pow(covariance.rows(), 3) * 2 / 3);
    return backend.inverseRoot(covariance);
  }

  /** L aᵢ as a row, for a lower triangular L, from the row {@code from} up to {@code to}. */
  public Matrix times(int from, int to, Matrix lower) {
    Backends.count((double) (to - from) * lower.data().length);
    return backend.timesLower(rows, from, to, lower);
  }

  /** A B, by the same library. */
  public Matrix product(Matrix a, Matrix b) {
    Backends.count(2.0 * a.data().length * b.columns());
    return backend.product(a, false, b, false);
  }
}
