package sulcus.io.nifti;

/**
 * What a map's values are, as its header says.
 *
 * @param degreesOfFreedom of the error; 0 if they are unknown, and for z
 */
public record Statistic(Kind kind, double degreesOfFreedom) {
  /** The distribution under the null hypothesis. */
  public enum Kind {
    T,
    Z
  }

  public Statistic {
    if (!(degreesOfFreedom >= 0) || Double.isInfinite(degreesOfFreedom)) {
      throw new IllegalArgumentException("Degrees of freedom must be finite and not negative");
    }
  }
}
