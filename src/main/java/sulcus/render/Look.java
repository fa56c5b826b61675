package sulcus.render;

import java.util.Arrays;
import java.util.List;

/**
 * How a map is drawn on a cortex.
 *
 * @param limit the end of the colour scale; 0 for the greatest value
 * @param threshold the share of the limit below which the cortex stays grey
 */
public record Look(List<Side> sides, double limit, double threshold, boolean inflated) {
  /** Both hemispheres from outside and inside, and from above and below. */
  public static final List<Side> ALL_ROUND =
      List.of(Side.LEFT, Side.TOP, Side.RIGHT, Side.LEFT_MEDIAL, Side.BOTTOM, Side.RIGHT_MEDIAL);

  public static final Look USUAL = new Look(ALL_ROUND, 0, 0.25, false);

  public Look {
    sides = List.copyOf(sides);
  }

  ColourScale scale(double[] values, boolean signed) {
    return ColourScale.upTo(
        limit > 0 ? limit : Arrays.stream(values).map(Math::abs).max().orElse(0), signed);
  }

  /** Colour fades in just above the threshold. */
  ShadedSurface.Paint paint(ColourScale scale) {
    return (value, ground) -> {
      double share = Math.abs(value) / scale.high();
      return share > threshold
          ? ColourScale.mix(
              ground,
              scale.rgb(value),
              threshold == 0 ? 1 : Math.min(1, (share - threshold) / 0.08))
          : ground;
    };
  }
}
