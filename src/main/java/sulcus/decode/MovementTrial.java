package sulcus.decode;

import java.util.Arrays;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;
import sulcus.signal.TimeAxis;

/**
 * An unbroken stretch of signals with the movement that went with it.
 *
 * @param signals the input channels × samples
 * @param targets targets × samples; not a number where nothing was measured
 */
public record MovementTrial(String name, TimeAxis times, Samples signals, Matrix targets) {
  public MovementTrial {
    if (signals.length() != times.count() || targets.columns() != times.count()) {
      throw new IllegalArgumentException("A trial needs signals and targets at each of its times");
    }
  }

  /** Whether any target is known at any time. */
  public boolean isMeasured() {
    return Arrays.stream(targets.data()).anyMatch(Double::isFinite);
  }
}
