package sulcus.spectral.internal;

import sulcus.core.Parallel;
import sulcus.inverse.Quantity;
import sulcus.linalg.Matrix;

/** Ratios of powers. */
public final class Decibels {
  public static final Quantity QUANTITY = new Quantity(Quantity.Kind.POWER_RATIO, "Power", "dB");

  private Decibels() {}

  /** 0 where either is silent. */
  public static double of(double power, double other) {
    return power > 0 && other > 0 ? 10 * Math.log10(power / other) : 0;
  }

  public static Matrix of(Matrix powers, Matrix others) {
    return Matrix.wrap(
        powers.rows(),
        powers.columns(),
        Parallel.values(powers.data().length, k -> of(powers.data()[k], others.data()[k])));
  }
}
