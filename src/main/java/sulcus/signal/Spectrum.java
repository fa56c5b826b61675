package sulcus.signal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.signal.internal.Segments;

/**
 * One-sided power spectral densities by Welch's method (1967): the mean periodogram of
 * half-overlapping segments, each without its mean and under a Hann window.
 *
 * @param density channels × frequencies from 0, in SI units squared per Hz; NaN for a channel that
 *     has no segment free of missing samples
 * @param stepHz the distance between frequencies, which is one over a segment's duration
 */
public record Spectrum(Sensors sensors, Matrix density, double stepHz, int segments) {
  private static final int SHORTEST_SEGMENT = 8;

  static {
    // Channels run in parallel already, and the library's own threads would keep the JVM alive.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  public double[] frequencies() {
    return IntStream.range(0, density.columns()).mapToDouble(k -> k * stepHz).toArray();
  }

  /**
   * No segment touches a bad span or crosses a break. Segments last {@code seconds}, or as long as
   * the longest usable stretch if that is shorter.
   */
  public static Spectrum welch(Recording recording, double seconds, Monitor monitor) {
    List<TimeAxis.Range> stretches = Segments.usable(recording);
    int longest = stretches.stream().mapToInt(TimeAxis.Range::count).max().orElse(0);
    if (longest < SHORTEST_SEGMENT) {
      throw new InputException(
          "A spectrum needs "
              + SHORTEST_SEGMENT
              + " samples in a row outside the bad spans. Mark less as bad, or open a longer"
              + " recording.");
    }
    int hop = (int) Math.min(longest, Math.max(SHORTEST_SEGMENT, recording.sampleAt(seconds))) / 2;
    Samples samples = recording.samples();
    Periodograms sums = new Periodograms(samples.channels(), hop);
    int perBlock = Math.max(1, samples.blockLength() / hop - 1);
    int segments = 0;
    for (TimeAxis.Range stretch : stretches) {
      int count = Math.max(0, stretch.count() / hop - 1);
      for (int done = 0; done < count; done += perBlock) {
        int start = stretch.from() + done * hop;
        monitor.step("Estimating the spectrum", start, samples.length());
        Matrix block = samples.read(start, (Math.min(perBlock, count - done) + 1) * hop);
        Parallel.loop(block.rows(), channel -> sums.add(block, channel));
      }
      segments += count;
    }
    return new Spectrum(
        recording.sensors(),
        sums.density(recording.rateHz()),
        recording.rateHz() / (2 * hop),
        segments);
  }

  /** The running sums, a row for each channel. */
  private static final class Periodograms {
    private final int hop;
    private final double[] window;
    private final DoubleFFT_1D fft;
    private final Matrix sums;
    private final int[] counts;

    Periodograms(int channels, int hop) {
      this.hop = hop;
      window =
          IntStream.range(0, 2 * hop)
              .mapToDouble(i -> 0.5 - 0.5 * Math.cos(Math.PI * i / hop))
              .toArray();
      fft = new DoubleFFT_1D(window.length);
      sums = Matrix.zeros(channels, hop + 1);
      counts = new int[channels];
    }

    void add(Matrix block, int channel) {
      double[] work = new double[window.length];
      double[] power = sums.data();
      int row = channel * (hop + 1);
      for (int start = 0; start + work.length <= block.columns(); start += hop) {
        System.arraycopy(block.data(), channel * block.columns() + start, work, 0, work.length);
        double sum = 0;
        for (double value : work) {
          sum += value;
        }
        if (!Double.isFinite(sum)) {
          continue;
        }
        double mean = sum / work.length;
        for (int i = 0; i < work.length; i++) {
          work[i] = (work[i] - mean) * window[i];
        }
        fft.realForward(work);
        // The first two entries are the real terms at 0 and at half the rate, which have no mirror
        // image.
        power[row] += work[0] * work[0];
        power[row + hop] += work[1] * work[1];
        for (int k = 1; k < hop; k++) {
          power[row + k] += 2 * (work[2 * k] * work[2 * k] + work[2 * k + 1] * work[2 * k + 1]);
        }
        counts[channel]++;
      }
    }

    Matrix density(double rateHz) {
      double energy = Arrays.stream(window).map(w -> w * w).sum();
      return sums.scaleRows(
          Arrays.stream(counts)
              .mapToDouble(n -> n == 0 ? Double.NaN : 1 / (n * energy * rateHz))
              .toArray());
    }
  }
}
