package sulcus.inverse.bayes;

import java.util.stream.IntStream;
import sulcus.linalg.Matrix;

/**
 * A piece of cortex that is active as one, in one window of a filter.
 *
 * @param variance that of its total moment, in (A·m)² for the model's noise
 * @param shares each source's part of that moment
 * @param areaMm2 the median over all discs that might be the source
 * @param leastMm2 the 5th percentile of those areas
 * @param mostMm2 their 95th percentile
 */
public record Extent(
    int window,
    double variance,
    int[] sources,
    double[] shares,
    double areaMm2,
    double leastMm2,
    double mostMm2) {
  public Extent {
    if (sources.length == 0 || sources.length != shares.length || !(variance >= 0)) {
      throw new IllegalArgumentException(
          "An extent needs sources, a share for each, and a variance");
    }
  }

  /** Its source of greatest share. */
  public int centre() {
    return sources[
        IntStream.range(0, shares.length)
            .reduce((a, b) -> Math.abs(shares[b]) > Math.abs(shares[a]) ? b : a)
            .orElseThrow()];
  }

  /** What the channels see of a total moment of 1. */
  Matrix field(Matrix gain) {
    return gain.selectColumns(sources).times(Matrix.wrap(shares.length, 1, shares));
  }
}
