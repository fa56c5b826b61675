package sulcus.inverse;

/**
 * How γ is chosen. It is scaled as 1 / SNR²: the whitened A R Aᵀ has a trace equal to its rank.
 *
 * @param value γ itself, when the rule is {@link Rule#FIXED}
 */
public record Regularisation(Rule rule, double value) {
  /** The ways to choose. */
  public enum Rule {
    /** The papers' iteration, which needs the noise covariance. */
    ITERATION,
    L_CURVE,
    GCV,
    FIXED,
    /** For a rhythm: γ Q weighs as much as A R Aᵀ, at the sensors and not after whitening. */
    BALANCED
  }

  public static Regularisation by(Rule rule) {
    return new Regularisation(rule, 1);
  }

  public static Regularisation fixed(double value) {
    return new Regularisation(Rule.FIXED, value);
  }
}
