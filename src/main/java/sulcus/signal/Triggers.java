package sulcus.signal;

import sulcus.core.Monitor;
import sulcus.signal.internal.TriggerRule;
import sulcus.signal.internal.TriggerSearch;

/** Finds events in trigger channels, whose codes are read as patterns of lines. */
public final class Triggers {
  private Triggers() {}

  /** The recording with those events too, unless its annotations already name their codes. */
  public static Recording addedTo(Recording recording, Monitor monitor) {
    return new TriggerSearch(recording, TriggerRule.USUAL, monitor).run();
  }
}
