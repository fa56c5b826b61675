package sulcus.spectral.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * Windows for a segment.
 *
 * @param windows tapers × samples, each of about unit length
 * @param shares the weight of each in a mean of powers, which add up to 1
 */
public record Tapers(Matrix windows, double[] shares) {
  /** A taper with less of its energy inside the band is left out. */
  private static final double CONCENTRATED = 0.9;

  private static final int MOST_TAPERS = 200;
  private static final int HALVINGS = 100;
  private static final int REFINEMENTS = 3;

  /** Hann's window, which would reach 0 again at the sample {@code period}. */
  public static Tapers hann(int length, int period) {
    Matrix window = Matrix.of(1, length, (k, t) -> 1 - Math.cos(2 * Math.PI * t / period));
    return new Tapers(window.times(1 / window.norm()), new double[] {1});
  }

  /**
   * Slepian's sequences (Bell Syst Tech J 57:1371, 1978), as the eigenvectors of a tridiagonal
   * matrix. They are made one sample longer and cut, which makes them periodic.
   *
   * @param halfWidth half the band that they smooth over, in cycles per segment
   */
  public static Tapers slepian(int length, double halfWidth, int most) {
    int size = length + 1;
    double edge = 2 * Math.PI * halfWidth / size;
    double[] diagonal =
        IntStream.range(0, size)
            .mapToDouble(t -> Math.pow((size - 1 - 2.0 * t) / 2, 2) * Math.cos(edge))
            .toArray();
    double[] beside =
        IntStream.range(0, size).mapToDouble(t -> t * (size - (double) t) / 2).toArray();
    List<double[]> windows = new ArrayList<>();
    List<Double> shares = new ArrayList<>();
    for (int k = 0; k < most; k++) {
      double[] window = vector(diagonal, beside, value(diagonal, beside, k));
      double inside = concentration(window, edge);
      if (k > 0 && inside <= CONCENTRATED) {
        break;
      }
      windows.add(window);
      shares.add(inside);
    }
    double sum = shares.stream().mapToDouble(share -> share).sum();
    return new Tapers(
        Matrix.of(windows.size(), length, (k, t) -> windows.get(k)[t]),
        shares.stream().mapToDouble(share -> share / sum).toArray());
  }

  /** Slepian's tapers that smooth a segment over a width in Hz; 0 takes 8 / its duration. */
  public static Tapers smoothing(TimeAxis segment, double bandwidthHz, Monitor monitor) {
    double step = segment.rateHz() / segment.count();
    double halfWidth =
        bandwidthHz == 0 ? Math.min(4, segment.count() / 4.0) : bandwidthHz / step / 2;
    double most = Math.min(MOST_TAPERS, segment.count() / 2.0);
    if (halfWidth < 0.5 || 2 * halfWidth > most) {
      throw new InputException(
          "‘bandwidth’ is "
              + Text.number(bandwidthHz)
              + " Hz, but for "
              + Text.number(1 / step, 3)
              + " s of data it must be from "
              + Text.number(step, 3)
              + " to "
              + Text.number(most * step, 3)
              + " Hz.");
    }
    Tapers tapers = slepian(segment.count(), halfWidth, (int) (2 * halfWidth + 1e-9));
    monitor.note(
        "With "
            + Text.count(tapers.count(), "taper")
            + ", each frequency takes in "
            + Text.number(halfWidth * step, 3)
            + " Hz to either side.");
    return tapers;
  }

  /**
   * The pivots of the matrix less a multiple of the identity; as many are positive as eigenvalues
   * are greater.
   */
  private static double[] pivots(double[] diagonal, double[] beside, double shift) {
    double[] pivots = new double[diagonal.length];
    for (int t = 0; t < pivots.length; t++) {
      double pivot = diagonal[t] - shift - (t == 0 ? 0 : beside[t] * beside[t] / pivots[t - 1]);
      pivots[t] = pivot == 0 ? 1e-16 * (1 + Math.abs(shift)) : pivot;
    }
    return pivots;
  }

  /** The eigenvalue that has so many above it. */
  private static double value(double[] diagonal, double[] beside, int above) {
    double high = Math.pow(diagonal.length, 2);
    double low = -high;
    for (int step = 0; step < HALVINGS && high - low > 1e-13 * Math.abs(high); step++) {
      double middle = (low + high) / 2;
      if (Arrays.stream(pivots(diagonal, beside, middle)).filter(pivot -> pivot > 0).count()
          > above) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** By inverse iteration. */
  private static double[] vector(double[] diagonal, double[] beside, double value) {
    int size = diagonal.length;
    double[] pivots = pivots(diagonal, beside, value);
    double[] vector = new SplittableRandom(1).doubles(size).toArray();
    for (int pass = 0; pass < REFINEMENTS; pass++) {
      for (int t = 1; t < size; t++) {
        vector[t] -= beside[t] / pivots[t - 1] * vector[t - 1];
      }
      for (int t = size - 1; t >= 0; t--) {
        vector[t] = (vector[t] - (t + 1 < size ? beside[t + 1] * vector[t + 1] : 0)) / pivots[t];
      }
      double length = Matrix.wrap(1, size, vector).norm();
      Arrays.setAll(vector, t -> vector[t] / length);
    }
    return vector;
  }

  /** The share of its energy inside the band, which is its eigenvalue under an ideal low-pass. */
  private static double concentration(double[] window, double edge) {
    int peak =
        IntStream.range(0, window.length)
            .reduce(0, (a, b) -> Math.abs(window[b]) > Math.abs(window[a]) ? b : a);
    return IntStream.range(0, window.length)
            .mapToDouble(
                t -> window[t] * (t == peak ? edge : Math.sin(edge * (t - peak)) / (t - peak)))
            .sum()
        / Math.PI
        / window[peak];
  }

  public int count() {
    return shares.length;
  }

  /**
   * Rows that give a segment's Fourier coefficients, without its mean: for each frequency and then
   * each taper, the real and the imaginary part. Their squares add up to the one-sided density.
   */
  public Matrix fourier(double[] frequencies, double rateHz) {
    int width = 2 * count();
    int length = windows.columns();
    Matrix rows = Matrix.zeros(frequencies.length * width, length);
    for (int f = 0; f < frequencies.length; f++) {
      double cycles = frequencies[f] / rateHz;
      // 0 Hz and half the rate have no mirror image.
      double sides = cycles < 1e-12 || cycles > 0.5 - 1e-12 ? 1 : 2;
      for (int t = 0; t < length; t++) {
        double cosine = Math.cos(2 * Math.PI * cycles * t);
        double sine = Math.sin(2 * Math.PI * cycles * t);
        for (int k = 0; k < count(); k++) {
          double size = Math.sqrt(sides * shares[k] / rateHz) * windows.get(k, t);
          rows.set(f * width + 2 * k, t, size * cosine);
          rows.set(f * width + 2 * k + 1, t, -size * sine);
        }
      }
    }
    return rows.minusPerRow(rows.rowMeans());
  }
}
