package sulcus.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/**
 * Changes the sampling rate by a ratio of whole numbers, without shifting the signal. Frequencies
 * up to 0.4 of the lower rate pass whole, and those above half of it are stopped.
 */
public final class Resampler {
  private static final int LARGEST_FACTOR = 20_000;

  private final int up;
  private final int down;
  private final int reach;

  /** For each place of an output between two inputs, the weights of the inputs around it. */
  private final double[][] phases;

  private Resampler(int up, int down) {
    this.up = up;
    this.down = down;
    double finest = Math.max(up, down);
    // Going up, a cutoff at exactly half the old rate leaves the old samples as they were.
    double[] taps = FirFilter.lowPass((up > down ? 0.5 : 0.45) / finest, 0.1 / finest);
    int half = taps.length / 2;
    reach = half / up + 1;
    phases = new double[up][2 * reach + 1];
    for (int phase = 0; phase < up; phase++) {
      double[] weights = phases[phase];
      for (int k = -reach; k <= reach; k++) {
        int tap = half + k * up - phase;
        weights[reach + k] = tap >= 0 && tap < taps.length ? taps[tap] : 0;
      }
      double sum = Arrays.stream(weights).sum();
      Arrays.setAll(weights, k -> weights[k] / sum);
    }
  }

  /**
   * The simplest ratio that comes within a part in ten million of the wanted one, or the nearest.
   */
  public static Resampler between(double fromHz, double toHz) {
    double ratio = toHz / fromHz;
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int down = 1;
        down <= LARGEST_FACTOR && ratio * down <= LARGEST_FACTOR && least > 1e-7;
        down++) {
      double error = Math.abs(Math.rint(ratio * down) / down / ratio - 1);
      if (error < least) {
        least = error;
        best = down;
      }
    }
    if (least > 1e-3) {
      throw new InputException(
          "Cannot resample from "
              + Text.number(fromHz)
              + " Hz to "
              + Text.number(toHz)
              + " Hz: the rates are too far apart.");
    }
    return new Resampler((int) Math.rint(ratio * best), best);
  }

  /** The new rate over the old. */
  double ratio() {
    return (double) up / down;
  }

  /** A view at the new rate. Rows that hold codes are not smoothed, and keep their short pulses. */
  public Samples apply(Samples samples, IntPredicate holdsCodes) {
    return apply(samples, List.of(0, samples.length()), holdsCodes);
  }

  /** The same on one grid of times, with no smoothing across the cuts, which include both ends. */
  Samples apply(Samples samples, List<Integer> cuts, IntPredicate holdsCodes) {
    if (up == down) {
      return samples;
    }
    long length = ((long) samples.length() * up + down - 1) / down;
    if (length > Integer.MAX_VALUE) {
      throw new InputException("The resampled recording would be too long. Lower ‘resample’.");
    }
    List<Samples> parts = new ArrayList<>();
    for (int i = 1; i < cuts.size(); i++) {
      int from = (int) Math.round(cuts.get(i - 1) * ratio());
      int to = (int) (i + 1 < cuts.size() ? Math.round(cuts.get(i) * ratio()) : length);
      parts.add(
          stretch(samples.slice(cuts.get(i - 1), cuts.get(i)), cuts.get(i - 1), to, holdsCodes)
              .slice(from, to));
    }
    return Samples.joined(parts);
  }

  /**
   * Outputs are numbered as in the whole recording, in which the stretch starts at {@code offset}.
   */
  private Samples stretch(Samples samples, int offset, int length, IntPredicate holdsCodes) {
    return Samples.of(
        samples.channels(),
        length,
        (int) Math.max(16, samples.blockLength() * Math.min(1, ratio())),
        (start, count) -> {
          long first = (long) start * down / up - reach;
          Matrix input =
              samples.readPadded(
                  first - offset,
                  (int) ((long) (start + count - 1) * down / up + reach - first + 1));
          Matrix output = Matrix.zeros(samples.channels(), count);
          Parallel.loop(
              samples.channels(),
              row -> {
                boolean codes = holdsCodes.test(row);
                for (int j = 0; j < count; j++) {
                  long fine = (long) (start + j) * down;
                  int at = row * input.columns() + (int) (fine / up - first);
                  output.set(
                      row,
                      j,
                      codes
                          ? code(input.data(), at, fine / up - offset, samples.length())
                          : dot(phases[(int) (fine % up)], input.data(), at - reach));
                }
              });
          return output;
        });
  }

  /** The code at an input, or one that comes and would be missed before the next output. */
  private double code(double[] input, int at, long sample, int length) {
    double value = input[at - (int) Math.min(0, sample)];
    for (int k = 1; value == 0 && k * up < down && sample + k < length; k++) {
      value = input[at + k];
    }
    return value;
  }

  private static double dot(double[] weights, double[] input, int offset) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum += weights[k] * input[offset + k];
    }
    return sum;
  }
}
