package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import sulcus.linalg.Matrix;

/** How a region's sources make one time course. */
public enum RegionSummary {
  /**
   * The time course that most of them share, at the size of their root mean square. A source that
   * runs against it counts as much as one that runs with it, so opposite walls do not cancel. It
   * has the sign of the strongest source.
   */
  COMPONENT,
  MEAN,
  /** The root mean square, which has no sign. */
  RMS;

  /** The component for signed currents, and the mean for potentials, magnitudes and power. */
  public static RegionSummary suiting(SourceEstimate estimate) {
    return estimate.isSigned() && !List.of("V", "dB").contains(estimate.unit()) ? COMPONENT : MEAN;
  }

  /** From sources × times. */
  public double[] of(Matrix values) {
    int count = values.rows();
    Matrix columns = values.transpose();
    if (this == MEAN) {
      return columns.rowMeans();
    }
    if (this == RMS) {
      return Arrays.stream(columns.rowDots(columns)).map(sum -> Math.sqrt(sum / count)).toArray();
    }
    double[] pattern =
        (count <= values.columns()
            ? values.gram().eigen().vectors().column(0)
            : values.times(columns.gram().eigen().vectors().column(0)));
    double strongest =
        Arrays.stream(pattern).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    double length = Math.sqrt(count * Arrays.stream(pattern).map(v -> v * v).sum());
    return Arrays.stream(columns.times(pattern))
        .map(v -> length == 0 ? 0 : Math.signum(strongest) * v / length)
        .toArray();
  }
}
