package sulcus.signal;

import java.util.Arrays;
import java.util.List;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * Field patterns that are projected out of the data.
 *
 * @param vectors one pattern per row, over the named channels
 * @param applied whether the stored samples have already lost them
 */
public record Projector(String name, List<String> channels, Matrix vectors, boolean applied) {
  public Projector {
    channels = List.copyOf(channels);
    if (vectors.columns() != channels.size()) {
      throw new IllegalArgumentException("A projector needs one column per channel");
    }
  }

  /** Orthonormal columns that span what the projectors leave of the named channels. */
  public static Matrix complement(List<Projector> projectors, List<String> names) {
    Matrix patterns = patterns(projectors, names);
    Eigen eigen = patterns.transposedTimes(patterns).eigen();
    return eigen.vectors().columnRange(distinct(eigen), names.size());
  }

  /** The square matrix that applies the projectors to the named channels. */
  public static Matrix projection(List<Projector> projectors, List<String> names) {
    Matrix patterns = patterns(projectors, names);
    Eigen eigen = patterns.gram().eigen();
    Matrix removed =
        eigen
            .leading(distinct(eigen))
            .scaledVectors(v -> 1 / Math.sqrt(v))
            .transposedTimes(patterns);
    return Matrix.identity(names.size()).minus(removed.transposedTimes(removed));
  }

  /** Patterns that agree to a hundredth count once, as they do in MNE-Python. */
  private static int distinct(Eigen eigen) {
    return eigen.values().length == 0 ? 0 : eigen.countAbove(1e-4 * eigen.values()[0]);
  }

  /** All patterns over the named channels, as rows of length 1 or 0. */
  private static Matrix patterns(List<Projector> projectors, List<String> names) {
    Matrix all =
        Matrix.zeros(projectors.stream().mapToInt(p -> p.vectors.rows()).sum(), names.size());
    int row = 0;
    for (Projector projector : projectors) {
      int[] at = new ChannelNames(projector.channels).indicesOf(names);
      all.set(
          row,
          0,
          Matrix.of(
              projector.vectors.rows(),
              at.length,
              (v, c) -> at[c] < 0 ? 0 : projector.vectors.get(v, at[c])));
      row += projector.vectors.rows();
    }
    return all.scaleRows(
        Arrays.stream(all.rowDots(all)).map(s -> s > 0 ? 1 / Math.sqrt(s) : 0).toArray());
  }
}
