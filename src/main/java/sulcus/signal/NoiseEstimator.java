package sulcus.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SampleSet;

/**
 * Estimates the noise covariance of the good EEG and MEG channels from trials.
 *
 * <p>With under 20 samples a channel, the estimate is shrunk towards its diagonal by the oracle
 * approximating rule (Chen et al., 2010) on the correlations. Shrinking stays within what the data
 * span, so it restores no rank that a reference or cleaning has removed. After SSS, magnetometers
 * and gradiometers are shrunk within the one space that they share. With fewer samples than
 * channels, the shrinking alone fills most directions, so it counts only the samples that are
 * independent.
 */
public final class NoiseEstimator {
  private static final int AMPLE_SAMPLES_PER_CHANNEL = 20;

  private final List<Epochs> conditions;
  private final int[] rows;
  private final Sensors sensors;
  private final Monitor monitor;
  private @Nullable Matrix span;
  private final Map<Integer, Matrix> means = new ConcurrentHashMap<>();

  /** Pools the conditions, which share their sensors and times. */
  public NoiseEstimator(List<Epochs> conditions, Monitor monitor) {
    this.conditions = List.copyOf(conditions);
    this.monitor = monitor;
    rows = conditions.get(0).sensors().indices(c -> c.type().isBrain() && !c.bad());
    sensors = conditions.get(0).sensors().select(rows);
  }

  /** From a source-free range of samples, with each trial's mean over it removed. */
  public Covariance fromBaseline(TimeAxis.Range baseline) {
    if (baseline.count() < 2) {
      throw new IllegalArgumentException("A baseline needs two samples");
    }
    Matrix scatter =
        sum(
            c ->
                conditions
                    .get(c)
                    .scatter(
                        trial -> {
                          Matrix part = baseline.of(trial).selectRows(rows);
                          return part.minusPerRow(part.rowMeans());
                        },
                        monitor));
    long freedom = (long) trials() * (baseline.count() - 1);
    return estimate(
        scatter,
        freedom,
        freedom < rows.length ? freedom / samplesAlike(baseline) : (double) freedom);
  }

  /**
   * How many successive samples count as one for a covariance: Σ ρ² over the lags, until ρ first
   * falls to 0.
   */
  private double samplesAlike(TimeAxis.Range baseline) {
    double[] sums = new double[baseline.count()];
    for (Trial trial : conditions.stream().flatMap(epochs -> epochs.trials().stream()).toList()) {
      Matrix raw = baseline.of(trial.data()).selectRows(rows);
      Matrix part =
          Matrix.identity(rows.length).minus(commonMode()).times(raw.minusPerRow(raw.rowMeans()));
      Matrix scaled =
          part.scaleRows(
              Arrays.stream(part.rowDots(part)).map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toArray());
      Matrix products = scaled.transposedTimes(scaled);
      for (int t = 0; t < sums.length; t++) {
        for (int u = t; u < sums.length; u++) {
          sums[u - t] += products.get(t, u);
        }
      }
    }
    return 1
        + 2
            * Arrays.stream(sums, 1, sums.length)
                .takeWhile(sum -> sum > 0)
                .map(sum -> Math.pow(sum / sums[0], 2))
                .sum();
  }

  /** From what each trial differs from its condition's average by, over a range of samples. */
  public Covariance fromResiduals(TimeAxis.Range range) {
    if (trials() < conditions.size() + 2) {
      throw new InputException(
          "Noise from the trials needs at least three trials of a condition. Give more trials, or"
              + " use ‘noise from’ baseline.");
    }
    Matrix scatter =
        sum(
            c -> {
              Matrix mean =
                  range.of(
                      means.computeIfAbsent(
                          c, k -> conditions.get(k).average(monitor.quiet()).data()));
              return conditions
                  .get(c)
                  .scatter(trial -> range.of(trial).minus(mean).selectRows(rows), monitor.quiet());
            });
    long freedom = (long) (trials() - conditions.size()) * range.count();
    return estimate(scatter, freedom, (double) freedom);
  }

  private int trials() {
    return conditions.stream().mapToInt(Epochs::size).sum();
  }

  private Matrix sum(IntFunction<Matrix> perCondition) {
    return IntStream.range(0, conditions.size())
        .mapToObj(perCondition)
        .reduce(Matrix::plus)
        .orElseThrow();
  }

  private Covariance estimate(Matrix scatter, long freedom, double independent) {
    Matrix sample = scatter.times(1.0 / freedom);
    boolean ample = freedom >= (long) AMPLE_SAMPLES_PER_CHANNEL * rows.length;
    return Covariance.of(sensors, ample ? sample : shrunk(sample, independent), freedom);
  }

  /** Shrinks the average-referenced part alone, so that the recording's reference has no say. */
  private Matrix shrunk(Matrix sample, double freedom) {
    int size = rows.length;
    Matrix common = commonMode();
    Matrix referenced = Matrix.identity(size).minus(common).sandwich(sample);
    double[] variances = referenced.diagonal();
    double[] scales = Arrays.stream(variances).map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toArray();
    double squares = Math.pow(referenced.scaleRows(scales).scaleColumns(scales).norm(), 2);
    double weight =
        Math.min(
            1,
            (squares + (double) size * size) / ((freedom + 1) * Math.max(squares - size, 1e-12)));
    Matrix target = span().sandwich(Matrix.diagonalOf(variances)).plus(common.sandwich(sample));
    return sample.times(1 - weight).plus(target.times(weight));
  }

  /** The projection on the mean of the electrodes. */
  private Matrix commonMode() {
    int electrodes = sensors.good(ChannelType.EEG).length;
    return Matrix.of(
        rows.length,
        rows.length,
        (i, j) ->
            electrodes > 1
                    && sensors.get(i).type() == ChannelType.EEG
                    && sensors.get(j).type() == ChannelType.EEG
                ? 1.0 / electrodes
                : 0);
  }

  /** The projection on what the whole, average-referenced trials span. */
  private synchronized Matrix span() {
    if (span == null) {
      TimeAxis times = conditions.get(0).times();
      // The covariance is of the samples as they are, which need not have lost the projectors'
      // patterns.
      RankSearch search =
          new RankSearch(
              sensors.withProjectors(List.of()),
              SampleSet.of(conditions, rows, times.all()),
              SampleSet.of(conditions, rows, times.beforeZero()),
              null,
              Map.of());
      span =
          search.run().stream()
              .map(finding -> finding.empty())
              .filter(empty -> empty.rows() > 0)
              .map(empty -> empty.transposedTimes(empty))
              .reduce(Matrix.identity(rows.length).minus(commonMode()), Matrix::minus);
    }
    return span;
  }
}
