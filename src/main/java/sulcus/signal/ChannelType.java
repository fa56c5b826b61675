package sulcus.signal;

/** What a channel measures. */
public enum ChannelType {
  EEG("V"),
  /** A magnetometer or an axial gradiometer. */
  MAG("T"),
  /** A planar gradiometer. */
  GRAD("T/m"),
  /** A reference sensor of an MEG system. */
  REF_MEG("T"),
  EOG("V"),
  ECG("V"),
  EMG("V"),
  /** Trigger codes. */
  STIM(""),
  MISC("");

  private final String unit;

  ChannelType(String unit) {
    this.unit = unit;
  }

  /** The SI unit of its samples; empty where there is none. */
  public String unit() {
    return unit;
  }

  public boolean isMeg() {
    return this == MAG || this == GRAD;
  }

  /** Whether sources can be estimated from it. */
  public boolean isBrain() {
    return this == EEG || isMeg();
  }

  /** Whether it is a measured wave, which filters and baselines apply to. */
  public boolean isSignal() {
    return this != STIM && this != MISC;
  }
}
