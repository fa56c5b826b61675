package sulcus.inverse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;

/**
 * Speeds up a fixed-point iteration on weights whose common factor does not matter, by Anderson's
 * mixing of its last few steps. A weight of 0 stays 0.
 */
final class Extrapolation {
  private static final int REMEMBERED = 5;

  private final List<double[]> results = new ArrayList<>();
  private final List<double[]> steps = new ArrayList<>();

  /** The weights to try next, given that the iteration turned {@code tried} into {@code found}. */
  double[] next(double[] tried, double[] found) {
    double[] mixed = mixed(logarithms(tried), logarithms(found));
    return IntStream.range(0, found.length)
        .mapToDouble(s -> found[s] > 0 ? Math.exp(mixed[s]) : 0)
        .toArray();
  }

  /** The same for the entries of matrices, which have no logarithms. */
  double[] nextEntries(double[] tried, double[] found) {
    return mixed(unit(tried), unit(found));
  }

  private static double[] unit(double[] entries) {
    Matrix row = Matrix.wrap(1, entries.length, entries);
    return row.times(1 / row.norm()).data();
  }

  private double[] mixed(double[] start, double[] result) {
    results.add(0, result);
    steps.add(
        0, IntStream.range(0, result.length).mapToDouble(s -> result[s] - start[s]).toArray());
    int count = Math.min(REMEMBERED, steps.size());
    // The mixture of the steps that is shortest, with shares that add up to 1.
    Matrix products = Matrix.of(count, result.length, (k, s) -> steps.get(k)[s]).gram();
    products.add(1e-10, Matrix.diagonalOf(products.diagonal()));
    Matrix shares = products.times(1 / products.get(0, 0)).solve(Matrix.of(count, 1, (k, j) -> 1));
    double[] mixed =
        Matrix.of(result.length, count, (s, k) -> results.get(k)[s]).times(shares.data());
    double sum = Arrays.stream(shares.data()).sum();
    return Arrays.stream(mixed).map(value -> value / sum).toArray();
  }

  private static double[] logarithms(double[] weights) {
    double[] logarithms =
        Arrays.stream(weights).map(w -> w > 0 ? Math.log(w) : Double.NaN).toArray();
    double mean = Arrays.stream(logarithms).filter(Double::isFinite).average().orElse(0);
    return Arrays.stream(logarithms).map(v -> Double.isFinite(v) ? v - mean : 0).toArray();
  }
}
