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
    Matrix removed = Matrix.zeros(names.size(), names.size());
    for (Projector projector : projectors) {
      int[] at = new ChannelNames(projector.channels).indicesOf(names);
      Matrix patterns =
          Matrix.of(
              projector.vectors.rows(),
              at.length,
              (v, c) -> at[c] < 0 ? 0 : projector.vectors.get(v, at[c]));
      Matrix unit =
          patterns.scaleRows(
              Arrays.stream(patterns.rowDots(patterns))
                  .map(s -> s > 0 ? 1 / Math.sqrt(s) : 0)
                  .toArray());
      removed.add(1, unit.transposedTimes(unit));
    }
    Eigen eigen = removed.eigen();
    // Patterns that agree to a hundredth count once, as they do in MNE-Python.
    return eigen.vectors().columnRange(eigen.countAbove(1e-4 * eigen.values()[0]), names.size());
  }
}
