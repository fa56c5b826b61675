package sulcus.anatomy.segment;

import java.util.Arrays;
import sulcus.geometry.Grid;

/**
 * The head in a scan, on the coarse grid.
 *
 * @param depth the distance in mm from the air in the field of view
 */
record HeadMask(Mask mask, Field depth) {
  /** Less than a newborn's brain. */
  private static final double LEAST_ML = 300;

  /** The skin's edge, as a share of the way from the air's noise to the usual tissue. */
  private static final double SKIN_LEVEL = 0.22;

  /** Scalp, skull, cortex and the white matter's rim are together thicker than this. */
  private static final double BARE_MM = 15;

  /** Finds the head in a scan's coarse image, with or without its shading. */
  static HeadMask find(Field image, Mask seen) {
    double[] sample = seen.sample(image::at);
    double mean = Arrays.stream(sample).average().orElse(0);
    double tissue = seen.and(i -> image.at(i) > mean).quantile(image::at, 0.5);

    double air = seen.and(i -> image.at(i) < 0.35 * tissue).quantile(image::at, 0.5);
    double level = air + SKIN_LEVEL * (tissue - air);
    Mask bright = image.above(level);
    Mask solid = bright.closed(4).filled().opened(4).largestPart();
    Mask mask = solid.closed(8).spanned().filled();
    if (mask.millilitres() < LEAST_ML) {
      throw Scan.notAHead("nothing of a head's size stands out from the background");
    }
    return new HeadMask(mask, seen.and(i -> !mask.has(i)).distance());
  }

  /**
   * Whether the bulk of the white matter comes so near the air that there is no room for a skull.
   */
  boolean isBare(Mask core) {
    Field distance = core.distance();
    Grid grid = mask.grid();
    double middle = core.quantile(i -> grid.position(i).z(), 0.5);
    Mask vault = mask.and(i -> depth.at(i) < 3 && grid.position(i).z() > middle);
    return vault.quantile(distance::at, 0.25) < BARE_MM;
  }

  /** The distance from the skin, negative inside. */
  Field skin() {
    return mask.signedDistance().blurred(2);
  }

  /** What lies deep under the crown, and is nearly all brain. */
  Mask cranium() {
    Field height = Field.of(mask.grid(), i -> mask.grid().position(i).z());
    double crown = mask.quantile(height::at, 0.999);
    return mask.and(i -> depth.at(i) > 18 && height.at(i) > crown - 110);
  }
}
