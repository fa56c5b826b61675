package sulcus.linalg;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.openblas.global.openblas;
import sulcus.core.Monitor;
import sulcus.core.Parallel;

/**
 * Gaussian elimination with partial pivoting on an array of columns, by OpenBLAS. The matrix stays
 * on the heap, and passes through the library in strips. A panel's row swaps are not applied to the
 * panels before it.
 */
final class NativeElimination {
  private static final int PANEL = 512;
  private static final int STRIP = 256;
  private static final int BY_COLUMNS = openblas.CblasColMajor;
  private static final int PLAIN = openblas.CblasNoTrans;

  private NativeElimination() {}

  static int[] factor(float[][] columns, Monitor monitor) {
    int size = columns.length;
    int[] pivots = new int[size];
    factorPanel(columns, pivots, 0);
    try (FloatPointer memory = new FloatPointer((long) size * PANEL)) {
      FloatBuffer panel = memory.asBuffer();
      for (int start = 0; start + PANEL < size; start += PANEL) {
        monitor.step("Factoring the equations", cube(size) - cube(size - start), cube(size));
        int from = start;
        int next = from + PANEL;
        int after = Math.min(size, next + PANEL);
        load(columns, from, next, from, size, panel);
        // The next panel is factored while the other threads go on with this one.
        Parallel.loop(
            1 + (size - after + STRIP - 1) / STRIP,
            strip -> {
              if (strip == 0) {
                for (int at = next; at < after; at += STRIP) {
                  forward(panel, pivots, from, columns, at, Math.min(after, at + STRIP));
                }
                factorPanel(columns, pivots, next);
              } else {
                int at = after + (strip - 1) * STRIP;
                forward(panel, pivots, from, columns, at, Math.min(size, at + STRIP));
              }
            });
      }
    }
    return pivots;
  }

  private static long cube(long size) {
    return size * size * size;
  }

  private static void factorPanel(float[][] columns, int[] pivots, int from) {
    int size = columns.length;
    int to = Math.min(size, from + PANEL);
    int height = size - from;
    try (FloatPointer memory = new FloatPointer((long) height * (to - from))) {
      FloatBuffer panel = memory.asBuffer();
      load(columns, from, to, from, size, panel);
      NativeCalls.single(
          scratch -> {
            IntBuffer swaps = scratch.ints(1, to - from);
            NativeCalls.require(
                openblas.LAPACKE_sgetrf_work(
                    openblas.LAPACK_COL_MAJOR, height, to - from, panel, height, swaps),
                "The matrix is singular");
            for (int k = from; k < to; k++) {
              pivots[k] = from + swaps.get(k - from) - 1;
            }
          });
      store(panel, columns, from, to, from, size);
    }
  }

  /** Applies a panel's swaps and its part of L to some columns. */
  private static void forward(
      FloatBuffer panel, int[] pivots, int row, float[][] columns, int from, int to) {
    int size = pivots.length;
    int width = Math.min(PANEL, size - row);
    int height = size - row;
    NativeCalls.single(
        scratch -> {
          for (int j = from; j < to; j++) {
            Elimination.swap(columns[j], pivots, row, row + width);
          }
          FloatBuffer strip = scratch.floats(0, size * STRIP);
          load(columns, from, to, row, size, strip);
          openblas.cblas_strsm(
              BY_COLUMNS,
              openblas.CblasLeft,
              openblas.CblasLower,
              PLAIN,
              openblas.CblasUnit,
              width,
              to - from,
              1,
              panel,
              height,
              strip,
              height);
          if (height > width) {
            openblas.cblas_sgemm(
                BY_COLUMNS,
                PLAIN,
                PLAIN,
                height - width,
                to - from,
                width,
                -1,
                below(panel, width),
                height,
                strip,
                height,
                1,
                below(strip, width),
                height);
          }
          store(strip, columns, from, to, row, size);
        });
  }

  /** Solves for the rows of a panel with its part of U, and takes them from the rows above. */
  private static void backward(
      FloatBuffer panel, int row, int end, float[][] sides, int from, int to) {
    NativeCalls.single(
        scratch -> {
          FloatBuffer strip = scratch.floats(0, sides[from].length * STRIP);
          load(sides, from, to, 0, end, strip);
          openblas.cblas_strsm(
              BY_COLUMNS,
              openblas.CblasLeft,
              openblas.CblasUpper,
              PLAIN,
              openblas.CblasNonUnit,
              end - row,
              to - from,
              1,
              below(panel, row),
              end,
              below(strip, row),
              end);
          if (row > 0) {
            openblas.cblas_sgemm(
                BY_COLUMNS,
                PLAIN,
                PLAIN,
                row,
                to - from,
                end - row,
                -1,
                panel,
                end,
                below(strip, row),
                end,
                1,
                strip,
                end);
          }
          store(strip, sides, from, to, 0, end);
        });
  }

  static void substitute(float[][] factors, int[] pivots, float[][] sides) {
    int size = factors.length;
    int group = STRIP / 4;
    try (FloatPointer memory = new FloatPointer((long) size * PANEL)) {
      FloatBuffer panel = memory.asBuffer();
      for (int start = 0; start < size; start += PANEL) {
        int row = start;
        load(factors, row, Math.min(size, row + PANEL), row, size, panel);
        Parallel.ranges(
            sides.length, group, (from, to) -> forward(panel, pivots, row, sides, from, to));
      }
      for (int start = (size - 1) / PANEL * PANEL; start >= 0; start -= PANEL) {
        int row = start;
        int end = Math.min(size, row + PANEL);
        load(factors, row, end, 0, end, panel);
        Parallel.ranges(
            sides.length, group, (from, to) -> backward(panel, row, end, sides, from, to));
      }
    }
  }

  private static FloatBuffer below(FloatBuffer block, int rows) {
    return block.slice(rows, block.capacity() - rows);
  }

  private static void load(
      float[][] columns, int from, int to, int top, int bottom, FloatBuffer block) {
    for (int j = from; j < to; j++) {
      block.put((j - from) * (bottom - top), columns[j], top, bottom - top);
    }
  }

  private static void store(
      FloatBuffer block, float[][] columns, int from, int to, int top, int bottom) {
    for (int j = from; j < to; j++) {
      block.get((j - from) * (bottom - top), columns[j], top, bottom - top);
    }
  }
}
