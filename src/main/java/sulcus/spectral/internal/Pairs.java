package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;

/**
 * The links that are measured, each from one signal to another.
 *
 * @param seeded whether they all start at the last signal, which is the seed
 * @param directed whether each has its opposite beside it
 */
public record Pairs(int signals, int[] from, int[] to, boolean seeded, boolean directed) {
  /** Every two signals. */
  public static Pairs among(int signals, boolean directed) {
    int[] cells =
        IntStream.range(0, signals * signals)
            .filter(k -> directed ? k / signals != k % signals : k / signals < k % signals)
            .toArray();
    return new Pairs(
        signals,
        Arrays.stream(cells).map(k -> k / signals).toArray(),
        Arrays.stream(cells).map(k -> k % signals).toArray(),
        false,
        directed);
  }

  /** From the last signal to each other one. */
  public static Pairs fromSeed(int signals) {
    int[] from = new int[signals - 1];
    Arrays.fill(from, signals - 1);
    return new Pairs(signals, from, IntStream.range(0, signals - 1).toArray(), true, true);
  }

  public int size() {
    return from.length;
  }

  /**
   * From × to, with a value for each link.
   *
   * @param mirror the factor that gives the opposite of a link that has no direction
   */
  public Matrix matrix(double[] values, double mirror, double diagonal) {
    if (seeded) {
      return Matrix.wrap(1, values.length, values);
    }
    Matrix matrix = Matrix.of(signals, signals, (i, j) -> diagonal);
    for (int k = 0; k < size(); k++) {
      matrix.set(from[k], to[k], values[k]);
      if (!directed) {
        matrix.set(to[k], from[k], mirror * values[k]);
      }
    }
    return matrix;
  }
}
