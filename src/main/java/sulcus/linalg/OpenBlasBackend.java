package sulcus.linalg;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.bytedeco.openblas.global.openblas;
import sulcus.core.Monitor;
import sulcus.linalg.internal.Vectors;

/** OpenBLAS through JavaCPP. */
final class OpenBlasBackend implements Backend {
  private static final int BY_ROWS = openblas.CblasRowMajor;

  /** From this many rows and columns on, LAPACK gains by more threads. */
  private static final int LARGE = 600;

  /** The rows of a rough product that are made at once. */
  private static final int ROUGH_ROWS = 192;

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
    return NativeForms.scatter(rows, which, weights);
  }

  @Override
  public RowForms.Squares squares(Matrix rows, int[] which, Matrix lower, Matrix e) {
    return NativeForms.squares(rows, which, lower, e);
  }

  @Override
  public Matrix inverseRoot(Matrix covariance) {
    return NativeForms.inverseRoot(covariance);
  }

  @Override
  public Matrix timesLower(Matrix rows, int from, int to, Matrix lower) {
    return NativeForms.timesLower(rows, from, to, lower);
  }

  @Override
  public void roughProduct(
      float[] left, Matrix right, int group, ObjIntConsumer<float[][]> reader) {
    int inner = right.rows();
    int width = right.columns();
    int groups = left.length / inner / group;
    int atOnce = Math.max(1, ROUGH_ROWS / group);
    float[] others = Vectors.rounded(right.data());
    float[][] rows = new float[group][width];
    NativeCalls.single(
        scratch -> {
          FloatBuffer a = scratch.floats(0, atOnce * group * inner);
          FloatBuffer b = scratch.floats(1, others.length).put(0, others);
          FloatBuffer c = scratch.floats(2, atOnce * group * width);
          for (int first = 0; first < groups; first += atOnce) {
            int height = Math.min(atOnce, groups - first) * group;
            a.put(0, left, first * group * inner, height * inner);
            openblas.cblas_sgemm(
                BY_ROWS,
                way(false),
                way(false),
                height,
                width,
                inner,
                1,
                a,
                inner,
                b,
                width,
                0,
                c,
                width);
            for (int row = 0; row < height; row += group) {
              for (int i = 0; i < group; i++) {
                c.get((row + i) * width, rows[i]);
              }
              reader.accept(rows, first + row / group);
            }
          }
        });
  }
}
