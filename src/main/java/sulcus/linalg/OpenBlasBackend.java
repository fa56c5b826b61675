package sulcus.linalg;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.openblas.global.openblas;
import sulcus.core.Monitor;

/** OpenBLAS through JavaCPP, one call at a time; the library uses all cores by itself. */
final class OpenBlasBackend implements Backend {
  /** LAPACK's recursive LU overflows a default Java stack, which ends the process. */
  private static final long STACK_BYTES = 256L << 20;

  /** Rows of a tall matrix go to the library in blocks of this many, which stay in the cache. */
  private static final int BLOCK = 512;

  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread worker = new Thread(null, task, "Sulcus OpenBLAS", STACK_BYTES);
            worker.setDaemon(true);
            return worker;
          });

  private OpenBlasBackend() {}

  /** Loads the library and checks a product, since some builds are wrong on some processors. */
  static Backend load() {
    Backend backend = new OpenBlasBackend();
    Matrix probe = Matrix.of(70, 70, (i, j) -> (i * 7 + j * 3) % 11 - 5);
    Matrix expected = new EjmlBackend().product(probe, false, probe, true);
    if (backend.product(probe, false, probe, true).minus(expected).maxAbs() != 0) {
      throw new ArithmeticException("OpenBLAS gave a wrong product");
    }
    return backend;
  }

  @Override
  public Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
    Matrix c =
        Matrix.zeros(transposeA ? a.columns() : a.rows(), transposeB ? b.rows() : b.columns());
    call(
        () -> {
          try (DoublePointer left = new DoublePointer(a.data());
              DoublePointer right = new DoublePointer(b.data());
              DoublePointer result = new DoublePointer(c.data().length)) {
            openblas.cblas_dgemm(
                openblas.CblasRowMajor,
                transposeA ? openblas.CblasTrans : openblas.CblasNoTrans,
                transposeB ? openblas.CblasTrans : openblas.CblasNoTrans,
                c.rows(),
                c.columns(),
                transposeA ? a.rows() : a.columns(),
                1,
                left,
                a.columns(),
                right,
                b.columns(),
                0,
                result,
                c.columns());
            result.get(c.data());
            return 0;
          }
        },
        "The product failed");
    return c;
  }

  @Override
  public Matrix solve(Matrix a, Matrix right) {
    int size = a.rows();
    Matrix solution = right.copy();
    call(
        () ->
            openblas.LAPACKE_dgesv(
                openblas.LAPACK_ROW_MAJOR,
                size,
                right.columns(),
                a.data().clone(),
                size,
                new int[size],
                solution.data(),
                right.columns()),
        "The matrix is singular");
    return solution;
  }

  @Override
  public Eigen eigen(Matrix symmetric) {
    int size = symmetric.rows();
    Matrix vectors = symmetric.copy();
    double[] values = new double[size];
    call(
        () ->
            openblas.LAPACKE_dsyevd(
                openblas.LAPACK_ROW_MAJOR,
                (byte) 'V',
                (byte) 'U',
                size,
                vectors.data(),
                size,
                values),
        "The eigenvalues did not converge");
    return Eigen.sorted(values, vectors);
  }

  @Override
  public Svd svd(Matrix a) {
    int rank = Math.min(a.rows(), a.columns());
    Matrix u = Matrix.zeros(a.rows(), rank);
    Matrix vt = Matrix.zeros(rank, a.columns());
    double[] values = new double[rank];
    call(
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
                a.columns()),
        "The singular values did not converge");
    return new Svd(u, values, vt.transpose());
  }

  @Override
  public int[] factor(float[][] columns, Monitor monitor) {
    int size = columns.length;
    int[] pivots = new int[size];
    call(
        () -> {
          try (FloatPointer a = offHeap(columns);
              IntPointer swaps = new IntPointer(size)) {
            int status =
                openblas.LAPACKE_sgetrf_work(openblas.LAPACK_COL_MAJOR, size, size, a, size, swaps);
            copyBack(a, columns);
            swaps.get(pivots);
            return status;
          }
        },
        "The matrix is singular");
    return Arrays.stream(pivots).map(p -> p - 1).toArray();
  }

  @Override
  public void substitute(float[][] factors, int[] pivots, float[][] sides) {
    int size = factors.length;
    call(
        () -> {
          try (FloatPointer a = offHeap(factors);
              FloatPointer b = offHeap(sides);
              IntPointer swaps = new IntPointer(Arrays.stream(pivots).map(p -> p + 1).toArray())) {
            int status =
                openblas.LAPACKE_sgetrs_work(
                    openblas.LAPACK_COL_MAJOR,
                    (byte) 'N',
                    size,
                    sides.length,
                    a,
                    size,
                    swaps,
                    b,
                    size);
            copyBack(b, sides);
            return status;
          }
        },
        "The substitution failed");
  }

  private static FloatPointer offHeap(float[][] columns) {
    long length = columns[0].length;
    FloatPointer memory = new FloatPointer(length * columns.length);
    for (int j = 0; j < columns.length; j++) {
      memory.position(j * length).put(columns[j]);
    }
    return memory.position(0);
  }

  private static void copyBack(FloatPointer memory, float[][] columns) {
    for (int j = 0; j < columns.length; j++) {
      memory.position((long) j * columns[j].length).get(columns[j]);
    }
    memory.position(0);
  }

  private void call(Supplier<Integer> routine, String failure) {
    try {
      // join() outlasts an interrupt: the routine may be writing into our arrays.
      if (CompletableFuture.supplyAsync(routine, thread).join() != 0) {
        throw new ArithmeticException(failure);
      }
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e;
    }
  }

  @Override
  public Matrix scatter(Matrix rows, int[] which, double[] weights) {
    int n = rows.columns();
    double[] sum = new double[n * n];
    call(
        () -> {
          try (DoublePointer block = new DoublePointer((long) BLOCK * n);
              DoublePointer result = new DoublePointer(sum)) {
            DoubleBuffer buffer = block.asBuffer();
            double[] row = new double[n];
            for (int from = 0; from < which.length; from += BLOCK) {
              int count = Math.min(BLOCK, which.length - from);
              for (int i = 0; i < count; i++) {
                System.arraycopy(rows.data(), which[from + i] * n, row, 0, n);
                double root = Math.sqrt(weights[from + i]);
                for (int j = 0; j < n; j++) {
                  row[j] *= root;
                }
                buffer.put(i * n, row);
              }
              openblas.cblas_dsyrk(
                  openblas.CblasRowMajor,
                  openblas.CblasLower,
                  openblas.CblasTrans,
                  n,
                  count,
                  1,
                  block,
                  n,
                  1,
                  result,
                  n);
            }
            result.get(sum);
            return 0;
          }
        },
        "The product failed");
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        sum[j * n + i] = sum[i * n + j];
      }
    }
    return Matrix.wrap(n, n, sum);
  }

  @Override
  public RowForms.Squares squares(Matrix rows, int[] which, Matrix lower, Matrix e) {
    int n = rows.columns();
    int width = e.columns();
    RowForms.Squares squares =
        new RowForms.Squares(new double[which.length], new double[which.length]);
    call(
        () -> {
          try (DoublePointer first = new DoublePointer((long) BLOCK * n);
              DoublePointer second = new DoublePointer((long) BLOCK * width);
              DoublePointer triangle = new DoublePointer(lower.data());
              DoublePointer right = new DoublePointer(e.data())) {
            DoubleBuffer buffer = first.asBuffer();
            for (int from = 0; from < which.length; from += BLOCK) {
              int count = Math.min(BLOCK, which.length - from);
              for (int i = 0; i < count; i++) {
                buffer.put(i * n, rows.data(), which[from + i] * n, n);
              }
              openblas.cblas_dtrmm(
                  openblas.CblasRowMajor,
                  openblas.CblasRight,
                  openblas.CblasLower,
                  openblas.CblasTrans,
                  openblas.CblasNonUnit,
                  count,
                  n,
                  1,
                  triangle,
                  n,
                  first,
                  n);
              openblas.cblas_dgemm(
                  openblas.CblasRowMajor,
                  openblas.CblasNoTrans,
                  openblas.CblasNoTrans,
                  count,
                  width,
                  n,
                  1,
                  first,
                  n,
                  right,
                  width,
                  0,
                  second,
                  width);
              sumSquares(buffer, count, n, squares.first(), from);
              sumSquares(second.asBuffer(), count, width, squares.second(), from);
            }
            return 0;
          }
        },
        "The product failed");
    return squares;
  }

  private static void sumSquares(
      DoubleBuffer block, int count, int width, double[] sums, int offset) {
    // Four sums, padded with zeros, keep the adder busy.
    double[] row = new double[width + 3];
    for (int i = 0; i < count; i++) {
      block.get(i * width, row, 0, width);
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int j = 0; j < width; j += 4) {
        a += row[j] * row[j];
        b += row[j + 1] * row[j + 1];
        c += row[j + 2] * row[j + 2];
        d += row[j + 3] * row[j + 3];
      }
      sums[offset + i] = a + b + c + d;
    }
  }

  @Override
  public Matrix inverseRoot(Matrix covariance) {
    int n = covariance.rows();
    double[] lower = new double[n * n];
    call(
        () -> {
          try (DoublePointer a = new DoublePointer(covariance.data())) {
            // The upper triangle by columns is the lower one by rows.
            int status =
                openblas.LAPACKE_dpotrf_work(openblas.LAPACK_COL_MAJOR, (byte) 'U', n, a, n);
            if (status == 0) {
              status =
                  openblas.LAPACKE_dtrtri_work(
                      openblas.LAPACK_COL_MAJOR, (byte) 'U', (byte) 'N', n, a, n);
            }
            a.get(lower);
            return status;
          }
        },
        "The matrix is not positive definite");
    for (int i = 0; i < n; i++) {
      Arrays.fill(lower, i * n + i + 1, (i + 1) * n, 0);
    }
    return Matrix.wrap(n, n, lower);
  }
}
