package sulcus.forward.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * Reads a potential and its gradient at a place, from the plane that best fits the 4 × 4 × 4
 * elements around it. By reciprocity that is St Venant's dipole. The weights are cubic B-splines,
 * so gains change smoothly with the place.
 *
 * @param weights four for each element: for the value, and for the slope along the world's x, y and
 *     z per mm
 */
record Stencil(int[] elements, double[] weights) {
  /**
   * {@code trust} says how far each element counts, from 0 to 1. Empty if too few do, even twice as
   * far out.
   */
  static Optional<Stencil> at(Grid grid, Transform toGrid, Vec3 place, IntToDoubleFunction trust) {
    return at(grid, toGrid, place, trust, 1).or(() -> at(grid, toGrid, place, trust, 2));
  }

  private static Optional<Stencil> at(
      Grid grid, Transform toGrid, Vec3 place, IntToDoubleFunction trust, int width) {
    Vec3 centre = toGrid.apply(place);
    int side = 4 * width;
    int[] found = new int[side * side * side];
    double[] shares = new double[found.length];
    Vec3[] offsets = new Vec3[found.length];
    int count = 0;
    double total = 0;
    Vec3 mean = Vec3.ZERO;
    for (int k = 0; k < found.length; k++) {
      int x = (int) Math.ceil(centre.x() - 2 * width) + k % side;
      int y = (int) Math.ceil(centre.y() - 2 * width) + k / side % side;
      int z = (int) Math.ceil(centre.z() - 2 * width) + k / side / side;
      if (x >= 0 && y >= 0 && z >= 0 && x < grid.nx() && y < grid.ny() && z < grid.nz()) {
        Vec3 offset = new Vec3(x, y, z).minus(centre);
        found[count] = grid.index(x, y, z);
        shares[count] =
            trust.applyAsDouble(found[count])
                * spline(offset.x() / width)
                * spline(offset.y() / width)
                * spline(offset.z() / width);
        offsets[count] = grid.toWorld().turn(offset);
        total += shares[count];
        mean = mean.plus(offsets[count].times(shares[count]));
        count += shares[count] > 0 ? 1 : 0;
      }
    }
    mean = mean.times(1 / total);
    Vec3[] spread = {Vec3.ZERO, Vec3.ZERO, Vec3.ZERO};
    for (int k = 0; k < 3 * count; k++) {
      Vec3 arm = offsets[k / 3].minus(mean);
      spread[k % 3] = spread[k % 3].plus(arm.times(arm.get(k % 3) * shares[k / 3] / total));
    }
    double volume = spread[0].dot(spread[1].cross(spread[2]));
    if (!(volume > 1e-7 * grid.voxelMm3() * grid.voxelMm3())) {
      return Optional.empty();
    }
    double[] weights = new double[4 * count];
    for (int k = 0; k < count; k++) {
      Vec3 arm = offsets[k].minus(mean).times(shares[k] / total / volume);
      Vec3 slope =
          new Vec3(
              spread[1].cross(spread[2]).dot(arm),
              spread[2].cross(spread[0]).dot(arm),
              spread[0].cross(spread[1]).dot(arm));
      weights[4 * k] = shares[k] / total - slope.dot(mean);
      System.arraycopy(slope.toArray(), 0, weights, 4 * k + 1, 3);
    }
    return Optional.of(new Stencil(Arrays.copyOf(found, count), weights));
  }

  private static double spline(double offset) {
    double x = Math.abs(offset);
    return x >= 2 ? 0 : x >= 1 ? (2 - x) * (2 - x) * (2 - x) / 6 : 2.0 / 3 - x * x + x * x * x / 2;
  }
}
