package sulcus.inverse.internal;

import java.util.Arrays;
import java.util.List;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** The axis that a region's normals share most, which gives its current a sign. */
public final class MainDirection {
  private MainDirection() {}

  /** The unit vector along it, on the side of most normals. */
  public static Vec3 of(List<Vec3> normals) {
    Matrix all = Matrix.of(normals.size(), 3, (s, axis) -> normals.get(s).get(axis));
    double[] axis = all.transposedTimes(all).eigen().vectors().column(0);
    return Vec3.of(axis, 0).times(Arrays.stream(all.times(axis)).sum() < 0 ? -1 : 1);
  }

  /** Whether each normal points with it, as 1, or against it, as −1. */
  public static double[] sides(List<Vec3> normals) {
    Vec3 axis = of(normals);
    return normals.stream().mapToDouble(normal -> Math.signum(normal.dot(axis))).toArray();
  }
}
