package sulcus.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/**
 * A zero-phase filter: a symmetric, Hamming-windowed sinc. Its reach is finite, so a block comes
 * out exactly as it would from the whole recording. Transition bands are MNE-Python's defaults.
 */
public final class FirFilter {
  /** A Hamming window of n taps has a transition band of 3.3 / n cycles per sample. */
  private static final double HAMMING_WIDTH = 3.3;

  private static final int MOST_TAPS = 1 << 22;
  private static final double NOTCH_TRANSITION_HZ = 1;

  static {
    // Channels run in parallel already, and the library's own threads would keep the JVM alive.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final double[] taps;
  private final Map<Integer, Plan> plans = new ConcurrentHashMap<>();

  private FirFilter(double[] taps) {
    this.taps = taps;
  }

  /** Passes the band whole; the transitions lie outside it. */
  public static FirFilter bandPass(Band band, double rateHz) {
    double nyquist = rateHz / 2;
    double low = band.lowHz();
    double high = band.highHz();
    if (low >= nyquist || (Double.isFinite(high) && high >= nyquist)) {
      throw new InputException(
          "‘band’ "
              + band
              + " reaches half the sampling rate, "
              + Text.number(nyquist)
              + " Hz. Choose a lower edge.");
    }
    double[] upper = {1};
    if (Double.isFinite(high)) {
      double width = Math.min(Math.max(high / 4, 2), nyquist - high);
      upper = lowPass((high + width / 2) / rateHz, width / rateHz);
    }
    if (low == 0) {
      return new FirFilter(upper);
    }
    double width = Math.min(Math.max(low / 4, 2), low);
    return new FirFilter(
        centredSum(upper, -1, lowPass((low - width / 2) / rateHz, width / rateHz)));
  }

  /**
   * A low-pass with unit gain at 0; its half-gain point and transition are in cycles per sample.
   */
  static double[] lowPass(double cutoff, double width) {
    if (HAMMING_WIDTH / width > MOST_TAPS) {
      throw new InputException(
          "The filter would need over four million taps. Move the edges of ‘band’ away from 0 and"
              + " from half the sampling rate.");
    }
    int half = (int) Math.rint(HAMMING_WIDTH / width) / 2;
    double[] taps = new double[2 * half + 1];
    for (int k = -half; k <= half; k++) {
      double sinc = k == 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * k) / (Math.PI * k);
      taps[half + k] = sinc * (0.54 + 0.46 * Math.cos(Math.PI * k / half));
    }
    double sum = Arrays.stream(taps).sum();
    return Arrays.stream(taps).map(t -> t / sum).toArray();
  }

  /** Stops each frequency and its harmonics, in bands of 0.5 Hz or 0.5 %, whichever is wider. */
  public static FirFilter notch(double[] frequenciesHz, double rateHz) {
    double nyquist = rateHz / 2;
    TreeSet<Double> lines = new TreeSet<>();
    for (double line : frequenciesHz) {
      if (line < 2 * NOTCH_TRANSITION_HZ || line > nyquist) {
        throw new InputException(
            "‘notch’ "
                + Text.number(line)
                + " must lie between 2 Hz and half the sampling rate, "
                + Text.number(nyquist)
                + " Hz. Give the frequency of the mains, 50 or 60.");
      }
      IntStream.rangeClosed(1, (int) (nyquist / line)).forEach(k -> lines.add(k * line));
    }
    double width = NOTCH_TRANSITION_HZ / rateHz;
    double[] taps = {1};
    double stopped = 0;
    for (double line : lines) {
      double reach = Math.max(0.25, line / 400) + NOTCH_TRANSITION_HZ / 2;
      // Bands that overlap are joined, or their common part would be subtracted twice.
      taps = centredSum(taps, 1, lowPass(Math.max(stopped, line - reach) / rateHz, width));
      stopped = line + reach;
      if (stopped + NOTCH_TRANSITION_HZ / 2 >= nyquist) {
        return new FirFilter(centredSum(taps, -1, new double[] {1}));
      }
      taps = centredSum(taps, -1, lowPass(stopped / rateHz, width));
    }
    return new FirFilter(taps);
  }

  /** a + factor · b, with their middles aligned. */
  private static double[] centredSum(double[] a, double factor, double[] b) {
    double[] sum = new double[Math.max(a.length, b.length)];
    System.arraycopy(a, 0, sum, (sum.length - a.length) / 2, a.length);
    for (int i = 0; i < b.length; i++) {
      sum[(sum.length - b.length) / 2 + i] += factor * b[i];
    }
    return sum;
  }

  /** The number of taps, which is odd. */
  int length() {
    return taps.length;
  }

  /** A view with the given rows filtered and the others as they were. */
  public Samples apply(Samples samples, int[] rows) {
    int half = taps.length / 2;
    return Samples.of(
        samples.channels(),
        samples.length(),
        Math.max(samples.blockLength(), 2 * taps.length),
        (start, count) -> {
          Matrix padded = samples.readPadded((long) start - half, count + 2 * half);
          Matrix result = padded.columnRange(half, half + count);
          int size =
              Math.min(powerOfTwo(Math.max(2048, 4 * taps.length)), powerOfTwo(padded.columns()));
          Plan plan = plans.computeIfAbsent(size, Plan::new);
          Parallel.loop(rows.length, i -> plan.convolve(padded, result, rows[i]));
          return result;
        });
  }

  private static int powerOfTwo(int atLeast) {
    return Integer.highestOneBit(Math.max(2, atLeast - 1)) << 1;
  }

  /** Overlap-save at one transform size. */
  private final class Plan {
    private final DoubleFFT_1D fft;
    private final double[] response;

    Plan(int size) {
      fft = new DoubleFFT_1D(size);
      response = Arrays.copyOf(taps, size);
      fft.realForward(response);
    }

    void convolve(Matrix padded, Matrix result, int row) {
      int size = response.length;
      int lost = taps.length - 1;
      double[] work = new double[size];
      for (int done = 0; done < result.columns(); done += size - lost) {
        int count = Math.min(size - lost, result.columns() - done);
        System.arraycopy(padded.data(), row * padded.columns() + done, work, 0, count + lost);
        Arrays.fill(work, count + lost, size, 0);
        BitSet spoiled = zeroMissing(work, count, lost);
        fft.realForward(work);
        // The first two entries are the real terms at 0 and at half the rate.
        work[0] *= response[0];
        work[1] *= response[1];
        for (int k = 2; k < size; k += 2) {
          double real = work[k] * response[k] - work[k + 1] * response[k + 1];
          work[k + 1] = work[k] * response[k + 1] + work[k + 1] * response[k];
          work[k] = real;
        }
        fft.realInverse(work, true);
        spoiled.stream().forEach(t -> work[lost + t] = Double.NaN);
        System.arraycopy(work, lost, result.data(), row * result.columns() + done, count);
      }
    }

    /**
     * One missing sample would spoil the whole transform. This gives the outputs that such samples
     * really reach.
     */
    private BitSet zeroMissing(double[] work, int count, int lost) {
      BitSet spoiled = new BitSet();
      int marked = 0;
      for (int k = 0; k < count + lost; k++) {
        if (!Double.isFinite(work[k])) {
          work[k] = 0;
          int from = Math.max(marked, k - lost);
          marked = Math.min(count, k + 1);
          spoiled.set(from, marked);
        }
      }
      return spoiled;
    }
  }
}
