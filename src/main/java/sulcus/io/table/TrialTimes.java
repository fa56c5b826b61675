package sulcus.io.table;

import java.util.List;
import sulcus.signal.TimeAxis;

/** The name and times of each trial of a table, whose recording holds them end to end. */
public record TrialTimes(List<String> names, List<TimeAxis> axes) {
  public TrialTimes {
    names = List.copyOf(names);
    axes = List.copyOf(axes);
  }

  /** Whether the table has a trial column; without one it is a single stretch with no name. */
  public boolean hasTrials() {
    return !names.isEmpty();
  }
}
