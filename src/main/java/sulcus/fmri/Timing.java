package sulcus.fmri;

import java.util.Collection;
import java.util.List;
import sulcus.core.Statistics;

/**
 * When a run's volumes were taken, and what happened meanwhile.
 *
 * @param start the time of the first volume that is used, in seconds
 * @param tr the seconds from volume to volume
 */
public record Timing(int volumes, double start, double tr, List<Stimulus> stimuli) {
  public Timing {
    stimuli = List.copyOf(stimuli);
    if (volumes < 1 || !(tr > 0)) {
      throw new IllegalArgumentException("A run needs volumes, and time between them");
    }
  }

  double time(int volume) {
    return start + volume * tr;
  }

  /** The median duration of the events of some conditions. */
  static double usualDuration(List<Timing> runs, Collection<String> conditions) {
    return Statistics.median(
        runs.stream()
            .flatMap(run -> run.stimuli.stream())
            .filter(s -> conditions.contains(s.condition()))
            .mapToDouble(Stimulus::duration)
            .toArray());
  }
}
