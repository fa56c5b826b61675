package sulcus.inverse.internal;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;

/**
 * Takes second moments of the channels through a filter. Σ k M kᵀ over a source's rows k is the dot
 * product of M with Σ kᵀ k, so any number of moments take one product.
 */
public final class QuadraticForms {
  /** The most numbers in the forms of one product, or in what it gives. */
  private static final int AT_ONCE = 1 << 20;

  private QuadraticForms() {}

  /**
   * Writes a moment's upper triangle into a row, where an entry off the diagonal stands for two.
   */
  public static void pack(Matrix moment, Matrix into, int row) {
    int at = row * into.columns();
    for (int i = 0; i < moment.rows(); i++) {
      for (int j = i; j < moment.rows(); j++) {
        into.data()[at++] += (i == j ? 1 : 2) * moment.get(i, j);
      }
    }
  }

  /**
   * Passes on the powers, as signals × moments with the first signal's number, from any thread.
   *
   * @param rowsOf the kernel's rows whose powers add up to a signal's
   * @param moments packed, one in each row
   */
  public static void apply(
      Matrix kernel,
      int signals,
      IntFunction<int[]> rowsOf,
      Matrix moments,
      ObjIntConsumer<Matrix> powers) {
    int channels = kernel.columns();
    int pairs = moments.columns();
    Parallel.ranges(
        signals,
        Math.max(64, AT_ONCE / Math.max(pairs, moments.rows())),
        (from, to) -> {
          Matrix forms = Matrix.zeros(to - from, pairs);
          double[] line = new double[channels];
          for (int s = from; s < to; s++) {
            double[][] rows =
                Arrays.stream(rowsOf.apply(s)).mapToObj(kernel::row).toArray(double[][]::new);
            int at = (s - from) * pairs;
            for (int i = 0; i < channels; i++) {
              Arrays.fill(line, i, channels, 0);
              for (double[] row : rows) {
                double weight = row[i];
                for (int j = i; j < channels; j++) {
                  line[j] += weight * row[j];
                }
              }
              System.arraycopy(line, i, forms.data(), at, channels - i);
              at += channels - i;
            }
          }
          powers.accept(forms.timesTransposed(moments), from);
        });
  }
}
