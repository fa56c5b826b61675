package sulcus.forward;

import java.util.Arrays;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/**
 * Some sources as an array per coordinate, the form whose loops the JIT vectorises, and room for
 * their fields.
 */
final class SourceBatch {
  /** The sources' x, y and z, from some origin. */
  final double[][] places;

  /** A vector for each source. */
  final double[][] sums;

  /** Arrays for one loop to hand to the next. */
  final double[][] work;

  SourceBatch(Points positions, int from, int to, Vec3 origin) {
    places = new double[3][to - from];
    sums = new double[3][to - from];
    work = new double[5][to - from];
    for (int s = from; s < to; s++) {
      Vec3 place = positions.get(s).minus(origin);
      places[0][s - from] = place.x();
      places[1][s - from] = place.y();
      places[2][s - from] = place.z();
    }
  }

  int size() {
    return places[0].length;
  }

  void clear() {
    for (double[] array : sums) {
      Arrays.fill(array, 0);
    }
    for (double[] array : work) {
      Arrays.fill(array, 0);
    }
  }

  /** Each source's distance from a point. */
  void distances(double x, double y, double z, double[] out) {
    double[] xs = places[0];
    double[] ys = places[1];
    double[] zs = places[2];
    for (int s = 0; s < out.length; s++) {
      double dx = x - xs[s];
      double dy = y - ys[s];
      double dz = z - zs[s];
      out[s] = Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }

  /** Each source's place times a vector, plus a constant. */
  void project(double x, double y, double z, double constant, double[] out) {
    double[] xs = places[0];
    double[] ys = places[1];
    double[] zs = places[2];
    for (int s = 0; s < out.length; s++) {
      out[s] = constant + x * xs[s] + y * ys[s] + z * zs[s];
    }
  }

  /** Adds a vector to the sums, times each source's factor. */
  void add(double x, double y, double z, double[] factors) {
    double[] xs = sums[0];
    double[] ys = sums[1];
    double[] zs = sums[2];
    for (int s = 0; s < factors.length; s++) {
      double factor = factors[s];
      xs[s] += x * factor;
      ys[s] += y * factor;
      zs[s] += z * factor;
    }
  }
}
