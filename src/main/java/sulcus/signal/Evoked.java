package sulcus.signal;

import java.util.List;
import sulcus.linalg.Matrix;

/**
 * An average.
 *
 * @param data channels × times
 * @param trials how many trials it averages; its noise variance is a single trial's over this
 */
public record Evoked(
    String condition, Sensors sensors, TimeAxis times, Matrix data, int trials, Band band) {
  public Evoked {
    if (data.rows() != sensors.size() || data.columns() != times.count() || trials < 1) {
      throw new IllegalArgumentException(
          "An average needs a trial, a row per channel and a column per time");
    }
  }

  public Evoked named(String name) {
    return new Evoked(name, sensors, times, data, trials, band);
  }

  /** This average as the only trial of a set of epochs. */
  public Epochs asEpochs() {
    return new Epochs(sensors, times, List.of(new Trial(condition, 0, () -> data)), band);
  }
}
