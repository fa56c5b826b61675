package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import sulcus.geometry.Vec3;
import sulcus.inverse.internal.MainDirection;
import sulcus.linalg.Matrix;

/** How a region's sources make one time course. */
public enum RegionSummary {
  /**
   * The time course that most of them share, at the size of their root mean square. A source that
   * runs against it counts as much as one that runs with it, so opposite walls do not cancel. Its
   * sign is that of a current along the region's main direction, which the normals give.
   */
  COMPONENT,
  MEAN,
  /** The root mean square, which has no sign. */
  RMS;

  /** The component for signed currents, and the mean for potentials, magnitudes, power and t. */
  public static RegionSummary suiting(SourceEstimate estimate) {
    return estimate.isSigned() && followsNormals(estimate) ? COMPONENT : MEAN;
  }

  /** The same for an estimate whose values need not be in memory. */
  public static RegionSummary suiting(Estimate estimate) {
    return !estimate.quantity().kind().hasOwnSign() && estimate.hasNegatives() ? COMPONENT : MEAN;
  }

  /**
   * Whether its signs, if it has any, say only which way each source's normal points, as a
   * current's do.
   */
  public static boolean followsNormals(SourceEstimate estimate) {
    return !estimate.kind().hasOwnSign();
  }

  /**
   * From sources × times, with no anatomy: the component has the sign of the strongest source.
   *
   * @deprecated That sign can differ between conditions. Use {@link #of(Matrix, List)}.
   */
  @Deprecated
  public double[] of(Matrix values) {
    return of(
        values,
        pattern -> Arrays.stream(pattern).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a));
  }

  /** From sources × times, and the sources' normals. */
  public double[] of(Matrix values, List<Vec3> normals) {
    return of(
        values,
        pattern ->
            Matrix.wrap(1, pattern.length, pattern).times(MainDirection.sides(normals))[0] < 0
                ? -1
                : 1);
  }

  private double[] of(Matrix values, ToDoubleFunction<double[]> side) {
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
    double sign = Math.signum(side.applyAsDouble(pattern));
    double length = Math.sqrt(count * Arrays.stream(pattern).map(v -> v * v).sum());
    return Arrays.stream(columns.times(pattern))
        .map(v -> length == 0 ? 0 : sign * v / length)
        .toArray();
  }
}
