package sulcus.signal.internal;

import java.util.Arrays;
import sulcus.linalg.Matrix;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;

/** Takes each channel's offset from a trial or an average. */
public final class Baseline {
  private Baseline() {}

  /**
   * The samples less their mean over a range; triggers and miscellaneous channels stay as they are.
   */
  public static Matrix removed(Matrix samples, Sensors sensors, TimeAxis.Range range) {
    double[] offsets = range.of(samples).rowMeans();
    Arrays.setAll(offsets, c -> sensors.get(c).type().isSignal() ? offsets[c] : 0);
    return samples.minusPerRow(offsets);
  }
}
