package sulcus.signal.movement;

import java.util.List;

/**
 * Events, with the signal in which they were found.
 *
 * @param activity the EMG's envelope or the speed, at each sample; not a number where unknown
 * @param times in seconds from the first sample
 * @param incomplete how many more began or ended where samples are missing, and were left out
 */
public record Detection(double[] activity, double rateHz, List<Double> times, int incomplete) {
  public Detection {
    times = List.copyOf(times);
  }
}
