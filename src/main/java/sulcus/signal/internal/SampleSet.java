package sulcus.signal.internal;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/**
 * Enough of some data to judge their channels by: stretches from all over them, side by side, each
 * less its own mean. Stretches with a missing sample are left out.
 *
 * @param samples channels × samples
 * @param stretches how many means were removed
 */
public record SampleSet(Matrix samples, int stretches) {
  private static final int SAMPLES_PER_CHANNEL = 40;
  private static final int LEAST_SAMPLES = 10_000;

  /** Fewer stretches than this would miss a run or a spell of noise. */
  private static final int LEAST_STRETCHES = 12;

  /** From some rows and a range of trials, or of averages as trials. */
  public static SampleSet of(List<Epochs> conditions, int[] rows, TimeAxis.Range range) {
    List<Trial> trials = conditions.stream().flatMap(epochs -> epochs.trials().stream()).toList();
    int length = range.count();
    return of(
        trials.size(), rows.length, length, i -> range.of(trials.get(i).data()).selectRows(rows));
  }

  /** From {@code count} stretches of channels × about {@code length} samples. */
  public static SampleSet of(int count, int channels, int length, IntFunction<Matrix> stretch) {
    int wanted = Math.max(LEAST_SAMPLES, SAMPLES_PER_CHANNEL * channels);
    int taken = length == 0 ? 0 : Math.min(count, Math.max(LEAST_STRETCHES, wanted / length + 1));
    List<Matrix> parts =
        IntStream.range(0, taken)
            .mapToObj(
                i ->
                    thinned(
                        stretch.apply((int) ((2L * i + 1) * count / (2L * taken))),
                        wanted / taken + 1))
            .filter(Matrix::isFinite)
            .toList();
    Matrix all = Matrix.zeros(channels, parts.stream().mapToInt(Matrix::columns).sum());
    int at = 0;
    for (Matrix part : parts) {
      all.set(0, at, part.minusPerRow(part.rowMeans()));
      at += part.columns();
    }
    return new SampleSet(all, parts.size());
  }

  private static Matrix thinned(Matrix stretch, int enough) {
    int stride = stretch.columns() / enough;
    return stride < 2
        ? stretch
        : stretch.selectColumns(
            IntStream.range(0, stretch.columns() / stride).map(t -> t * stride).toArray());
  }

  public int degreesOfFreedom() {
    return samples.columns() - stretches;
  }

  public SampleSet select(int... rows) {
    return new SampleSet(samples.selectRows(rows), stretches);
  }

  /** Zero if there are no samples to spare. */
  public Matrix covariance() {
    return degreesOfFreedom() < 1
        ? Matrix.zeros(samples.rows(), samples.rows())
        : samples.gram().times(1.0 / degreesOfFreedom());
  }
}
