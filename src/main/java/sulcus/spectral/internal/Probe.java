package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;

/**
 * Takes coefficients from a run of a trial's samples, for some cells of a result. A cell is one
 * frequency, or one frequency at one time.
 *
 * @param width the rows of a cell: the real and the imaginary part for each taper
 * @param from the run's first sample
 * @param basis (cells × width) × the run's samples
 */
public record Probe(int cells, int width, int from, Supplier<Matrix> basis) {
  static final int MOST_CELLS = 32;

  /** The probes of a whole segment's Fourier coefficients. */
  public static List<Probe> fourier(Tapers tapers, double[] frequencies, double rateHz) {
    return IntStream.iterate(0, f -> f < frequencies.length, f -> f + MOST_CELLS)
        .mapToObj(
            f -> Arrays.copyOfRange(frequencies, f, Math.min(frequencies.length, f + MOST_CELLS)))
        .map(own -> new Probe(own.length, 2 * tapers.count(), 0, () -> tapers.fourier(own, rateHz)))
        .toList();
  }
}
