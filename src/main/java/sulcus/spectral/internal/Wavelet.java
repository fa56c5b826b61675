package sulcus.spectral.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/**
 * What measures one frequency around one time, on the scale that MNE-Python has.
 *
 * @param rows for each taper, the real and the imaginary part, over the samples around that time
 * @param reach how near to a trial's end a time is spoilt, in seconds
 */
public record Wavelet(Matrix rows, double reach) {
  /** The standard deviations at which Morlet's Gaussian is cut. */
  private static final double TAILS = 5;

  /** Beyond this many, the samples that a trial lacks cost a steady rhythm under 0.06 dB. */
  private static final double SPOILT = 2.5;

  private static final double HALF_WIDTH = 2;
  private static final int TAPERS = 3;

  /** The seconds that Morlet's wavelet takes for each cycle, times its frequency. */
  public static final double MORLET_SPAN = TAILS / Math.PI;

  /** A wave under a Gaussian, with no mean. */
  public static Wavelet morlet(double hertz, double cycles, double rateHz) {
    double deviation = cycles / (2 * Math.PI * hertz);
    int half = (int) Math.ceil(TAILS * deviation * rateHz - 1e-9) - 1;
    double offset = Math.exp(-cycles * cycles / 2);
    Matrix rows =
        Matrix.of(
            2,
            2 * half + 1,
            (part, j) -> {
              double time = (half - j) / rateHz;
              double angle = 2 * Math.PI * hertz * time;
              return (part == 0 ? Math.cos(angle) - offset : Math.sin(angle))
                  * Math.exp(-Math.pow(time / deviation, 2) / 2);
            });
    return new Wavelet(rows.times(Math.sqrt(2) / rows.norm()), SPOILT * deviation);
  }

  /** So many cycles under three of Slepian's tapers, which smooth over 4 / their duration. */
  public static Wavelet multitaper(double hertz, double cycles, double rateHz) {
    int length = (int) Math.ceil(cycles / hertz * rateHz - 1e-9);
    if (length <= 2 * HALF_WIDTH) {
      throw new InputException(
          "At "
              + Text.number(hertz)
              + " Hz, "
              + Text.number(cycles)
              + " cycles hold too few samples for three tapers. Raise ‘cycles’.");
    }
    Tapers tapers = Tapers.slepian(length, HALF_WIDTH, TAPERS);
    Matrix rows = Matrix.zeros(2 * tapers.count(), length);
    for (int k = 0; k < tapers.count(); k++) {
      double[] window = tapers.windows().row(k);
      Matrix wave =
          Matrix.of(
              2,
              length,
              (part, j) -> {
                double angle = 2 * Math.PI * hertz * (length - 1 - j) / rateHz;
                return window[length - 1 - j] * (part == 0 ? Math.cos(angle) : Math.sin(angle));
              });
      Matrix level = wave.minusPerRow(wave.rowMeans());
      rows.set(2 * k, 0, level.times(2 * Math.sqrt(tapers.shares()[k]) / level.norm()));
    }
    return new Wavelet(rows, cycles / hertz / 2);
  }

  public int length() {
    return rows.columns();
  }

  /** Its probes for some rising samples of a trial, beyond whose ends it sees zeros. */
  public List<Probe> at(int[] samples, int trialLength) {
    List<Probe> probes = new ArrayList<>();
    for (int first = 0, end = 1; first < samples.length; first = end++) {
      // Times that share most of their samples take one product.
      while (end < samples.length
          && end - first < Probe.MOST_CELLS
          && samples[end] - samples[first] < length()) {
        end++;
      }
      int[] own = Arrays.copyOfRange(samples, first, end);
      int from = Math.max(0, own[0] - length() / 2);
      int to = Math.min(trialLength, own[own.length - 1] - length() / 2 + length());
      probes.add(new Probe(own.length, rows.rows(), from, () -> shifted(own, from, to)));
    }
    return probes;
  }

  private Matrix shifted(int[] samples, int from, int to) {
    Matrix basis = Matrix.zeros(samples.length * rows.rows(), to - from);
    for (int row = 0; row < basis.rows(); row++) {
      int start = samples[row / rows.rows()] - length() / 2;
      int first = Math.max(from, start);
      System.arraycopy(
          rows.data(),
          row % rows.rows() * length() + first - start,
          basis.data(),
          row * basis.columns() + first - from,
          Math.min(to, start + length()) - first);
    }
    return basis;
  }
}
