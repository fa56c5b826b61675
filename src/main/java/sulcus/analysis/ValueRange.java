package sulcus.analysis;

import java.util.Optional;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Threshold;
import sulcus.geometry.Volume;

/** A threshold with two ends, both on one side of 0. An open end is infinite. */
record ValueRange(String text, double lower, double upper) {
  /** Reads {@code 2..5}, {@code 3..} or {@code ..-3}; empty if the text is no range. */
  static Optional<ValueRange> parse(String text) {
    String[] ends = text.split("\\.\\.", 2);
    if (ends.length < 2) {
      return Optional.empty();
    }
    double lower = end(ends[0], Double.NEGATIVE_INFINITY);
    double upper = end(ends[1], Double.POSITIVE_INFINITY);
    if (!(lower <= upper)) {
      throw new UsageException(
          "‘threshold’ cannot use \"" + text + "\". Give a rising range, such as 2..5 or ..-3.");
    }
    if (lower < 0 && upper > 0) {
      throw new UsageException(
          "The threshold "
              + text
              + " reaches across 0, so it takes in what is not active. Keep it to one side of 0;"
              + " ‘sign’ both adds the other side.");
    }
    return Optional.of(new ValueRange(text, lower, upper));
  }

  private static double end(String text, double open) {
    return text.isBlank() ? open : Text.parse(text.strip()).orElse(Double.NaN);
  }

  /** The end nearer to 0. */
  Threshold least() {
    return new Threshold(Threshold.Kind.VALUE, Math.min(Math.abs(lower), Math.abs(upper)));
  }

  /** The range's own side, or both. Increases are the default, and so yield to it. */
  Threshold.Sign side(Threshold.Sign asked) {
    if (asked == Threshold.Sign.DECREASE && lower >= 0) {
      throw new UsageException(
          "The threshold "
              + text
              + " holds increases, but ‘sign’ asks for decreases. Change one of them.");
    }
    return asked == Threshold.Sign.INCREASE && lower < 0 ? Threshold.Sign.DECREASE : asked;
  }

  /** The map with 0 for what lies beyond the end farther from 0. */
  Volume capped(Volume map) {
    float most = (float) Math.max(Math.abs(lower), Math.abs(upper));
    float[] kept = map.values().clone();
    for (int v = 0; v < kept.length; v++) {
      kept[v] = Math.abs(kept[v]) > most ? 0 : kept[v];
    }
    return map.with(map.grid(), kept);
  }
}
