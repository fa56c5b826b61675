package sulcus.inverse.internal;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseFilter;
import sulcus.inverse.Measure;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * Each trial's power at each source, in dB, on the two sides of a contrast.
 *
 * @param first trials × sources
 * @param second the same for the other condition, or for the same trials' baselines
 */
public record TrialPowers(Contrast data, Matrix first, Matrix second) {
  /** The most numbers that a batch of moments holds. */
  private static final int BATCH = 1 << 22;

  /**
   * A trial counts as at least this share of its source's mean power, so that a blank one has a
   * logarithm.
   */
  private static final double FLOOR = 1e-6;

  /** For a contrast with two sides, through filters whose ranges together make up its own. */
  public static TrialPowers of(
      Contrast data, List<InverseFilter> filters, int components, Monitor monitor) {
    TimeAxis.Range baseline = data.baseline();
    Condition first = data.conditions().get(0);
    if (baseline == null) {
      return new TrialPowers(
          data,
          decibels(powers(data, first, filters, components, monitor)),
          decibels(powers(data, data.conditions().get(1), filters, components, monitor)));
    }
    // The logarithm of a short span's power is lower in the mean than a long one's, so both sides
    // are cut to one length.
    int length = Math.min(baseline.count(), data.range().count());
    Matrix kernel = soleKernel(filters);
    Function<TimeAxis.Range, Matrix> side =
        range -> {
          int count = (range.count() + length - 1) / length;
          return IntStream.range(0, count)
              .map(
                  k ->
                      range.from()
                          + (int) ((long) k * (range.count() - length) / Math.max(1, count - 1)))
              .mapToObj(
                  from ->
                      List.of(new InverseFilter(kernel, new TimeAxis.Range(from, from + length))))
              .map(piece -> decibels(powers(data, first, piece, components, monitor)))
              .reduce(Matrix::plus)
              .orElseThrow()
              .times(1.0 / count);
        };
    return new TrialPowers(data, side.apply(data.range()), side.apply(baseline));
  }

  /** The kernel of a filter that must be the same in the baseline. */
  public static Matrix soleKernel(List<InverseFilter> filters) {
    if (filters.size() > 1) {
      throw new InputException(
          "‘versus’ baseline needs one filter for all times, but this one changes with time, which"
              + " would show as a change of power. Set the condition against another, or use a"
              + " fixed filter.");
    }
    return filters.get(0).kernel();
  }

  /** Trials × sources: the mean square over the filters' ranges. */
  public static Matrix powers(
      Contrast data,
      Condition condition,
      List<InverseFilter> filters,
      int components,
      Monitor monitor) {
    List<Trial> trials = condition.requireTrials("Power").trials();
    int channels = data.rows().length;
    int pairs = channels * (channels + 1) / 2;
    int perBatch = Math.max(1, BATCH / pairs);
    Matrix sums = Matrix.zeros(trials.size(), filters.get(0).kernel().rows() / components);
    int samples = 0;
    for (InverseFilter filter : filters) {
      for (int from = 0; from < trials.size(); from += perBatch) {
        monitor.step("Imaging the power of single trials", from, trials.size());
        List<Trial> batch = trials.subList(from, Math.min(trials.size(), from + perBatch));
        Matrix moments = Matrix.zeros(batch.size(), pairs);
        Parallel.loop(
            batch.size(),
            i ->
                QuadraticForms.pack(
                    filter.range().of(batch.get(i).data()).selectRows(data.rows()).gram(),
                    moments,
                    i));
        addForms(filter.kernel(), components, moments, sums, from);
      }
      samples += filter.range().count();
    }
    if (!sums.isFinite()) {
      throw new InputException(
          "The trials of "
              + condition.name()
              + " have samples that are not numbers. Name those channels in ‘bad channels’, or"
              + " choose another ‘time range’.");
    }
    return sums.times(1.0 / samples);
  }

  private static void addForms(
      Matrix kernel, int components, Matrix moments, Matrix sums, int firstTrial) {
    QuadraticForms.apply(
        kernel,
        sums.columns(),
        s -> IntStream.range(s * components, (s + 1) * components).toArray(),
        moments,
        (part, first) -> {
          for (int s = 0; s < part.rows(); s++) {
            for (int trial = 0; trial < part.columns(); trial++) {
              sums.set(
                  firstTrial + trial,
                  first + s,
                  sums.get(firstTrial + trial, first + s) + part.get(s, trial));
            }
          }
        });
  }

  private static Matrix decibels(Matrix powers) {
    double[] means = powers.transpose().rowMeans();
    return Matrix.of(
        powers.rows(),
        powers.columns(),
        (trial, s) ->
            10
                * Math.log10(
                    Math.max(powers.get(trial, s), Math.max(FLOOR * means[s], Double.MIN_NORMAL))));
  }

  /** Whether the two sides are the same trials. */
  public boolean arePaired() {
    return data.baseline() != null;
  }

  /** Sources × 1: the contrast's measure. */
  public Matrix image() {
    double[] one = first.transpose().rowMeans();
    double[] other = second.transpose().rowMeans();
    return Matrix.of(
        one.length,
        1,
        (s, t) ->
            data.measure() == Measure.LOG_POWER
                ? one[s] - other[s]
                : Math.pow(10, one[s] / 10) - Math.pow(10, other[s] / 10));
  }
}
