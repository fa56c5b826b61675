package sulcus.linalg;

import java.nio.DoubleBuffer;
import java.util.List;
import org.bytedeco.openblas.global.openblas;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.internal.Vectors;

/** The work of {@link RowForms}, by OpenBLAS. */
final class NativeForms {
  private static final int BY_ROWS = openblas.CblasRowMajor;

  /** Rows of a tall matrix go to the library in blocks of this many, which stay in the cache. */
  private static final int BLOCK = 256;

  /** The most sums that are kept apart, and so the most threads that work on one. */
  private static final int PARTS = 8;

  private NativeForms() {}

  static Matrix scatter(Matrix rows, int[] which, double[] weights) {
    int n = rows.columns();
    int count =
        which.length < BLOCK
            ? 1
            : which.length < 8 * BLOCK ? 2 : which.length < 32 * BLOCK ? 4 : PARTS;
    List<Product.Span> parts =
        new Product.Span(0, which.length).cut((which.length + count - 1) / count);
    List<Matrix> sums =
        NativeCalls.batch(
            () ->
                Parallel.map(
                    "",
                    parts.size(),
                    Monitor.SILENT,
                    p -> {
                      Matrix sum = Matrix.zeros(n, n);
                      NativeCalls.single(
                          scratch -> scatter(rows, which, weights, parts.get(p), sum, scratch));
                      return sum;
                    }));
    sums.subList(1, sums.size()).forEach(sum -> sums.get(0).add(1, sum));
    return Product.mirrored(sums.get(0));
  }

  private static void scatter(
      Matrix rows,
      int[] which,
      double[] weights,
      Product.Span part,
      Matrix into,
      NativeCalls.Scratch scratch) {
    int n = rows.columns();
    DoubleBuffer block = scratch.doubles(0, BLOCK * n);
    DoubleBuffer sum = scratch.doubles(1, n * n);
    double[] row = new double[n];
    for (Product.Span span : part.cut(BLOCK)) {
      for (int i = span.from(); i < span.to(); i++) {
        System.arraycopy(rows.data(), which[i] * n, row, 0, n);
        scale(row, Math.sqrt(weights[i]));
        block.put((i - span.from()) * n, row);
      }
      openblas.cblas_dsyrk(
          BY_ROWS,
          openblas.CblasLower,
          openblas.CblasTrans,
          n,
          span.size(),
          1,
          block,
          n,
          span.from() == part.from() ? 0 : 1,
          sum,
          n);
    }
    for (int i = 0; i < n; i++) {
      sum.get(i * n, into.data(), i * n, i + 1);
    }
  }

  private static void scale(double[] row, double factor) {
    for (int j = 0; j < row.length; j++) {
      row[j] *= factor;
    }
  }

  static RowForms.Squares squares(Matrix rows, int[] which, Matrix lower, Matrix e) {
    RowForms.Squares squares =
        new RowForms.Squares(new double[which.length], new double[which.length]);
    int count = which.length < BLOCK / 2 ? 1 : 2 * (which.length / (4 * BLOCK) + 1);
    List<Product.Span> parts =
        new Product.Span(0, which.length).cut(Math.max(1, (which.length + count - 1) / count));
    return NativeCalls.batch(
        () -> {
          Parallel.loop(
              parts.size(),
              p ->
                  NativeCalls.single(
                      scratch -> squares(rows, which, lower, e, parts.get(p), squares, scratch)));
          return squares;
        });
  }

  private static void squares(
      Matrix rows,
      int[] which,
      Matrix lower,
      Matrix e,
      Product.Span part,
      RowForms.Squares into,
      NativeCalls.Scratch scratch) {
    int n = rows.columns();
    int width = e.columns();
    int count = part.size();
    DoubleBuffer first = scratch.doubles(0, count * n);
    DoubleBuffer second = scratch.doubles(1, count * width);
    for (int i = 0; i < count; i++) {
      first.put(i * n, rows.data(), which[part.from() + i] * n, n);
    }
    timesLower(first, count, lower, scratch);
    sumSquares(first, n, part, into.first());
    if (width > 0) {
      openblas.cblas_dgemm(
          BY_ROWS,
          openblas.CblasNoTrans,
          openblas.CblasNoTrans,
          count,
          width,
          n,
          1,
          first,
          n,
          scratch.doubles(3, n * width).put(0, e.data()),
          width,
          0,
          second,
          width);
      sumSquares(second, width, part, into.second());
    }
  }

  static Matrix timesLower(Matrix rows, int from, int to, Matrix lower) {
    int n = rows.columns();
    Matrix result = Matrix.zeros(to - from, n);
    NativeCalls.single(
        scratch -> {
          int size = result.data().length;
          DoubleBuffer block = scratch.doubles(0, size).put(0, rows.data(), from * n, size);
          timesLower(block, to - from, lower, scratch);
          block.get(0, result.data());
        });
    return result;
  }

  /** Overwrites so many rows with their product with Lᵀ. */
  private static void timesLower(
      DoubleBuffer block, int count, Matrix lower, NativeCalls.Scratch scratch) {
    int n = lower.rows();
    openblas.cblas_dtrmm(
        BY_ROWS,
        openblas.CblasRight,
        openblas.CblasLower,
        openblas.CblasTrans,
        openblas.CblasNonUnit,
        count,
        n,
        1,
        scratch.doubles(2, n * n).put(0, lower.data()),
        n,
        block,
        n);
  }

  private static void sumSquares(DoubleBuffer block, int width, Product.Span part, double[] sums) {
    double[] row = new double[width];
    for (int i = 0; i < part.size(); i++) {
      block.get(i * width, row);
      sums[part.from() + i] = Vectors.dot(row, 0, row, 0, width);
    }
  }

  static Matrix inverseRoot(Matrix covariance) {
    int n = covariance.rows();
    Matrix lower = Matrix.zeros(n, n);
    NativeCalls.single(
        scratch -> {
          DoubleBuffer a = scratch.doubles(0, n * n).put(0, covariance.data());
          String failure = "The matrix is not positive definite";
          // The upper triangle by columns is the lower one by rows.
          NativeCalls.require(
              openblas.LAPACKE_dpotrf_work(openblas.LAPACK_COL_MAJOR, (byte) 'U', n, a, n),
              failure);
          NativeCalls.require(
              openblas.LAPACKE_dtrtri_work(
                  openblas.LAPACK_COL_MAJOR, (byte) 'U', (byte) 'N', n, a, n),
              failure);
          for (int i = 0; i < n; i++) {
            a.get(i * n, lower.data(), i * n, i + 1);
          }
        });
    return lower;
  }
}
