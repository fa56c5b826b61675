package sulcus.anatomy.segment;

import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Tissue;
import sulcus.core.Monitor;
import sulcus.geometry.Volume;

/**
 * A labelled head, on the grid of its scan.
 *
 * @param labels values of {@link sulcus.anatomy.Tissue}
 * @param corrected the scan without its shading, or the labels again if there is no scan
 * @param brainOnly whether the scan was stripped of its skull, so that no scalp or skull is
 *     labelled
 */
public record Segmentation(
    Volume labels, Volume corrected, boolean brainOnly, @Nullable Skull skull) {
  /** Labels whose skull was not measured here. */
  public Segmentation(Volume labels, Volume corrected, boolean brainOnly) {
    this(labels, corrected, brainOnly, null);
  }

  /**
   * Checks labels that were painted or made elsewhere. They are kept as they are, but for stray
   * values, islands, holes and gaps in the skull or scalp, which are mended and reported. Grey and
   * white matter may be missing.
   *
   * @throws InputException if they are not nested labels of a head or a brain
   */
  public static Segmentation ofLabels(Volume labels, Monitor monitor) {
    return PaintedLabels.check(labels, monitor);
  }

  /** The volume that carries a label. */
  public double millilitres(Tissue tissue) {
    long count = 0;
    for (float value : labels.values()) {
      count += value == tissue.label() ? 1 : 0;
    }
    return count * labels.grid().voxelMm3() / 1000;
  }
}
