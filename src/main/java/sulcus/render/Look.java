package sulcus.render;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import sulcus.geometry.Vec3;

/**
 * How a map is drawn on a cortex.
 *
 * @param limit the end of the colour scale; 0 for the greatest value
 * @param threshold the share of the limit below which the cortex stays grey
 * @param slicedAt where slices cross, in mm; empty for the peak
 */
public record Look(
    List<Vantage> views,
    double limit,
    double threshold,
    boolean inflated,
    Colouring colouring,
    Optional<Vec3> slicedAt) {
  /** Both hemispheres from outside and inside, and from above and below. */
  public static final List<Side> ALL_ROUND =
      List.of(Side.LEFT, Side.TOP, Side.RIGHT, Side.LEFT_MEDIAL, Side.BOTTOM, Side.RIGHT_MEDIAL);

  public static final Look USUAL = new Look(ALL_ROUND, 0, 0.25, false);

  public Look {
    views = List.copyOf(views);
  }

  /** From some standard sides, in the usual colours. */
  public Look(List<Side> sides, double limit, double threshold, boolean inflated) {
    this(
        sides.stream().map(Vantage::of).toList(),
        limit,
        threshold,
        inflated,
        Colouring.USUAL,
        Optional.empty());
  }

  /** Those of its views that are standard sides. */
  public List<Side> sides() {
    return views.stream()
        .flatMap(view -> Arrays.stream(Side.values()).filter(side -> Vantage.of(side).equals(view)))
        .toList();
  }

  /** The same with another end of the colour scale. */
  public Look upTo(double newLimit) {
    return new Look(views, newLimit, threshold, inflated, colouring, slicedAt);
  }

  ColourScale scale(double[] values, boolean signed) {
    return colouring.scale(
        limit > 0 ? limit : Arrays.stream(values).map(Math::abs).max().orElse(0), signed);
  }

  ShadedSurface.Paint paint(ColourScale scale) {
    return colouring.paint(scale, threshold);
  }
}
