package sulcus.signal.internal;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import sulcus.core.Cache;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;

/** The symmetric fixed-point iteration of Hyvärinen (1999), with the contrast √(1 + u²). */
public final class FastIca {
  private static final int MOST_ITERATIONS = 100;
  private static final double TOLERANCE = 1e-4;

  private FastIca() {}

  /** The orthogonal matrix whose rows turn white signals into the most independent ones. */
  public static Matrix rotation(Matrix white, long seed, Monitor monitor) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = white.rows();
    int count = white.columns();
    Matrix rotation = orthogonal(Matrix.of(size, size, (i, j) -> random.nextGaussian()));
    // Gaussian components never settle, and need not: artifacts are the first to be found.
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      monitor.step("Finding independent components", iteration, MOST_ITERATIONS);
      Matrix squashed = rotation.times(white);
      double[] values = squashed.data();
      double[] slopes = new double[size];
      Parallel.loop(
          size,
          i -> {
            double sum = 0;
            for (int k = i * count; k < (i + 1) * count; k++) {
              double scale = 1 / Math.sqrt(1 + values[k] * values[k]);
              values[k] *= scale;
              sum += scale * scale * scale;
            }
            slopes[i] = sum;
          });
      Matrix next = orthogonal(squashed.timesTransposed(white).minus(rotation.scaleRows(slopes)));
      boolean settled =
          Arrays.stream(next.rowDots(rotation)).allMatch(dot -> 1 - Math.abs(dot) < TOLERANCE);
      rotation = next;
      if (settled) {
        break;
      }
    }
    return rotation;
  }

  /** The same, kept for the next run that is cleaned by these components. */
  public static Matrix rotation(Matrix white, long seed, Cache cache, Monitor monitor) {
    int size = white.rows();
    String key =
        Cache.key(
            List.of(FastIca.class),
            List.of(new double[] {size, (double) (seed >> 32), (int) seed}, white.data()));
    return cache
        .read(key, file -> read(file, size))
        .orElseGet(
            () -> {
              Matrix rotation = rotation(white, seed, monitor);
              ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * size * size);
              bytes.asDoubleBuffer().put(rotation.data());
              cache.write(
                  key,
                  bytes.capacity(),
                  file -> Channels.newOutputStream(file).write(bytes.array()));
              return rotation;
            });
  }

  private static Matrix read(FileChannel file, int size) throws IOException {
    Matrix rotation = Matrix.zeros(size, size);
    byte[] bytes = new byte[Double.BYTES * size * size];
    new DataInputStream(Channels.newInputStream(file)).readFully(bytes);
    ByteBuffer.wrap(bytes).asDoubleBuffer().get(rotation.data());
    if (!rotation.isFinite() || !(rotation.gram().minus(Matrix.identity(size)).norm() < 1e-9)) {
      throw new IOException("The kept matrix is not a rotation");
    }
    return rotation;
  }

  private static Matrix orthogonal(Matrix matrix) {
    Svd svd = matrix.svd();
    return svd.u().timesTransposed(svd.v());
  }
}
