package sulcus.command.internal.fmri;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.geometry.Volume;

/**
 * The range of values that the user has thresholded on an open image.
 *
 * @param recording tells the host's macro recorder of it
 */
public record ImageThreshold(double lower, double upper, Runnable recording) {
  /** By the voxels that were copied from the image, for as long as those live. */
  private static final Map<float[], ImageThreshold> ATTACHED =
      Collections.synchronizedMap(new WeakHashMap<>());

  public void attachTo(Volume volume) {
    ATTACHED.put(volume.values(), this);
  }

  /** Empty unless the volume was just taken from a thresholded image. */
  public static Optional<ImageThreshold> on(Volume volume) {
    return Optional.ofNullable(ATTACHED.get(volume.values()));
  }

  /**
   * As the option {@code threshold} spells it. The outer end is left open if it cuts nothing off.
   */
  public String rule(Volume map) {
    float[] values = map.values();
    DoubleSummaryStatistics range =
        IntStream.range(0, values.length)
            .mapToDouble(v -> values[v])
            .filter(Double::isFinite)
            .summaryStatistics();
    return (lower < 0 && (float) lower <= range.getMin() ? "" : Text.number(lower, 7))
        + ".."
        + (upper > 0 && (float) upper >= range.getMax() ? "" : Text.number(upper, 7));
  }
}
