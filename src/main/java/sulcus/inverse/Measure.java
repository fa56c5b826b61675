package sulcus.inverse;

/** What is imaged. */
public enum Measure {
  /** The average, sample by sample. */
  AMPLITUDE,
  /** The mean square of the single trials over a span of time. */
  POWER
}
