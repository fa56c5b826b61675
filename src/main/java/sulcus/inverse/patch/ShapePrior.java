package sulcus.inverse.patch;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Where and how large a patch may be: anywhere on the sheet, with an area that is uniform in its
 * logarithm.
 */
final class ShapePrior {
  /** The share of the prior that an fMRI map takes; the rest lets the data overrule it. */
  private static final double STEERED = 0.9;

  private final double[] weights;
  private final double[] cumulative;
  private final double least;
  private final double greatest;

  /** {@code activation} has a value per triangle, and is all zero without fMRI. */
  ShapePrior(ChartCover atlas, double[] activation, double leastMm2, double greatestMm2) {
    Sheet sheet = atlas.sheet();
    double area = IntStream.range(0, sheet.size()).mapToDouble(sheet::areaMm2).sum();
    double active =
        IntStream.range(0, sheet.size()).mapToDouble(t -> sheet.areaMm2(t) * activation[t]).sum();
    weights = new double[atlas.size()];
    for (int t = 0; t < sheet.size(); t++) {
      weights[atlas.anchorOf(t)] +=
          sheet.areaMm2(t)
              * ((1 - STEERED) / area + (active > 0 ? STEERED * activation[t] / active : 0));
    }
    cumulative = weights.clone();
    for (int a = 1; a < cumulative.length; a++) {
      cumulative[a] += cumulative[a - 1];
    }
    least = Math.log(Math.max(leastMm2, Math.min(area / sheet.size(), greatestMm2 / 2)));
    greatest = Math.log(greatestMm2);
  }

  RippledEllipse draw(SplittableRandom random) {
    double[] terms = new double[RippledEllipse.TERMS];
    Arrays.setAll(terms, i -> i == 0 ? random.nextDouble(least, greatest) : random.nextGaussian());
    int at = Arrays.binarySearch(cumulative, random.nextDouble(cumulative[cumulative.length - 1]));
    return new RippledEllipse(at < 0 ? -at - 1 : at, terms);
  }

  /** Up to a constant. */
  double logDensity(RippledEllipse outline) {
    double size = outline.terms()[0];
    return size < least || size > greatest
        ? Double.NEGATIVE_INFINITY
        : Math.log(weights[outline.anchor()]) + outline.logPrior();
  }
}
