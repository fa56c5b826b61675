package sulcus.command.internal.batch;

import java.util.Arrays;
import sulcus.core.Statistics;

/**
 * One figure of a recording's quality, with the rule for a person who differs in it.
 *
 * @param column its name in the table's file
 */
record QualityFigure(Kind kind, String column, String title) {
  /** With fewer, nothing tells who is the odd one. */
  static final int LEAST_PEOPLE = 4;

  /** Iglewicz and Hoaglin's limit, in robust standard deviations. */
  private static final double SPREADS = 3.5;

  private static final double BAD_CHANNELS = 5;
  private static final double SHARE_OF_TRIALS = 1 / 3.0;
  private static final double SHARE_OF_RANK = 0.1;
  private static final double FIT_MM = 3;
  private static final double SIGNAL_DB = 6;
  private static final double NOISE_FACTOR = 3;

  /** In the order of the table's columns. */
  enum Kind {
    BAD_CHANNELS,
    TRIALS,
    RANK,
    FIT,
    SIGNAL,
    NOISE
  }

  /** The values that are not pointed out. */
  record Usual(double low, double median, double high) {
    boolean excludes(double value) {
      return value < low || value > high;
    }
  }

  /**
   * A person differs who is worse than the median by many spreads, and by enough to matter: a dozen
   * people often have next to no spread. Noise that is too low counts too, as a wrong unit.
   */
  Usual usual(double[] values) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
    double all = Double.POSITIVE_INFINITY;
    if (known.length < LEAST_PEOPLE) {
      return new Usual(-all, Double.NaN, all);
    }
    double median = Statistics.median(known);
    double far = SPREADS * Statistics.spread(known);
    return switch (kind) {
      case BAD_CHANNELS -> new Usual(-all, median, median + Math.max(far, BAD_CHANNELS));
      case TRIALS -> new Usual(median - Math.max(far, SHARE_OF_TRIALS * median), median, all);
      case RANK -> new Usual(median - Math.max(far, SHARE_OF_RANK * median), median, all);
      case FIT -> new Usual(-all, median, median + Math.max(far, FIT_MM));
      case SIGNAL -> new Usual(median - Math.max(far, SIGNAL_DB), median, all);
      case NOISE -> {
        double factor =
            Math.max(
                NOISE_FACTOR,
                Math.exp(
                    SPREADS * Statistics.spread(Arrays.stream(known).map(Math::log).toArray())));
        yield new Usual(median / factor, median, median * factor);
      }
    };
  }
}
