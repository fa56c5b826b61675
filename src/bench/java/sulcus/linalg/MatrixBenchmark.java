package sulcus.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import sulcus.core.Monitor;

/**
 * The matrix kernels at the sizes of a 306-sensor study. An operation is a million FLOP, so scores
 * are GFLOP/s.
 */
@State(Scope.Benchmark)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(time = 1)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class MatrixBenchmark {
  private static final int RANK = 303;
  private static final int SOURCES = 8196;
  private static final int UNKNOWNS = 5124;
  private static final int TRIANGULAR = (int) (1e-6 * RANK * RANK * SOURCES);

  @Param({"OpenBLAS", "Java"})
  public String library;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Matrix gain = noise(RANK, SOURCES);
  private final Matrix rows = gain.transpose();
  private final Matrix square = noise(RANK, RANK).gram();
  private final int[] all = IntStream.range(0, SOURCES).toArray();
  private final double[] weights = random.doubles(SOURCES).toArray();
  private final float[][] equations = new float[UNKNOWNS][UNKNOWNS];
  private Backend backend;
  private Matrix lower;

  private Matrix noise(int height, int width) {
    return Matrix.of(height, width, (i, j) -> random.nextGaussian());
  }

  @Setup
  public void prepare() {
    backend = library.equals("Java") ? new EjmlBackend() : OpenBlasBackend.load();
    lower = backend.inverseRoot(square.plus(Matrix.identity(RANK)));
    for (float[] row : equations) {
      for (int j = 0; j < row.length; j++) {
        row[j] = random.nextFloat();
      }
    }
  }

  @Benchmark
  @OperationsPerInvocation(2 * TRIANGULAR)
  public Matrix filterProduct() {
    return backend.product(gain, true, square, false);
  }

  @Benchmark
  @OperationsPerInvocation(TRIANGULAR)
  public Matrix sourceCovariance() {
    return backend.scatter(rows, all, weights);
  }

  @Benchmark
  @OperationsPerInvocation(TRIANGULAR)
  public Object sourceLeverages() {
    return backend.squares(rows, all, lower, Matrix.zeros(RANK, 0));
  }

  @Benchmark
  @OperationsPerInvocation((int) (2e-6 / 3 * UNKNOWNS * UNKNOWNS * UNKNOWNS))
  public int[] factoringInSingle() {
    return backend.factor(
        Arrays.stream(equations).map(float[]::clone).toArray(float[][]::new), Monitor.SILENT);
  }
}
