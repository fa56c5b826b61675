package sulcus.fmri;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Volume;

/**
 * What a map's value must reach.
 *
 * @param level a value, or a probability
 */
public record Threshold(Kind kind, double level) {
  private static final Pattern FORM = Pattern.compile("(p|fdr|q|fwe)\\s*(?:<=|[<=:])?\\s*(.+)");

  /** What the level is. */
  public enum Kind {
    VALUE,
    /** Each voxel's own p. */
    P,
    /** The false discovery rate, by Benjamini and Hochberg's rule. */
    FDR,
    /** The chance of any false voxel, by Bonferroni's rule. */
    FWE
  }

  /** Which changes count. */
  public enum Sign {
    INCREASE,
    DECREASE,
    BOTH;

    /** How far a value goes the way that counts; 0 if it is not a number. */
    double strength(double value) {
      return !Double.isFinite(value)
          ? 0
          : this == BOTH ? Math.abs(value) : this == INCREASE ? value : -value;
    }

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  public Threshold {
    if (!(level >= 0) || (kind != Kind.VALUE && !(level > 0 && level < 1))) {
      throw new UsageException(
          "‘threshold’ "
              + Text.number(level)
              + " is out of range. Give a value of at least 0 (‘sign’ picks decreases), or a"
              + " probability between 0 and 1.");
    }
  }

  /** Reads {@code 3.1}, {@code p=0.001}, {@code fdr=0.05} or {@code fwe=0.05}. */
  public static Threshold parse(String text) {
    Matcher form = FORM.matcher(Text.lower(text).strip());
    boolean named = form.matches();
    return new Threshold(
        named ? Text.constant(Kind.class, form.group(1)).orElse(Kind.FDR) : Kind.VALUE,
        Text.parse(named ? form.group(2) : text)
            .orElseThrow(
                () ->
                    new UsageException(
                        "‘threshold’ cannot use \""
                            + text
                            + "\". Give a value such as 3.1, or p=0.001, fdr=0.05 or fwe=0.05.")));
  }

  /**
   * The least strength that passes; infinite if no voxel meets a false discovery rate. The voxels
   * that were tested are those that hold a number other than 0.
   *
   * @param degrees of freedom of a t-map; 0 for a z-map
   */
  public double value(Volume map, Sign sign, double degrees) {
    if (kind == Kind.VALUE) {
      return level;
    }
    double share = sign == Sign.BOTH ? level / 2 : level;
    float[] values = map.values();
    double[] tested =
        IntStream.range(0, values.length)
            .filter(v -> Float.isFinite(values[v]) && values[v] != 0)
            .mapToDouble(v -> sign.strength(values[v]))
            .sorted()
            .toArray();
    if (kind != Kind.FDR) {
      return quantile(kind == Kind.P ? share : share / Math.max(1, tested.length), degrees);
    }
    double least = quantile(share, degrees);
    for (int k = 0; k < tested.length; k++) {
      if (tested[k] >= least
          && tail(tested[k], degrees) <= share * (tested.length - k) / tested.length) {
        return tested[k];
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private static double tail(double value, double degrees) {
    return (degrees > 0
            ? Beta.regularizedBeta(degrees / (degrees + value * value), degrees / 2, 0.5)
            : Erf.erfc(value / Math.sqrt(2)))
        / 2;
  }

  /** By bisection on the tail itself, since 1 − p loses a small p. */
  private static double quantile(double p, double degrees) {
    double low = 0;
    double high = 1e6;
    while (high - low > 1e-9) {
      double middle = (low + high) / 2;
      if (tail(middle, degrees) > p) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  @Override
  public String toString() {
    return (kind == Kind.VALUE ? "" : Text.id(kind) + "=") + Text.number(level, 7);
  }
}
