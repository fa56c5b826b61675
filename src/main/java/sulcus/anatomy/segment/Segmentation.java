package sulcus.anatomy.segment;

import sulcus.geometry.Volume;

/**
 * A labelled head, on the grid of its scan.
 *
 * @param labels values of {@link sulcus.anatomy.Tissue}
 * @param corrected the scan without its shading
 * @param brainOnly whether the scan was stripped of its skull, so that no scalp or skull is
 *     labelled
 */
public record Segmentation(Volume labels, Volume corrected, boolean brainOnly) {}
