package sulcus.decode.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.decode.MovementTrial;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.FirFilter;
import sulcus.signal.Samples;

/**
 * What is done to a trial before a decoder sees it.
 *
 * @param detrends whether each signal loses its least-squares line
 * @param lowPassHz the targets' upper edge; 0 for none
 * @param velocity whether the targets' rates of change are decoded
 */
public record TrialPreparation(boolean detrends, double lowPassHz, boolean velocity) {
  public static final TrialPreparation NONE = new TrialPreparation(false, 0, false);

  public MovementTrial apply(MovementTrial trial) {
    if (equals(NONE)) {
      return trial;
    }
    double rate = trial.times().rateHz();
    if (lowPassHz >= rate / 2) {
      throw new InputException(
          "‘target low pass’ "
              + Text.number(lowPassHz)
              + " Hz reaches half the data's rate of "
              + Text.number(rate)
              + " Hz. Give a lower edge.");
    }
    Matrix targets = trial.targets().copy();
    for (int k = 0; k < targets.rows(); k++) {
      double[] row = targets.row(k);
      // A gap neither spreads, nor is bridged.
      for (int from = 0, to = 0; from < row.length; from = to + 1) {
        to =
            IntStream.range(from, row.length)
                .filter(t -> !Double.isFinite(row[t]))
                .findFirst()
                .orElse(row.length);
        if (to > from) {
          targets.set(
              k, from, Matrix.wrap(1, to - from, target(Arrays.copyOfRange(row, from, to), rate)));
        }
      }
    }
    return new MovementTrial(
        trial.name(),
        trial.times(),
        detrends ? Samples.of(detrended(trial.signals().readAll())) : trial.signals(),
        targets);
  }

  private double[] target(double[] path, double rate) {
    int last = path.length - 1;
    double[] smooth =
        lowPassHz == 0 || last == 0
            ? path
            : FirFilter.bandPass(new Band(0, lowPassHz), rate)
                .apply(Samples.of(Matrix.wrap(1, path.length, path)), new int[] {0})
                .readAll()
                .data();
    return !velocity
        ? smooth
        : IntStream.rangeClosed(0, last)
            .mapToDouble(
                t ->
                    rate
                        * (smooth[Math.min(last, t + 1)] - smooth[Math.max(0, t - 1)])
                        / (Math.min(last, t + 1) - Math.max(0, t - 1)))
            .toArray();
  }

  private static Matrix detrended(Matrix samples) {
    Matrix result = samples.copy();
    for (int c = 0; c < samples.rows(); c++) {
      double[] row = samples.row(c);
      SimpleRegression line = new SimpleRegression();
      IntStream.range(0, row.length)
          .filter(t -> Double.isFinite(row[t]))
          .forEach(t -> line.addData(t, row[t]));
      for (int t = 0; t < row.length; t++) {
        result.set(c, t, row[t] - line.predict(t));
      }
    }
    return result;
  }
}
