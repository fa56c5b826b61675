package sulcus.signal;

import java.util.List;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/** Interpolates a potential between electrodes on a sphere (Perrin et al., 1989; order 4). */
public final class SphericalSpline {
  private static final int DEGREES = 50;

  private SphericalSpline() {}

  /**
   * The matrix that takes values in the {@code known} unit directions to the {@code wanted} ones.
   * {@code smoothing} is added to the kernel's diagonal, and keeps close electrodes from making the
   * fit ring.
   */
  public static Matrix weights(List<Vec3> known, List<Vec3> wanted, double smoothing) {
    int count = known.size();
    Matrix system =
        Matrix.of(
            count + 1,
            count + 1,
            (i, j) -> {
              if (i == count || j == count) {
                return i == j ? 0 : 1;
              }
              return kernel(known.get(i).dot(known.get(j))) + (i == j ? smoothing : 0);
            });
    Matrix reach =
        Matrix.of(
            wanted.size(),
            count + 1,
            (i, j) -> j == count ? 1 : kernel(wanted.get(i).dot(known.get(j))));
    return reach.times(system.solve(Matrix.identity(count + 1).columnRange(0, count)));
  }

  /** Σ (2n + 1) / (n (n + 1))⁴ Pₙ(cosine) / 4π. */
  private static double kernel(double cosine) {
    double previous = 1;
    double current = cosine;
    double sum = 0;
    for (int n = 1; n <= DEGREES; n++) {
      double square = (double) n * n * (n + 1) * (n + 1);
      sum += (2 * n + 1) / (square * square) * current;
      double next = ((2 * n + 1) * cosine * current - n * previous) / (n + 1);
      previous = current;
      current = next;
    }
    return sum / (4 * Math.PI);
  }
}
