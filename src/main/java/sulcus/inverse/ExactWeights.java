package sulcus.inverse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.linalg.RowForms;

/**
 * eLORETA's fixed point Rᵢ = (Aᵢᵀ (A R Aᵀ + λ I)⁻¹ Aᵢ)^(−1/2), for a whitened gain (Pascual-Marqui
 * 2007).
 */
final class ExactWeights {
  private static final int MOST_PASSES = 50;
  private static final double SETTLED = 1e-6;
  private static final int AT_ONCE = 340;

  /** Keeps A R Aᵀ + λ I positive definite in spite of rounding. */
  private static final double LEAST_LAMBDA = 1e-11;

  private final double lambda;

  /** Aᵀ. */
  private final Matrix columns;

  private final RowForms forms;
  private final int[] all;

  private ExactWeights(Matrix gain, double lambda) {

    this.lambda = Math.max(lambda, LEAST_LAMBDA);
    columns = gain.transpose();
    forms = new RowForms(columns, MOST_PASSES / 5);
    all = IntStream.range(0, columns.rows()).toArray();
  }

  /**
   * With loose sources, the gain comes weakened by {@code shapes}, and each block is weakened by
   * them again, as in MNE-Python.
   */
  static SourceWeights of(
      Matrix gain, int components, double lambda, @Nullable SourceWeights shapes, Monitor monitor) {
    // From such a thread, no product needs a hand-over to another.
    return Parallel.onDeepStack(() -> settle(gain, components, lambda, shapes, monitor));
  }

  private static SourceWeights settle(
      Matrix gain, int components, double lambda, @Nullable SourceWeights shapes, Monitor monitor) {
    ExactWeights problem = new ExactWeights(gain, lambda);
    SourceWeights weights = SourceWeights.byDepth(gain, components, 0.5);
    Extrapolation extrapolation = new Extrapolation();
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      monitor.step("Fitting eLORETA's weights", pass, MOST_PASSES);
      Matrix last = Matrix.wrap(1, weights.blocks().length, weights.blocks());
      double[] blocks =
          components == 1
              ? problem.nextNumbers(weights.blocks())
              : problem.nextBlocks(weights, shapes);
      Matrix next = Matrix.wrap(1, blocks.length, blocks);
      if (next.times(1 / next.norm()).minus(last.times(1 / last.norm())).norm() < SETTLED) {
        return new SourceWeights(components, blocks);
      }
      weights =
          new SourceWeights(
              components,
              components == 1
                  ? extrapolation.next(weights.blocks(), blocks)
                  : pass == 0 ? blocks : extrapolation.nextEntries(weights.blocks(), blocks));
    }
    monitor.warn(
        "eLORETA's weights had not settled after "
            + MOST_PASSES
            + " passes. A larger ‘lambda’ helps.");
    return weights;
  }

  /** L, with Lᵀ L the inverse of the scaled and damped A R Aᵀ. */
  private Matrix damping(Matrix gram) {
    Matrix damped = gram.times(gram.rows() / gram.trace());
    damped.add(lambda, Matrix.identity(gram.rows()));
    return forms.inverseRoot(damped);
  }

  private double[] nextNumbers(double[] weights) {
    Matrix lower = damping(forms.scatter(all, Arrays.stream(weights).map(w -> w * w).toArray()));
    double[] seen = forms.squares(all, lower, Matrix.zeros(lower.rows(), 0)).first();
    return Arrays.stream(all)
        .mapToDouble(s -> weights[s] > 0 ? 1 / Math.sqrt(Math.sqrt(seen[s])) : 0)
        .toArray();
  }

  /** Sources go a few hundred at a time, which stay in the cache and take no fresh memory. */
  private double[] nextBlocks(SourceWeights weights, @Nullable SourceWeights shapes) {
    int sources = columns.rows() / 3;
    Matrix lower =
        damping(
            Parallel.map(
                    "",
                    (sources - 1) / AT_ONCE + 1,
                    Monitor.SILENT,
                    part -> {
                      int from = part * AT_ONCE;
                      int to = Math.min(sources, from + AT_ONCE);
                      Matrix weighted =
                          new SourceWeights(
                                  3, Arrays.copyOfRange(weights.blocks(), 9 * from, 9 * to))
                              .weighRows(columnsOf(from, to));
                      return weighted.transposedTimes(weighted);
                    })
                .stream()
                .reduce(Matrix::plus)
                .orElseThrow());
    double[] blocks = new double[weights.blocks().length];
    Parallel.ranges(
        sources,
        AT_ONCE,
        (from, to) -> {
          Matrix damped = forms.times(3 * from, 3 * to, lower);
          for (int s = from; s < to; s++) {
            if (weights.blocks()[9 * s] + weights.blocks()[9 * s + 4] + weights.blocks()[9 * s + 8]
                != 0) {
              System.arraycopy(root(gram(damped, s - from), shapes, s).data(), 0, blocks, 9 * s, 9);
            }
          }
        });
    return blocks;
  }

  private Matrix columnsOf(int fromSource, int toSource) {
    int width = columns.columns();
    return Matrix.wrap(
        3 * (toSource - fromSource),
        width,
        Arrays.copyOfRange(columns.data(), 3 * fromSource * width, 3 * toSource * width));
  }

  private static Matrix root(Matrix seen, @Nullable SourceWeights shapes, int source) {
    Eigen eigen = seen.eigen();
    // MEG in a sphere sees nothing of the radial direction.
    Matrix root = eigen.map(v -> v > 1e-7 * eigen.values()[0] ? 1 / Math.sqrt(Math.sqrt(v)) : 0);
    return shapes == null
        ? root
        : Matrix.wrap(3, 3, Arrays.copyOfRange(shapes.blocks(), 9 * source, 9 * source + 9))
            .sandwich(root.times(root))
            .eigen()
            .map(v -> Math.sqrt(Math.max(0, v)));
  }

  private static Matrix gram(Matrix damped, int source) {
    int width = damped.columns();
    double[] data = damped.data();
    double xx = 0;
    double xy = 0;
    double xz = 0;
    double yy = 0;
    double yz = 0;
    double zz = 0;
    for (int at = 3 * source * width; at < (3 * source + 1) * width; at++) {
      double x = data[at];
      double y = data[at + width];
      double z = data[at + 2 * width];
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      zz += z * z;
    }
    return Matrix.wrap(3, 3, xx, xy, xz, xy, yy, yz, xz, yz, zz);
  }
}
