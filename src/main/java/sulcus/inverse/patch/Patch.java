package sulcus.inverse.patch;

import java.util.Comparator;
import java.util.stream.IntStream;
import sulcus.geometry.Vec3;

/**
 * Connected triangles with one current density.
 *
 * @param rows its triangles' rows among the sources
 * @param centre the mean of its triangles' centroids, by area
 * @param density at each time, in A·m/mm²; positive along the normals
 * @param densityInterval of the density's magnitude at {@link #peakSample}
 */
public record Patch(
    int[] rows,
    Vec3 centre,
    double areaMm2,
    Interval areaIntervalMm2,
    double[] density,
    Interval densityInterval) {
  /** The sample at which the density is greatest. */
  public int peakSample() {
    return peakOf(density);
  }

  static int peakOf(double[] course) {
    return IntStream.range(0, course.length)
        .boxed()
        .max(Comparator.comparingDouble(t -> Math.abs(course[t])))
        .orElseThrow();
  }
}
