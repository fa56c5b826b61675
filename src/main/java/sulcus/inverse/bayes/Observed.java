package sulcus.inverse.bayes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.inverse.Contrast;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.linalg.RowForms;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * A window's whitened samples B, as far as the fit needs them.
 *
 * @param root D with D Dᵀ = B Bᵀ, and no more columns than rows
 * @param samples T, the columns of B
 */
record Observed(Matrix root, long samples) {
  /** Trials are gathered until they hold this many numbers. */
  private static final int BATCH = 1 << 22;

  static Observed of(Matrix whitened) {
    return whitened.columns() <= whitened.rows()
        ? new Observed(whitened, whitened.columns())
        : ofScatter(whitened.gram(), whitened.columns());
  }

  private static Observed ofScatter(Matrix scatter, long samples) {
    Eigen eigen = scatter.eigen();
    return new Observed(
        eigen
            .leading(Math.max(1, eigen.countAbove(1e-14 * eigen.values()[0])))
            .scaledVectors(v -> Math.sqrt(Math.max(v, 0))),
        samples);
  }

  /** The windows of a contrast's average. */
  static List<Observed> ofAverage(Contrast data, Matrix whitener, List<TimeAxis.Range> windows) {
    return windows.stream()
        .map(window -> of(whitener.times(finite(data.amplitude(window)))))
        .toList();
  }

  /**
   * The windows of all trials of all conditions. Each trial is read once, and each sample
   * multiplied once.
   */
  static List<Observed> ofTrials(
      Contrast data, Matrix whitener, List<TimeAxis.Range> windows, Monitor monitor) {
    List<Trial> trials =
        data.conditions().stream()
            .flatMap(c -> c.requireTrials("‘fit to’ trials").trials().stream())
            .toList();
    int[] edges =
        windows.stream()
            .flatMapToInt(w -> IntStream.of(w.from(), w.to()))
            .distinct()
            .sorted()
            .toArray();
    List<TimeAxis.Range> parts =
        IntStream.range(1, edges.length)
            .mapToObj(i -> new TimeAxis.Range(edges[i - 1], edges[i]))
            .filter(part -> windows.stream().anyMatch(w -> holds(w, part)))
            .toList();
    int channels = data.rows().length;
    List<Matrix> sums = parts.stream().map(part -> Matrix.zeros(channels, channels)).toList();
    int perBatch = Math.max(1, BATCH / channels / data.axis().count());
    for (int from = 0; from < trials.size(); from += perBatch) {
      monitor.step("Reading the trials", from, trials.size());
      List<Matrix> batch =
          trials.subList(from, Math.min(trials.size(), from + perBatch)).stream()
              .map(t -> t.data().selectRows(data.rows()))
              .toList();
      Parallel.loop(
          parts.size(),
          p -> {
            TimeAxis.Range part = parts.get(p);
            Matrix samples = Matrix.zeros(channels, batch.size() * part.count());
            for (int i = 0; i < batch.size(); i++) {
              samples.set(0, i * part.count(), part.of(batch.get(i)));
            }
            double[] ones = new double[samples.columns()];
            Arrays.fill(ones, 1);
            sums.get(p)
                .add(
                    1,
                    new RowForms(samples.transpose(), parts.size())
                        .scatter(IntStream.range(0, ones.length).toArray(), ones));
          });
    }
    return Parallel.map(
        "Whitening the trials",
        windows.size(),
        monitor,
        w -> {
          Matrix sum = Matrix.zeros(channels, channels);
          IntStream.range(0, parts.size())
              .filter(p -> holds(windows.get(w), parts.get(p)))
              .forEach(p -> sum.add(1, sums.get(p)));
          return ofScatter(
              whitener.sandwich(finite(sum)), (long) trials.size() * windows.get(w).count());
        });
  }

  private static boolean holds(TimeAxis.Range window, TimeAxis.Range part) {
    return window.from() <= part.from() && part.to() <= window.to();
  }

  private static Matrix finite(Matrix values) {
    if (!values.isFinite()) {
      throw new InputException(
          "‘data’ has samples that are not numbers in the baseline or in a window. Name those"
              + " channels in ‘bad channels’, or choose another ‘baseline’ or ‘time range’.");
    }
    return values;
  }

  /** tr(B Bᵀ). */
  double power() {
    return Math.pow(root.norm(), 2);
  }
}
