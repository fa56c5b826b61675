package sulcus.spectral.internal;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** Reads trials some at a time, so that memory does not grow with their number. */
public record Batches(Epochs trials, Mixing mixing) {
  private static final int VALUES = 1 << 22;

  /**
   * Passes on the inputs of at most so many trials at a time, and gives the count of those that
   * were whole. One with a missing sample is left out, with a warning.
   */
  public int forEach(String task, int most, Monitor monitor, Consumer<List<Matrix>> action) {
    int largest = Math.max(1, Math.min(most, VALUES / mixing.inputs() / trials.times().count()));
    int rounds = (trials.size() + largest - 1) / largest;
    int whole = 0;
    for (int round = 0; round < rounds; round++) {
      monitor.step(task, round, rounds);
      List<Trial> own =
          trials
              .trials()
              .subList(
                  (int) ((long) round * trials.size() / rounds),
                  (int) ((round + 1L) * trials.size() / rounds));
      List<Matrix> batch =
          Parallel.map(task, own.size(), monitor.quiet(), i -> mixing.inputs(own.get(i).data()))
              .stream()
              .filter(Matrix::isFinite)
              .toList();
      if (!batch.isEmpty()) {
        action.accept(batch);
      }
      whole += batch.size();
    }
    if (whole == 0) {
      throw new InputException(
          "All of ‘data’ has samples that are not numbers. Name those channels in ‘bad channels’.");
    }
    if (whole < trials.size()) {
      monitor.warn(
          "Left out "
              + (trials.size() - whole)
              + " of "
              + trials.size()
              + " pieces of the data, for samples that are not numbers.");
    }
    return whole;
  }

  /** Σ x xᵀ over the trials and the columns of what {@code part} makes of each. */
  public Matrix moment(UnaryOperator<Matrix> part, Monitor monitor) {
    Matrix sum = Matrix.zeros(mixing.inputs(), mixing.inputs());
    forEach(
        "Estimating covariance",
        Integer.MAX_VALUE,
        monitor,
        batch ->
            sum.add(
                1,
                sideBySide(
                        Parallel.map(
                            "", batch.size(), monitor.quiet(), i -> part.apply(batch.get(i))))
                    .gram()));
    return sum;
  }

  /** The same for what lies within a band. */
  public Matrix moment(Band band, Monitor monitor) {
    TimeAxis times = trials.times();
    double step = times.rateHz() / times.count();
    Matrix basis =
        Tapers.hann(times.count(), times.count())
            .fourier(
                Frequencies.within(
                    new Band(Math.max(0, band.lowHz() - step / 2), band.highHz() + step / 2),
                    times),
                times.rateHz());
    return moment(trial -> trial.timesTransposed(basis), monitor);
  }

  /** The same for one trial, or zeros if it lacks a sample. */
  public Matrix momentIfWhole(Band band) {
    return mixing.inputs(trials.trials().get(0).data()).isFinite()
        ? moment(band, Monitor.SILENT)
        : Matrix.zeros(mixing.inputs(), mixing.inputs());
  }

  static Matrix sideBySide(List<Matrix> parts) {
    int width = parts.get(0).columns();
    Matrix all = Matrix.zeros(parts.get(0).rows(), width * parts.size());
    IntStream.range(0, parts.size()).forEach(i -> all.set(0, i * width, parts.get(i)));
    return all;
  }
}
