package sulcus.forward.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;

/**
 * Smoothed aggregation (Vaněk, Mandel and Brezina 1996), for a connected network's equations, which
 * leave a constant free.
 */
final class Multigrid {
  private static final int COARSEST = 400;

  /**
   * A link is strong if it has this share of the geometric mean of its ends' diagonals. Aggregates
   * follow strong links, and so stay in one tissue.
   */
  private static final double STRONG = 0.06;

  private static final double DAMPING = 2.0 / 3;

  private record Level(
      SparseRows matrix, float[] inverseDiagonal, SparseRows up, SparseRows down) {}

  private final List<Level> levels = new ArrayList<>();
  private final SparseRows coarsestInverse;

  Multigrid(SparseRows finest, Monitor monitor) {
    SparseRows matrix = finest;
    for (double strong = STRONG; matrix.rows() > COARSEST; strong /= 2) {
      monitor.step("Preparing the solver", levels.size(), 4);
      double[] diagonal = matrix.diagonal();
      float[] inverse = new float[diagonal.length];
      for (int i = 0; i < inverse.length; i++) {
        inverse[i] = (float) (1 / diagonal[i]);
      }
      SparseRows up = prolongation(matrix, strongLinks(matrix, diagonal, strong));
      Level level = new Level(matrix, inverse, up, up.transposed());
      levels.add(level);
      matrix = level.down.times(matrix.times(up));
    }
    coarsestInverse = inverse(matrix);
  }

  /** Each row's strongest link counts too, so that no node is left alone. */
  private static BitSet strongLinks(SparseRows matrix, double[] diagonal, double share) {
    BitSet strong = new BitSet();
    for (int i = 0; i < diagonal.length; i++) {
      int best = -1;
      for (int k = matrix.starts()[i]; k < matrix.starts()[i + 1]; k++) {
        int j = matrix.columns()[k];
        if (j != i) {
          strong.set(k, -matrix.values()[k] > share * Math.sqrt(diagonal[i] * diagonal[j]));
          best = best < 0 || matrix.values()[k] < matrix.values()[best] ? k : best;
        }
      }
      strong.set(best);
    }
    return strong;
  }

  private static int[] aggregates(SparseRows matrix, BitSet strong) {
    int[] starts = matrix.starts();
    int[] columns = matrix.columns();
    int[] seeds = new int[matrix.rows()];
    Arrays.fill(seeds, -1);
    for (int i = 0, count = 0; i < seeds.length; i++) {
      boolean free = seeds[i] < 0;
      for (int k = starts[i]; k < starts[i + 1] && free; k++) {
        free = !strong.get(k) || seeds[columns[k]] < 0;
      }
      if (free) {
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          seeds[columns[k]] = strong.get(k) || columns[k] == i ? count : seeds[columns[k]];
        }
        count++;
      }
    }
    // Whatever is left has a strong link into an aggregate, or it would have begun one.
    int[] all = seeds.clone();
    for (int i = 0; i < all.length; i++) {
      float best = Float.POSITIVE_INFINITY;
      for (int k = starts[i]; k < starts[i + 1] && seeds[i] < 0; k++) {
        if (strong.get(k) && seeds[columns[k]] >= 0 && matrix.values()[k] < best) {
          best = matrix.values()[k];
          all[i] = seeds[columns[k]];
        }
      }
    }
    return all;
  }

  /**
   * Each node takes its own aggregate's value, and a part of those that its strong links lead to.
   */
  private static SparseRows prolongation(SparseRows matrix, BitSet strong) {
    int[] aggregates = aggregates(matrix, strong);
    SparseRows.Builder up =
        new SparseRows.Builder(
            aggregates.length, Arrays.stream(aggregates).max().orElseThrow() + 1);
    for (int i = 0; i < aggregates.length; i++) {
      double sum = 0;
      for (int k = matrix.starts()[i]; k < matrix.starts()[i + 1]; k++) {
        sum += strong.get(k) ? matrix.values()[k] : 0;
      }
      up.add(aggregates[i], 1 - DAMPING);
      for (int k = matrix.starts()[i]; k < matrix.starts()[i + 1]; k++) {
        if (strong.get(k)) {
          up.add(aggregates[matrix.columns()[k]], DAMPING * matrix.values()[k] / sum);
        }
      }
      up.endRow();
    }
    return up.build();
  }

  private static SparseRows inverse(SparseRows matrix) {
    int size = matrix.rows();
    double constant = Arrays.stream(matrix.diagonal()).sum() / size / size;
    Matrix dense = Matrix.of(size, size, (i, j) -> constant > 0 ? constant : 1);
    for (int i = 0; i < size; i++) {
      for (int k = matrix.starts()[i]; k < matrix.starts()[i + 1]; k++) {
        dense.data()[i * size + matrix.columns()[k]] += matrix.values()[k];
      }
    }
    Matrix solved = dense.solve(Matrix.identity(size));
    SparseRows.Builder inverse = new SparseRows.Builder(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        inverse.add(j, solved.get(i, j));
      }
      inverse.endRow();
    }
    return inverse.build();
  }

  /** One symmetric V-cycle after another, with room of its own. It belongs to one thread. */
  final class Cycle {
    private final List<float[]> residuals =
        levels.stream().map(level -> new float[SparseRows.WIDTH * level.matrix.rows()]).toList();
    private final List<float[]> sides =
        levels.stream().map(level -> new float[SparseRows.WIDTH * level.down.rows()]).toList();
    private final List<float[]> corrections = sides.stream().map(float[]::clone).toList();

    /** Overwrites a block with rough solutions. */
    void solve(float[] given, float[] block) {
      solve(0, given, block);
    }

    private void solve(int depth, float[] given, float[] block) {
      Arrays.fill(block, 0);
      if (depth == levels.size()) {
        coarsestInverse.addProduct(given, 1, block);
        return;
      }
      Level level = levels.get(depth);
      float[] residual = residuals.get(depth);
      level.matrix.relax(block, given, level.inverseDiagonal, false);
      System.arraycopy(given, 0, residual, 0, given.length);
      level.matrix.addProduct(block, -1, residual);
      Arrays.fill(sides.get(depth), 0);
      level.down.addProduct(residual, 1, sides.get(depth));
      solve(depth + 1, sides.get(depth), corrections.get(depth));
      level.up.addProduct(corrections.get(depth), 1, block);
      level.matrix.relax(block, given, level.inverseDiagonal, true);
    }
  }
}
