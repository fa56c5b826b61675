package sulcus.imagej.internal.image;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import sulcus.core.Statistics;
import sulcus.geometry.Volume;
import sulcus.linalg.Matrix;

/**
 * An image's first frame as the means of a few blocks. ImageJ flips, turns and shifts pixels
 * without a trace in an image's calibration or properties, so only the content can tell.
 */
record Fingerprint(int[] size, float[] means) {
  /** What has happened to an image since its fingerprint was taken. */
  enum Change {
    NONE_OR_PAINTED,
    FILTERED,
    REPLACED,
    FLIPPED,
    MOVED
  }

  private static final int BLOCKS = 12;
  private static final int[][] ORDERS = {
    {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  static Fingerprint of(Volume volume) {
    int[] size = {volume.grid().nx(), volume.grid().ny(), volume.grid().nz()};
    return ofPart(size, volume.values(), size[0], size[1], 0, 0);
  }

  /**
   * Of slices that lie at an offset in those of {@code size}; a block that they do not cover is
   * NaN.
   */
  static Fingerprint ofPart(int[] size, float[] values, int width, int height, int left, int top) {
    int[] xs = blocks(size[0], left, width);
    int[] ys = blocks(size[1], top, height);
    int[] zs = blocks(size[2], 0, size[2]);
    int[] shape = shape(size);
    double[] sums = new double[shape[0] * shape[1] * shape[2]];
    int[] counts = new int[sums.length];
    int at = 0;
    for (int z : zs) {
      for (int y : ys) {
        for (int x : xs) {
          float value = values[at++];
          if ((x | y | z) >= 0) {
            int block = (z * shape[1] + y) * shape[0] + x;
            sums[block] += Float.isFinite(value) ? value : 0;
            counts[block]++;
          }
        }
      }
    }
    float[] means = new float[sums.length];
    for (int block = 0; block < means.length; block++) {
      means[block] = (float) (sums[block] / counts[block]);
    }
    return new Fingerprint(size, means);
  }

  private static int[] shape(int[] size) {
    return Arrays.stream(size).map(n -> Math.min(BLOCKS, n)).toArray();
  }

  /**
   * The block of each index of a run, or -1. One on a border has none, so that blocks mirror
   * exactly.
   */
  private static int[] blocks(int size, int from, int length) {
    long count = Math.min(BLOCKS, size);
    IntUnaryOperator block =
        i ->
            i < 0 || i >= size || (2L * i + 1) * count % (2L * size) == 0
                ? -1
                : (int) ((2L * i + 1) * count / (2L * size));
    return IntStream.range(from, from + length)
        .map(block)
        .map(b -> b == block.applyAsInt(from - 1) || b == block.applyAsInt(from + length) ? -1 : b)
        .toArray();
  }

  String encoded() {
    ByteBuffer bytes = ByteBuffer.allocate(4 * means.length);
    bytes.asFloatBuffer().put(means);
    return Base64.getEncoder().withoutPadding().encodeToString(bytes.array());
  }

  static Fingerprint decoded(int[] size, String text) {
    float[] means = new float[Arrays.stream(shape(size)).reduce(1, Math::multiplyExact)];
    ByteBuffer.wrap(Base64.getDecoder().decode(text)).asFloatBuffer().get(means);
    return new Fingerprint(size, means);
  }

  /**
   * The blocks that the other covers, but not those inside air or one label, which would match
   * anywhere.
   */
  private int[] telling(Fingerprint now) {
    Map<Float, Long> counts =
        IntStream.range(0, means.length)
            .mapToObj(b -> means[b])
            .collect(Collectors.groupingBy(v -> v, Collectors.counting()));
    return IntStream.range(0, means.length)
        .filter(b -> counts.getOrDefault(means[b], 0L) <= 4 && !Float.isNaN(now.means[b]))
        .toArray();
  }

  /** Whether at least half of the blocks that show something are as they were. */
  boolean isMostlyKeptIn(Fingerprint now) {
    int[] blocks = telling(now);
    return blocks.length > 0
        && 2
                * Arrays.stream(blocks)
                    .filter(b -> Math.abs(means[b] - now.means[b]) <= 1e-6 * Math.abs(means[b]))
                    .count()
            >= blocks.length;
  }

  /** For an image of the same size. */
  Change changeTo(Fingerprint now) {
    if (Arrays.equals(means, now.means)) {
      return Change.NONE_OR_PAINTED;
    }
    double[] before = values();
    double[] plain = now.values();
    List<int[]> turns = turns();
    double[] likeness =
        turns.stream().mapToDouble(turn -> correlation(before, plain, turn)).toArray();
    DoubleSummaryStatistics range = Arrays.stream(likeness).summaryStatistics();
    // Edit > Invert makes the best match the most negative.
    double sign = -range.getMin() > range.getMax() ? -1 : 1;
    double best = Math.max(-range.getMin(), range.getMax());
    double[] after = Arrays.stream(plain).map(v -> sign * v).toArray();
    double weakest =
        turns.stream()
            .filter(Fingerprint::isMirror)
            .mapToDouble(turn -> agreement(before, after, turn))
            .min()
            .orElse(1);
    if ((best > 0.5 && weakest < 0.25) || (best > 0.8 && best > sign * likeness[0] + 0.1)) {
      return Change.FLIPPED;
    }
    if (weakest > 0.5 && isMostlyKeptIn(now)) {
      return Change.NONE_OR_PAINTED;
    }
    if (best > 0.5 && isMoved(before, after)) {
      return Change.MOVED;
    }
    return best > 0.5 && weakest > 0.65 ? Change.FILTERED : Change.REPLACED;
  }

  private double[] values() {
    return IntStream.range(0, means.length).mapToDouble(b -> means[b]).toArray();
  }

  /**
   * The identity, then each flip and quarter turn that keeps the size, as the block to which each
   * block goes.
   */
  private List<int[]> turns() {
    int[] shape = shape(size);
    List<int[]> turns = new ArrayList<>();
    for (int[] order : ORDERS) {
      if (IntStream.range(0, 3).allMatch(axis -> size[order[axis]] == size[axis])) {
        IntStream.range(0, 8)
            .forEach(
                flips ->
                    turns.add(
                        IntStream.range(0, means.length)
                            .map(
                                block -> {
                                  int[] place = place(block);
                                  int moved = 0;
                                  for (int axis = 2; axis >= 0; axis--) {
                                    moved =
                                        moved * shape[axis]
                                            + ((flips >> axis & 1) == 0
                                                ? place[order[axis]]
                                                : shape[axis] - 1 - place[order[axis]]);
                                  }
                                  return moved;
                                })
                            .toArray()));
      }
    }
    return turns;
  }

  private int[] place(int block) {
    int[] shape = shape(size);
    return new int[] {block % shape[0], block / shape[0] % shape[1], block / shape[0] / shape[1]};
  }

  private static boolean isMirror(int[] turn) {
    return IntStream.range(0, turn.length).allMatch(b -> turn[turn[b]] == b);
  }

  private static double correlation(double[] before, double[] after, int[] turn) {
    double r =
        turn.length < 2
            ? 0
            : new PearsonsCorrelation()
                .correlation(before, Arrays.stream(turn).mapToDouble(b -> after[b]).toArray());
    return Double.isNaN(r) ? 0 : r;
  }

  /**
   * Of the mirrored pairs of blocks that differed most, the share whose brighter one is still the
   * same. A head is so nearly symmetric that a correlation would be swayed by a stroke of paint; a
   * vote is not.
   */
  private static double agreement(double[] before, double[] after, int[] mirror) {
    double[] gaps =
        IntStream.range(0, mirror.length).mapToDouble(b -> before[b] - before[mirror[b]]).toArray();
    double[] positive = Arrays.stream(gaps).filter(gap -> gap > 0).toArray();
    if (positive.length == 0) {
      return 1;
    }
    double least = Statistics.median(positive);
    return IntStream.range(0, gaps.length)
        .filter(b -> gaps[b] >= least)
        .mapToDouble(b -> (1 + Math.signum(after[b] - after[mirror[b]])) / 2)
        .average()
        .orElse(1);
  }

  /**
   * Whether a small shift or turn explains most of what a change of contrast, shading or sharpness
   * cannot.
   */
  private boolean isMoved(double[] before, double[] after) {
    int[] shape = shape(size);
    int[] strides = {1, shape[0], shape[0] * shape[1]};
    double scale = Arrays.stream(before).map(Math::abs).max().orElseThrow();
    List<double[]> rows = new ArrayList<>();
    for (int b = 0; b < before.length; b++) {
      int[] place = place(b);
      double v = before[b] / scale;
      double[] at = new double[3];
      double[] slope = new double[3];
      double[] bend = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        double low = before[place[axis] > 0 ? b - strides[axis] : b] / scale;
        double high = before[place[axis] < shape[axis] - 1 ? b + strides[axis] : b] / scale;
        at[axis] = (place[axis] + 0.5) / shape[axis] - 0.5;
        slope[axis] = high - low;
        bend[axis] = high + low - 2 * v;
      }
      rows.add(
          new double[] {
            1,
            v,
            v * v,
            v * v * v,
            v * at[0],
            v * at[1],
            v * at[2],
            bend[0],
            bend[1],
            bend[2],
            slope[0],
            slope[1],
            slope[2],
            slope[0] * at[1] * size[1] / size[0] - slope[1] * at[0] * size[0] / size[1]
          });
    }
    Matrix design = Matrix.of(rows.size(), rows.get(0).length, (r, c) -> rows.get(r)[c]);
    Matrix target = Matrix.wrap(after.length, 1, after);
    double still = unexplained(design.columnRange(0, 10), target);
    return rows.size() > 100
        && still > 2e-3 * target.norm()
        && unexplained(design, target) < 0.8 * still;
  }

  private static double unexplained(Matrix design, Matrix target) {
    Matrix normal =
        design.transposedTimes(design).plus(Matrix.identity(design.columns()).times(1e-9));
    return target.minus(design.times(normal.solve(design.transposedTimes(target)))).norm();
  }
}
