package sulcus.render;

import java.util.Arrays;

/**
 * How a map's values become colours.
 *
 * @param absolute whether they lose their signs
 * @param above the magnitude, in the map's SI unit, below which the cortex stays grey; 0 leaves
 *     that to a share of the limit
 */
public record Colouring(ColourTable table, boolean absolute, double above) {
  public static final Colouring USUAL = new Colouring(ColourTable.USUAL, false, 0);

  /**
   * Colour fades in over this share of the limit, just above a threshold that is a share itself.
   */
  private static final double FADE = 0.08;

  double[] values(double[] own) {
    return absolute ? Arrays.stream(own).map(Math::abs).toArray() : own;
  }

  ColourScale scale(double magnitude, boolean signed) {
    ColourScale plain = ColourScale.upTo(magnitude, signed && !absolute);
    return new ColourScale(plain.low(), plain.high(), table);
  }

  ShadedSurface.Paint paint(ColourScale scale, double thresholdShare) {
    if (above > 0) {
      return (value, ground) -> Math.abs(value) >= above ? scale.rgb(value) : ground;
    }
    return (value, ground) -> {
      double share = Math.abs(value) / scale.high();
      return share > thresholdShare
          ? ColourScale.mix(
              ground,
              scale.rgb(value),
              thresholdShare == 0 ? 1 : Math.min(1, (share - thresholdShare) / FADE))
          : ground;
    };
  }
}
