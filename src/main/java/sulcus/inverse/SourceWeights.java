package sulcus.inverse;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * A root W of the sources' covariance before any fMRI: one block per source, 1 × 1 or 3 × 3.
 *
 * @param blocks each source's block, row after row
 */
record SourceWeights(int components, double[] blocks) {
  /** Sources weaker than this share of the strongest, in power, are silent but for rounding. */
  private static final double SILENT = 1e-12;

  private static final int MOST_PASSES = 50;
  private static final double SETTLED = 1e-6;

  /** R = ‖a‖^(−2p), with ‖a‖ taken over all of a source's columns. */
  static SourceWeights byDepth(Matrix gain, int components, double exponent) {
    double[] power = power(gain, components);
    double greatest = Arrays.stream(power).max().orElseThrow();
    double[] blocks = new double[power.length * components * components];
    for (int s = 0; s < power.length; s++) {
      for (int k = 0; k < components; k++) {
        blocks[(s * components + k) * components + k] =
            power[s] > SILENT * greatest ? Math.pow(power[s] / greatest, -exponent / 2) : 0;
      }
    }
    return new SourceWeights(components, blocks);
  }

  /** Each source's ‖a‖². */
  static double[] power(Matrix gain, int components) {
    double[] power = new double[gain.columns() / components];
    double[] data = gain.data();
    for (int row = 0, at = 0; row < gain.rows(); row++) {
      for (int column = 0; column < gain.columns(); column++, at++) {
        power[column / components] += data[at] * data[at];
      }
    }
    return power;
  }

  /**
   * eLORETA's fixed point Rᵢ = (Aᵢᵀ (A R Aᵀ + λ I)⁻¹ Aᵢ)^(−1/2), for a whitened gain
   * (Pascual-Marqui 2007).
   */
  static SourceWeights exact(Matrix gain, int components, double lambda, Monitor monitor) {
    SourceWeights weights = byDepth(gain, components, 0.5);
    Matrix columns = gain.transpose();
    int size = components * components;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      monitor.step("Fitting eLORETA's weights", pass, MOST_PASSES);
      Matrix weighted = weights.times(columns);
      Matrix gram = weighted.transposedTimes(weighted);
      Matrix damped =
          columns.times(
              gram.times(gram.rows() / gram.trace())
                  .eigen()
                  .scaledVectors(v -> 1 / Math.sqrt(Math.max(v, 0) + lambda)));
      double[] blocks = new double[weights.blocks.length];
      double[] old = weights.blocks;
      Parallel.loop(
          blocks.length / size,
          s -> {
            if (old[s * size] > 0) {
              System.arraycopy(inverseFourthRoot(damped, s, components), 0, blocks, s * size, size);
            }
          });
      Matrix next = Matrix.wrap(1, blocks.length, blocks);
      Matrix last = Matrix.wrap(1, old.length, old);
      weights = new SourceWeights(components, blocks);
      if (next.times(1 / next.norm()).minus(last.times(1 / last.norm())).norm() < SETTLED) {
        return weights;
      }
    }
    monitor.warn(
        "eLORETA's weights had not settled after "
            + MOST_PASSES
            + " passes. A larger --lambda helps.");
    return weights;
  }

  private static double[] inverseFourthRoot(Matrix damped, int source, int components) {
    Matrix rows =
        damped.selectRows(
            IntStream.range(source * components, (source + 1) * components).toArray());
    if (components == 1) {
      return new double[] {Math.pow(rows.rowDots(rows)[0], -0.25)};
    }
    Eigen eigen = rows.gram().eigen();
    // MEG in a sphere sees nothing of the radial direction.
    return eigen.map(v -> v > 1e-7 * eigen.values()[0] ? Math.pow(v, -0.25) : 0).data();
  }

  /** W M, for a matrix with a row per column of the lead field. */
  Matrix times(Matrix matrix) {
    int width = matrix.columns();
    Matrix product = Matrix.zeros(matrix.rows(), width);
    double[] from = matrix.data();
    double[] to = product.data();
    Parallel.loop(
        matrix.rows(),
        row -> {
          for (int k = 0; k < components; k++) {
            double weight = blocks[row * components + k];
            int source = (row - row % components + k) * width;
            for (int j = 0; j < width && weight != 0; j++) {
              to[row * width + j] += weight * from[source + j];
            }
          }
        });
    return product;
  }
}
