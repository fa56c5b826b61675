package sulcus.inverse;

import sulcus.core.Text;

/** What is imaged. */
public enum Measure {
  /** The average, sample by sample. */
  AMPLITUDE,
  /** The mean square of the single trials over a span of time. */
  POWER,
  /**
   * The mean of each trial's power in dB, less that of the trials or baseline it is set against.
   */
  LOG_POWER,
  /**
   * The same two sides' geometric mean powers, one less the other. Unlike a ratio, it keeps a
   * prior's weights.
   */
  POWER_DIFFERENCE;

  /** Whether it squares single trials, and so has one value a source. */
  public boolean isPower() {
    return this != AMPLITUDE;
  }

  /** Whether it takes each trial's own power, so that it can be tested over trials. */
  public boolean isPerTrial() {
    return this == LOG_POWER || this == POWER_DIFFERENCE;
  }

  /** As options spell it. */
  @Override
  public String toString() {
    return Text.id(this);
  }
}
