package sulcus.inverse;

/**
 * What an estimate's values are. Code decides by the kind; the name and the unit are for readers.
 *
 * @param name such as "Cortical potential"
 * @param unit an SI unit, dB, or empty
 */
public record Quantity(Kind kind, String name, String unit) {
  /** What may be done with the values. */
  public enum Kind {
    /** A dipole's moment along its normal, or that over its noise. The sign follows the folds. */
    CURRENT,
    /** The size of a current. */
    MAGNITUDE,
    POTENTIAL,
    POWER,
    /** One power over another, in dB. */
    POWER_RATIO,
    /** One power or magnitude less another. */
    DIFFERENCE,
    /** A t or a z. */
    STATISTIC,
    /** A prior's weight, a probability, or any other measure that is never below 0. */
    WEIGHT;

    /** Whether a negative value means less, so that signs compare between sources and people. */
    public boolean hasOwnSign() {
      return this == POTENTIAL || this == POWER_RATIO || this == DIFFERENCE || this == STATISTIC;
    }
  }

  /** What a linear filter puts out, with one row per source or three. */
  public static Quantity ofFilter(String name, String unit, int components) {
    return new Quantity(
        unit.equals("V") ? Kind.POTENTIAL : components > 1 ? Kind.MAGNITUDE : Kind.CURRENT,
        name,
        unit);
  }

  /** For results and programs that state no kind, the one that their words imply. */
  public static Quantity implied(String name, String unit) {
    Kind kind =
        unit.equals("dB")
            ? Kind.POWER_RATIO
            : name.matches("[tz]([ ,].*)?")
                ? Kind.STATISTIC
                : name.endsWith(" power difference")
                    ? Kind.DIFFERENCE
                    : name.endsWith(" power") ? Kind.POWER : ofFilter(name, unit, 1).kind;
    return new Quantity(kind, name, unit);
  }

  /** A measure with no unit that is never below 0. */
  public static Quantity weight(String name) {
    return new Quantity(Kind.WEIGHT, name, "");
  }

  public Quantity as(Kind other) {
    return new Quantity(other, name, unit);
  }
}
