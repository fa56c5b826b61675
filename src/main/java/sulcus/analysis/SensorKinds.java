package sulcus.analysis;

import sulcus.core.Text;
import sulcus.signal.ChannelType;

/** Which sensors a step takes. */
public enum SensorKinds {
  ALL,
  EEG,
  MEG;

  public boolean take(ChannelType type) {
    return (type == ChannelType.EEG && this != MEG) || (type.isMeg() && this != EEG);
  }

  /** As options spell it. */
  @Override
  public String toString() {
    return Text.id(this);
  }
}
