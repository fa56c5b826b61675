package sulcus.inverse;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/**
 * A root W of the sources' covariance before any fMRI: one symmetric block per source, 1 × 1 or 3 ×
 * 3.
 *
 * @param blocks each source's block, row after row
 */
record SourceWeights(int components, double[] blocks) {
  /** Sources weaker than this share of the strongest, in power, are silent but for rounding. */
  private static final double SILENT = 1e-12;

  private static final int BATCH = 256;

  /** The weights of a problem's sources, by one measure of their depth. */
  static SourceWeights byDepth(
      InverseProblem problem, Matrix whitened, double exponent, LinearInverse.Norm norm) {
    Sensors sensors = problem.data().sensors();
    Matrix gain = problem.leadField().gain();
    if (norm == LinearInverse.Norm.LIMITED) {
      return byLimitedDepth(
          gain.selectRows(
              Stream.of(ChannelType.GRAD, ChannelType.MAG, ChannelType.EEG)
                  .map(type -> sensors.indices(c -> c.type() == type))
                  .filter(rows -> rows.length > 0)
                  .findFirst()
                  .orElseThrow()),
          problem.components(),
          exponent);
    }
    boolean mixed = sensors.channels().stream().map(Channel::type).distinct().count() > 1;
    return byDepth(
        mixed || norm == LinearInverse.Norm.WHITENED || exponent == 0
            ? whitened
            : Conditioning.of(sensors).basis().times(gain),
        problem.components(),
        exponent);
  }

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

  /**
   * MNE-Python's weights: R = s^(−2p), with s the greatest singular value of a source's columns. No
   * weight is much over that of a source with a tenth of the greatest s.
   */
  static SourceWeights byLimitedDepth(Matrix gain, int components, double exponent) {
    double[] weights =
        Parallel.values(
            gain.columns() / components,
            s -> {
              Matrix own = gain.columnRange(components * s, components * (s + 1));
              return 1 / own.transposedTimes(own).eigen().values()[0];
            });
    double least = Arrays.stream(weights).min().orElseThrow();
    double limit =
        Arrays.stream(weights)
            .filter(w -> w > 100 * least && Double.isFinite(w))
            .min()
            .orElse(100 * least);
    double[] blocks = new double[weights.length * components * components];
    for (int k = 0; k < weights.length * components; k++) {
      blocks[k * components + k % components] =
          Math.pow(Math.min(1, weights[k / components] / limit), exponent / 2);
    }
    return new SourceWeights(components, blocks);
  }

  /** These weights, which must be multiples of the identity, times others. */
  SourceWeights times(SourceWeights others) {
    int size = components * components;
    return new SourceWeights(
        components,
        IntStream.range(0, blocks.length)
            .mapToDouble(k -> blocks[k - k % size] * others.blocks[k])
            .toArray());
  }

  /** Each source's ‖a‖². */
  static double[] power(Matrix gain, int components) {
    double[] squares = new double[gain.columns()];
    double[] row = new double[squares.length];
    for (int i = 0; i < gain.rows(); i++) {
      System.arraycopy(gain.data(), i * row.length, row, 0, row.length);
      addSquares(row, squares);
    }
    double[] power = new double[squares.length / components];
    for (int column = 0; column < squares.length; column++) {
      power[column / components] += squares[column];
    }
    return power;
  }

  /** Overwrites M with W M, for a matrix with a row per column of the lead field. */
  Matrix weighRows(Matrix matrix) {
    int width = matrix.columns();
    double[] data = matrix.data();
    if (!isIdentity()) {
      Parallel.ranges(
          matrix.rows() / components,
          BATCH,
          (from, to) -> {
            for (int s = from; s < to; s++) {
              weighRowsOf(s, data, width);
            }
          });
    }
    return matrix;
  }

  private void weighRowsOf(int source, double[] data, int width) {
    for (int j = 0; j < width; j++) {
      weigh(source, data, source * components * width + j, width);
    }
  }

  /** Overwrites A with A W, for a matrix with the lead field's columns. */
  Matrix weighColumns(Matrix matrix) {
    int sources = matrix.columns() / components;
    if (!isIdentity()) {
      Parallel.loop(
          matrix.rows(),
          row -> {
            for (int s = 0; s < sources; s++) {
              weigh(s, matrix.data(), (row * sources + s) * components, 1);
            }
          });
    }
    return matrix;
  }

  private boolean isIdentity() {
    int size = components * components;
    return IntStream.range(0, blocks.length)
        .allMatch(k -> blocks[k] == (k % size % (components + 1) == 0 ? 1 : 0));
  }

  private void weigh(int source, double[] data, int at, int stride) {
    if (components == 1) {
      data[at] *= blocks[source];
      return;
    }
    double x = data[at];
    double y = data[at + stride];
    double z = data[at + 2 * stride];
    int w = 9 * source;
    data[at] = blocks[w] * x + blocks[w + 1] * y + blocks[w + 2] * z;
    data[at + stride] = blocks[w + 3] * x + blocks[w + 4] * y + blocks[w + 5] * z;
    data[at + 2 * stride] = blocks[w + 6] * x + blocks[w + 7] * y + blocks[w + 8] * z;
  }

  private static void addSquares(double[] row, double[] sums) {
    for (int j = 0; j < row.length; j++) {
      sums[j] += row[j] * row[j];
    }
  }
}
