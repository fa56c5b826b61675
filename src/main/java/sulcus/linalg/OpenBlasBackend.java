package sulcus.linalg;

import java.nio.DoubleBuffer;
import java.util.List;
import org.bytedeco.openblas.global.openblas;
import sulcus.core.Monitor;
import sulcus.core.Parallel;

/** OpenBLAS through JavaCPP. */
final class OpenBlasBackend implements Backend {
  private static final int BY_ROWS = openblas.CblasRowMajor;

  /** From this many rows and columns on, LAPACK gains by more threads. */
  private static final int LARGE = 600;

  /** Rows of a tall matrix go to the library in blocks of this many, which stay in the cache. */
  private static final int BLOCK = 256;

  /** The most sums that are kept apart, and so the most threads that work on one. */
  private static final int PARTS = 8;

  private OpenBlasBackend() {}

  /** Loads the library and checks a product, since some builds are wrong on some processors. */
  static Backend load() {
    NativeCalls.begin();
    Backend backend = new OpenBlasBackend();
    Matrix probe = Matrix.of(70, 70, (i, j) -> (i * 7 + j * 3) % 11 - 5);
    for (Matrix other : List.of(probe, probe.copy())) {
      Matrix expected = new EjmlBackend().product(probe, false, other, true);
      if (backend.product(probe, false, other, true).minus(expected).maxAbs() != 0) {
        throw new ArithmeticException("OpenBLAS gave a wrong product");
      }
    }
    return backend;
  }

  @Override
  public Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
    Product product = new Product(a, transposeA, b, transposeB);
    return NativeCalls.batch(
        () -> product.byTiles(tile -> NativeCalls.single(scratch -> tile(product, tile, scratch))));
  }

  private static void tile(Product product, Product.Tile tile, NativeCalls.Scratch scratch) {
    int rows = tile.rows().size();
    int columns = tile.columns().size();
    DoubleBuffer left = scratch.doubles(0, Product.SIDE * Product.SIDE);
    DoubleBuffer right = scratch.doubles(1, Product.SIDE * Product.SIDE);
    DoubleBuffer sum = scratch.doubles(2, Product.SIDE * Product.SIDE);
    double kept = 0;
    for (Product.Span inner : tile.inner().cut(Product.SIDE)) {
      int leftStride = copy(product.a(), product.transposeA(), tile.rows(), inner, left);
      if (tile.lowerHalf()) {
        openblas.cblas_dsyrk(
            BY_ROWS,
            openblas.CblasLower,
            way(product.transposeA()),
            rows,
            inner.size(),
            1,
            left,
            leftStride,
            kept,
            sum,
            columns);
      } else {
        int rightStride = copy(product.b(), product.transposeB(), inner, tile.columns(), right);
        openblas.cblas_dgemm(
            BY_ROWS,
            way(product.transposeA()),
            way(product.transposeB()),
            rows,
            columns,
            inner.size(),
            1,
            left,
            leftStride,
            right,
            rightStride,
            kept,
            sum,
            columns);
      }
      kept = 1;
    }
    Matrix into = tile.into();
    for (int i = 0; i < rows; i++) {
      sum.get(
          i * columns,
          into.data(),
          (tile.rows().from() + i) * into.columns() + tile.columns().from(),
          tile.lowerHalf() ? i + 1 : columns);
    }
  }

  private static int way(boolean transposed) {
    return transposed ? openblas.CblasTrans : openblas.CblasNoTrans;
  }

  /** Copies a block as it is stored, and gives the length of its rows. */
  private static int copy(
      Matrix matrix,
      boolean transposed,
      Product.Span rows,
      Product.Span columns,
      DoubleBuffer into) {
    Product.Span down = transposed ? columns : rows;
    Product.Span across = transposed ? rows : columns;
    for (int i = 0; i < down.size(); i++) {
      into.put(
          i * across.size(),
          matrix.data(),
          (down.from() + i) * matrix.columns() + across.from(),
          across.size());
    }
    return across.size();
  }

  @Override
  public Matrix solve(Matrix a, Matrix right) {
    int size = a.rows();
    Matrix solution = right.copy();
    NativeCalls.lapack(
        size >= LARGE,
        "The matrix is singular",
        () ->
            openblas.LAPACKE_dgesv(
                openblas.LAPACK_ROW_MAJOR,
                size,
                right.columns(),
                a.data().clone(),
                size,
                new int[size],
                solution.data(),
                right.columns()));
    return solution;
  }

  @Override
  public Eigen eigen(Matrix symmetric) {
    int size = symmetric.rows();
    Matrix vectors = symmetric.copy();
    double[] values = new double[size];
    NativeCalls.lapack(
        size >= LARGE,
        "The eigenvalues did not converge",
        () ->
            openblas.LAPACKE_dsyevd(
                openblas.LAPACK_COL_MAJOR,
                (byte) 'V',
                (byte) 'L',
                size,
                vectors.data(),
                size,
                values));
    return Eigen.sorted(values, vectors.transpose());
  }

  @Override
  public Svd svd(Matrix a) {
    int rank = Math.min(a.rows(), a.columns());
    Matrix u = Matrix.zeros(a.rows(), rank);
    Matrix vt = Matrix.zeros(rank, a.columns());
    double[] values = new double[rank];
    NativeCalls.lapack(
        a.data().length >= LARGE * LARGE,
        "The singular values did not converge",
        () ->
            openblas.LAPACKE_dgesdd(
                openblas.LAPACK_ROW_MAJOR,
                (byte) 'S',
                a.rows(),
                a.columns(),
                a.data().clone(),
                a.columns(),
                values,
                u.data(),
                rank,
                vt.data(),
                a.columns()));
    return new Svd(u, values, vt.transpose());
  }

  @Override
  public int[] factor(float[][] columns, Monitor monitor) {
    return NativeElimination.factor(columns, monitor);
  }

  @Override
  public void substitute(float[][] factors, int[] pivots, float[][] sides) {
    NativeElimination.substitute(factors, pivots, sides);
  }

  @Override
  public Matrix scatter(Matrix rows, int[] which, double[] weights) {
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

  @Override
  public RowForms.Squares squares(Matrix rows, int[] which, Matrix lower, Matrix e) {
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
        first,
        n);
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

  private static void sumSquares(DoubleBuffer block, int width, Product.Span part, double[] sums) {
    double[] row = new double[width];
    for (int i = 0; i < part.size(); i++) {
      block.get(i * width, row);
      sums[part.from() + i] = JavaProducts.dot(row, 0, row, 0, width);
    }
  }

  @Override
  public Matrix inverseRoot(Matrix covariance) {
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
