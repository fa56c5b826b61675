package sulcus.inverse;

import sulcus.signal.Covariance;
import sulcus.signal.NoiseEstimator;

/** Where a filter's noise covariance comes from. */
public sealed interface Noise {
  /** None is known. */
  record Unknown() implements Noise {}

  /** One covariance for all times. */
  record Fixed(Covariance covariance) implements Noise {}

  /** The trials' residuals in a window that slides along, so that the filter varies with time. */
  record Sliding(NoiseEstimator estimator, double widthSeconds) implements Noise {
    /** About as long as a blink. */
    public static final double DEFAULT_WIDTH = 0.1;
  }
}
