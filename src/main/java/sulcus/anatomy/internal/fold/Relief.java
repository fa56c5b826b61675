package sulcus.anatomy.internal.fold;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import sulcus.core.Statistics;
import sulcus.geometry.Vec3;

/**
 * How deep and how hollow a hemisphere is at each vertex. Its mesh is even, and as large as it
 * would be in MNI space.
 */
final class Relief {
  /** The folds are smoothed over about this area. */
  private static final double INFLATION_MM2 = 400;

  private Relief() {}

  /** How far each vertex moves outwards while the folds are smoothed away, as FreeSurfer's sulc. */
  static double[] depth(FlatMesh cortex) {
    double area = Arrays.stream(cortex.areas()).sum();
    int rounds = (int) Math.ceil(INFLATION_MM2 * cortex.size() / area);
    double[] depth = new double[cortex.size()];
    FlatMesh now = cortex;
    for (int round = 0; round < rounds; round++) {
      double[] normals = now.areaVectors();
      FlatMesh next = now.with(now.smoothed(now.xyz(), 4));
      double[] rise = new double[depth.length];
      Arrays.setAll(rise, along(now, next, normals));
      double mean = Arrays.stream(rise).average().orElseThrow();
      for (int v = 0; v < depth.length; v++) {
        depth[v] += rise[v] - mean;
        // An even pressure keeps the whole from shrinking.
        next.place(v, next.at(v).minus(Vec3.of(normals, 3 * v).unit().times(mean)));
      }
      now = next;
    }
    return depth;
  }

  private static IntToDoubleFunction along(FlatMesh from, FlatMesh to, double[] normals) {
    return v -> to.at(v).minus(from.at(v)).dot(Vec3.of(normals, 3 * v).unit());
  }

  /**
   * The mean curvature, up to a factor, with sharp creases counting little more than round ones.
   */
  static double[] curvature(FlatMesh cortex) {
    double[] rise = new double[cortex.size()];
    Arrays.setAll(
        rise, along(cortex, cortex.with(cortex.smoothed(cortex.xyz(), 3)), cortex.areaVectors()));
    double scale = 1.5 * Statistics.spread(rise);
    return Arrays.stream(rise).map(mm -> Math.tanh(mm / scale)).toArray();
  }
}
