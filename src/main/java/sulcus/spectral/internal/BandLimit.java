package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.TimeAxis;

/** Keeps a band of a short stretch of samples, through its Fourier series. */
public final class BandLimit {
  /** The width of a band's soft flanks. */
  private static final double FLANK_HZ = 1;

  static {
    // Trials run in parallel already, and the library's own threads would keep the JVM alive.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final TimeAxis times;
  private final DoubleFFT_1D fft;

  public BandLimit(TimeAxis times) {
    this.times = times;
    fft = new DoubleFFT_1D(times.count());
  }

  /**
   * Each row's real and then each row's imaginary part, after its terms from 0 Hz up are weighed
   * and the others dropped.
   */
  private List<Matrix> weighed(Matrix rows, double[] gains) {
    int count = times.count();
    List<Matrix> parts =
        List.of(Matrix.zeros(rows.rows(), count), Matrix.zeros(rows.rows(), count));
    double[] work = new double[2 * count];
    for (int row = 0; row < rows.rows(); row++) {
      Arrays.fill(work, 0);
      for (int t = 0; t < count; t++) {
        work[2 * t] = rows.get(row, t);
      }
      fft.complexForward(work);
      for (int k = 0; k < work.length; k++) {
        work[k] *= k / 2 < gains.length ? gains[k / 2] : 0;
      }
      fft.complexInverse(work, true);
      for (int t = 0; t < count; t++) {
        parts.get(0).set(row, t, work[2 * t]);
        parts.get(1).set(row, t, work[2 * t + 1]);
      }
    }
    return parts;
  }

  private double[] gains(DoubleUnaryOperator atHertz) {
    return IntStream.rangeClosed(0, times.count() / 2)
        .mapToDouble(
            k ->
                (k == 0 || 2 * k == times.count() ? 1 : 2)
                    * atHertz.applyAsDouble(k * times.rateHz() / times.count()))
        .toArray();
  }

  /** The real and the imaginary part of the analytic signal, within a band unless that is all. */
  List<Matrix> analytic(Matrix rows, Band band) {
    if (band.equals(Band.ALL)) {
      return weighed(rows, gains(hertz -> 1));
    }
    // A step from the last sample to the first would ring in every band.
    int last = rows.columns() - 1;
    return weighed(
        Matrix.of(
            rows.rows(),
            rows.columns(),
            (c, t) -> rows.get(c, t) - (rows.get(c, last) - rows.get(c, 0)) * t / last),
        gains(
            hertz -> {
              double outside = Math.max(0, Math.max(band.lowHz() - hertz, hertz - band.highHz()));
              return hertz > 0 && outside < FLANK_HZ
                  ? (1 + Math.cos(Math.PI * outside / FLANK_HZ)) / 2
                  : 0;
            }));
  }

  /**
   * Samples under Hann's window, with only the terms in a band. Their mean products are the real
   * part of the cross-spectral density, summed over that band.
   */
  public Matrix tapered(Matrix rows, Band band) {
    double[] window =
        Tapers.hann(times.count(), times.count() - 1)
            .windows()
            .times(Math.sqrt(times.count()))
            .data();
    return weighed(
            rows.minusPerRow(rows.rowMeans()).scaleColumns(window),
            gains(
                hertz ->
                    hertz > 0 && hertz >= band.lowHz() - 1e-9 && hertz <= band.highHz() + 1e-9
                        ? 1
                        : 0))
        .get(0);
  }
}
