package sulcus.inverse;

import java.util.Arrays;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * A fitted current dipole, which keeps its place and direction.
 *
 * @param position in the head model's frame, in mm
 * @param orientation a unit vector, along which the greatest moment is positive
 * @param moments at each sample, in A·m
 * @param covariance 3 × 3, of the position, in mm²: what noise alone does to it, to first order
 * @param atBoundary whether the inner skull stopped it
 */
public record Dipole(
    Vec3 position, Vec3 orientation, double[] moments, Matrix covariance, boolean atBoundary) {
  /** The 95 % point of χ² with three degrees of freedom. */
  private static final double ELLIPSOID = 7.8147;

  /** The 97.5 % point of the normal distribution. */
  private static final double INTERVAL = 1.96;

  /** Half the width of each coordinate's 95 % confidence interval. */
  public Vec3 limitsMm() {
    return Vec3.of(
        Arrays.stream(covariance.diagonal()).map(v -> INTERVAL * Math.sqrt(v)).toArray(), 0);
  }

  /** Maps the unit sphere to the 95 % confidence ellipsoid around the position. */
  public Matrix confidenceAxes() {
    return covariance.eigen().scaledVectors(v -> Math.sqrt(ELLIPSOID * Math.max(v, 0)));
  }

  /** The volume of that ellipsoid. */
  public double confidenceVolumeMm3() {
    Matrix axes = confidenceAxes().transpose();
    return 4
        * Math.PI
        / 3
        * Arrays.stream(axes.rowDots(axes)).map(Math::sqrt).reduce(1, (a, b) -> a * b);
  }
}
