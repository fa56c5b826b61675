package sulcus.linalg;

import java.util.Arrays;
import sulcus.core.Monitor;
import sulcus.core.Parallel;

/**
 * Gaussian elimination with partial pivoting on an array of columns, in Java. EJML's runs on one
 * core and out of the cache. This one applies a panel of columns at a time, in loops that the JIT
 * vectorises.
 */
final class Elimination {
  private static final int PANEL = 32;
  private static final int GROUP = 16;

  private Elimination() {}

  static int[] factor(float[][] columns, Monitor monitor) {
    int size = columns.length;
    int[] pivots = new int[size];
    for (int start = 0; start < size; start += PANEL) {
      monitor.step("Factoring the equations", start, size);
      int from = start;
      int to = Math.min(size, from + PANEL);
      factorPanel(columns, pivots, from, to);
      Parallel.loop(
          size,
          j -> {
            if (j < from || j >= to) {
              swap(columns[j], pivots, from, to);
            }
            if (j >= to) {
              forward(columns, from, to, columns[j]);
            }
          });
    }
    return pivots;
  }

  private static void factorPanel(float[][] columns, int[] pivots, int from, int to) {
    for (int k = from; k < to; k++) {
      float[] column = columns[k];
      forward(columns, from, k, column);
      int best = k;
      for (int i = k + 1; i < column.length; i++) {
        if (Math.abs(column[i]) > Math.abs(column[best])) {
          best = i;
        }
      }
      float pivot = column[best];
      if (!(Math.abs(pivot) > 0)) {
        throw new ArithmeticException("The matrix is singular");
      }
      pivots[k] = best;
      for (int j = from; j < to; j++) {
        swap(columns[j], pivots, k, k + 1);
      }
      for (int i = k + 1; i < column.length; i++) {
        column[i] /= pivot;
      }
    }
  }

  static void substitute(float[][] factors, int[] pivots, float[][] sides) {
    int size = factors.length;
    Parallel.loop(
        (sides.length + GROUP - 1) / GROUP,
        g -> {
          float[][] group =
              Arrays.copyOfRange(sides, g * GROUP, Math.min(sides.length, (g + 1) * GROUP));
          for (float[] side : group) {
            swap(side, pivots, 0, size);
          }
          for (int from = 0; from < size; from += PANEL) {
            for (float[] side : group) {
              forward(factors, from, Math.min(size, from + PANEL), side);
            }
          }
          for (int k = size - 1; k >= 0; k--) {
            for (float[] side : group) {
              side[k] /= factors[k][k];
              subtract(side, side[k], factors[k], 0, k);
            }
          }
        });
  }

  static void swap(float[] column, int[] pivots, int from, int to) {
    for (int k = from; k < to; k++) {
      float held = column[k];
      column[k] = column[pivots[k]];
      column[pivots[k]] = held;
    }
  }

  /** Applies some columns of L to another column. */
  private static void forward(float[][] lower, int from, int to, float[] column) {
    for (int k = from; k < to; k++) {
      subtract(column, column[k], lower[k], k + 1, to);
    }
    int k = from;
    for (; k + 4 <= to; k += 4) {
      subtractFour(column, lower, k, to);
    }
    for (; k < to; k++) {
      subtract(column, column[k], lower[k], to, column.length);
    }
  }

  private static void subtract(float[] target, float factor, float[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] -= factor * other[i];
    }
  }

  private static void subtractFour(float[] target, float[][] lower, int k, int from) {
    float[] a = lower[k];
    float[] b = lower[k + 1];
    float[] c = lower[k + 2];
    float[] d = lower[k + 3];
    float ofA = target[k];
    float ofB = target[k + 1];
    float ofC = target[k + 2];
    float ofD = target[k + 3];
    for (int i = from; i < target.length; i++) {
      target[i] -= ofA * a[i] + ofB * b[i] + ofC * c[i] + ofD * d[i];
    }
  }
}
