package sulcus.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/**
 * What a regression needs of a lagged design X and its targets Y, both less their means. The
 * design's columns are the components at the oldest lag, then at the next, and so on.
 *
 * @param gram XᵀX
 * @param cross XᵀY
 * @param squares each target's sum of squares
 */
record Moments(
    long count,
    Matrix gram,
    Matrix cross,
    double[] squares,
    double[] inputMeans,
    double[] targetMeans) {
  private static final int BATCH_VALUES = 1 << 22;

  /** A place in a trial's courses, from which the following bins are one row of the design. */
  private record Row(Matrix courses, int bin, double[] targets) {}

  /**
   * The moments of some of the trials. Only the oldest lag's products are summed over the bins. One
   * lag later, the sum differs by a term at each end of every run of usable bins.
   */
  static Moments of(Examples examples, List<Matrix> courses, IntPredicate chosen, Monitor monitor) {
    int lags = examples.lags();
    int size = courses.get(0).columns();
    int unknowns = size * lags;
    List<Row> rows = new ArrayList<>();
    List<Row> heads = new ArrayList<>();
    List<Row> tails = new ArrayList<>();
    for (int i : IntStream.range(0, courses.size()).filter(chosen).toArray()) {
      BinnedTrial trial = examples.trials().get(i);
      for (int b : trial.usableBins()) {
        Row row = new Row(courses.get(i), b - lags + 1, trial.targets().row(b));
        rows.add(row);
        if (b == 0 || !trial.usable()[b - 1]) {
          heads.add(row);
        }
        if (b + 1 == trial.bins() || !trial.usable()[b + 1]) {
          tails.add(new Row(row.courses(), row.bin() + 1, row.targets()));
        }
      }
    }
    int targets = rows.get(0).targets().length;
    double[] targetMeans =
        IntStream.range(0, targets)
            .mapToDouble(
                k -> rows.stream().mapToDouble(r -> r.targets()[k]).average().orElseThrow())
            .toArray();
    // The oldest lag, the targets and a constant, against every column.
    Matrix top = Matrix.zeros(size + targets + 1, unknowns);
    forEachBatch(
        rows,
        unknowns,
        monitor,
        (batch, design) ->
            top.add(
                1,
                Matrix.of(
                        batch.size(),
                        top.rows(),
                        (t, k) ->
                            k < size
                                ? design.get(t, k)
                                : k < size + targets
                                    ? batch.get(t).targets()[k - size] - targetMeans[k - size]
                                    : 1)
                    .transposedTimes(design)));
    Matrix ends = Matrix.zeros(unknowns - size, unknowns - size);
    if (lags > 1) {
      forEachBatch(
          tails,
          ends.rows(),
          monitor,
          (batch, design) -> ends.add(1, design.transposedTimes(design)));
      forEachBatch(
          heads,
          ends.rows(),
          monitor,
          (batch, design) -> ends.add(-1, design.transposedTimes(design)));
    }
    double[] means = Arrays.stream(top.row(size + targets)).map(sum -> sum / rows.size()).toArray();
    Matrix gram = gram(top, ends, means, rows.size());
    return new Moments(
        rows.size(),
        gram,
        Matrix.of(unknowns, targets, (i, k) -> top.get(size + k, i)),
        IntStream.range(0, targets)
            .mapToDouble(
                k ->
                    rows.stream()
                        .mapToDouble(r -> Math.pow(r.targets()[k] - targetMeans[k], 2))
                        .sum())
            .toArray(),
        means,
        targetMeans);
  }

  private static void forEachBatch(
      List<Row> rows, int width, Monitor monitor, BiConsumer<List<Row>, Matrix> action) {
    int size = Math.max(1, BATCH_VALUES / width);
    for (int from = 0; from < rows.size(); from += size) {
      monitor.step("Summing the lagged products", from, rows.size());
      List<Row> batch = rows.subList(from, Math.min(rows.size(), from + size));
      Matrix design = Matrix.zeros(batch.size(), width);
      for (int t = 0; t < batch.size(); t++) {
        Row row = batch.get(t);
        System.arraycopy(
            row.courses().data(),
            row.bin() * row.courses().columns(),
            design.data(),
            t * width,
            width);
      }
      action.accept(batch, design);
    }
  }

  /** The constant that goes with a target's weights. */
  double offset(int target, double[] weights) {
    return targetMeans[target] - Vectors.dot(weights, inputMeans);
  }

  /** Fills XᵀX down its diagonals from its first rows, and removes the means. */
  private static Matrix gram(Matrix top, Matrix ends, double[] means, int count) {
    int unknowns = means.length;
    int size = unknowns - ends.rows();
    Matrix gram = Matrix.zeros(unknowns, unknowns);
    for (int i = 0; i < unknowns; i++) {
      for (int j = 0; j < unknowns; j++) {
        gram.set(
            i,
            j,
            i < size
                ? top.get(i, j)
                : j < size
                    ? top.get(j, i)
                    : gram.get(i - size, j - size) + ends.get(i - size, j - size));
      }
    }
    for (int i = 0; i < unknowns; i++) {
      for (int j = 0; j < unknowns; j++) {
        gram.data()[i * unknowns + j] -= count * means[i] * means[j];
      }
    }
    return gram;
  }
}
