package sulcus.linalg;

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
}
