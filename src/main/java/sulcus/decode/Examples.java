package sulcus.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;
import sulcus.signal.Rank;

/**
 * Training trials as a readout sees them. The inputs of all trials are never held at once: they are
 * computed from the binned channels when they are needed.
 */
record Examples(List<BinnedTrial> trials, Readout readout, int lags) {
  /** The most components × lags for which moments are kept; their square is 155 MB. */
  private static final int MOST_UNKNOWNS = 4400;

  /** The same for filters that change with time, whose currents have no small exact rank. */
  private static final int WINDOWED_UNKNOWNS = 2816;

  private static final int BATCH_VALUES = 1 << 23;

  /**
   * The inputs' principal components.
   *
   * @param patterns inputs × components, orthonormal
   * @param courses for each trial, bins × components
   * @param keptShare the share of the inputs' variance that they hold; exactly 1 if none was
   *     dropped
   */
  record Components(Matrix patterns, List<Matrix> courses, double keptShare) {
    boolean isExact() {
      return keptShare == 1;
    }
  }

  Examples select(int[] inputs) {
    return new Examples(trials, readout.map(kernel -> kernel.selectRows(inputs)), lags);
  }

  int mostComponents() {
    return Math.max(1, (readout.isWindowed() ? WINDOWED_UNKNOWNS : MOST_UNKNOWNS) / lags);
  }

  /**
   * The least memory that the moments and the components' courses take, if the channels are
   * independent.
   */
  double leastBytes() {
    double components =
        Math.min(
            mostComponents(),
            readout.isWindowed() ? readout.size() : Math.min(readout.size(), readout.channels()));
    return Double.BYTES
        * components
        * (components * (lags * lags + (lags - 1) * (lags - 1)) + BinnedTrial.wholeBins(trials));
  }

  Components components(Monitor monitor) {
    Eigen all;
    if (!readout.isWindowed()) {
      Svd svd = root(monitor).svd();
      all = new Eigen(Arrays.stream(svd.values()).map(s -> s * s).toArray(), svd.u());
    } else {
      all = covariance(readout, monitor).eigen();
    }
    int rank = Rank.of(all);
    if (rank == 0) {
      throw new InputException(
          "The decoder's inputs are flat. Check the channels of ‘data’ with describe.");
    }
    Eigen kept = all.leading(Math.min(rank, mostComponents()));
    List<Matrix> courses = new ArrayList<>();
    forEachBatch(
        readout.map(kept.vectors()::transposedTimes),
        "Computing the inputs",
        monitor,
        batch -> {
          for (int row = 0; row < batch.rows(); ) {
            int bins = trials.get(courses.size()).bins();
            courses.add(batch.selectRows(IntStream.range(row, row + bins).toArray()));
            row += bins;
          }
        });
    return new Components(
        kept.vectors(),
        courses,
        kept.values().length == rank
            ? 1
            : Arrays.stream(kept.values()).sum() / Arrays.stream(all.values()).sum());
  }

  /** A with A Aᵀ the inputs' covariance, found among the channels; for one kernel only. */
  private Matrix root(Monitor monitor) {
    Matrix covariance =
        covariance(readout.map(kernel -> Matrix.identity(kernel.columns())), monitor);
    // Teslas would drown in the rounding of volts.
    double[] sizes =
        Arrays.stream(covariance.diagonal()).map(v -> Math.sqrt(Math.max(0, v))).toArray();
    double[] inverse = Arrays.stream(sizes).map(s -> s > 0 ? 1 / s : 0).toArray();
    return readout
        .kernels()
        .get(0)
        .times(
            covariance
                .scaleRows(inverse)
                .scaleColumns(inverse)
                .eigen()
                .scaledVectors(v -> Math.sqrt(Math.max(0, v)))
                .scaleRows(sizes));
  }

  private Matrix covariance(Readout through, Monitor monitor) {
    Matrix products = Matrix.zeros(through.size(), through.size());
    Matrix sums = Matrix.zeros(through.size(), 1);
    forEachBatch(
        through,
        "Estimating the inputs' covariance",
        monitor,
        inputs -> {
          products.add(1, inputs.transposedTimes(inputs));
          sums.add(1, inputs.transposedTimes(Matrix.of(inputs.rows(), 1, (i, j) -> 1)));
        });
    double count = BinnedTrial.wholeBins(trials);
    products.add(-1 / count, sums.gram());
    return products.times(1 / count);
  }

  /** Passes on the inputs of some trials at a time, as their bins × inputs. */
  private void forEachBatch(
      Readout through, String task, Monitor monitor, Consumer<Matrix> action) {
    int longest = trials.stream().mapToInt(BinnedTrial::bins).max().orElseThrow();
    int size = Math.max(1, BATCH_VALUES / longest / Math.max(through.size(), through.channels()));
    for (int from = 0; from < trials.size(); from += size) {
      monitor.step(task, from, trials.size());
      action.accept(inputs(through, trials.subList(from, Math.min(trials.size(), from + size))));
    }
  }

  private static Matrix inputs(Readout through, List<BinnedTrial> batch) {
    int width = through.size();
    Matrix inputs = Matrix.zeros(batch.stream().mapToInt(BinnedTrial::bins).sum(), width);
    double[] sums = inputs.data();
    for (int p = 0; p < through.kernels().size(); p++) {
      double[] part =
          BinnedTrial.stacked(batch, p).timesTransposed(through.kernels().get(p)).data();
      int from = 0;
      int bin = 0;
      for (BinnedTrial trial : batch) {
        int to = (bin + trial.firsts()[p]) * width;
        int count = trial.means().get(p).rows() * width;
        for (int k = 0; k < count; k++) {
          sums[to + k] += part[from + k];
        }
        from += count;
        bin += trial.bins();
      }
    }
    return inputs;
  }
}
