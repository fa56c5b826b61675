package sulcus.geometry;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import sulcus.core.InputException;

/**
 * The voxels of a volume. x runs fastest in memory, and whole-number indices are voxel centres.
 *
 * @param toWorld from {@link Frame#VOXEL} to {@link Frame#MRI}
 */
public record Grid(int nx, int ny, int nz, Transform toWorld) {
  public Grid {
    Frame.VOXEL.require(toWorld.from());
    if (nx < 1 || ny < 1 || nz < 1 || (long) nx * ny * nz > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException("A grid needs from 1 to 2^31 voxels");
    }
    if (!(Math.abs(toWorld.determinant()) > 0) || !toWorld.shift().isFinite()) {
      throw new InputException(
          "The image's voxel sizes or axes are zero or missing. Export it again with its"
              + " geometry.");
    }
  }

  /** Cubic voxels along the world's axes, with the first one's centre at a corner of a box. */
  public static Grid covering(Vec3 low, Vec3 high, double spacingMm) {
    IntUnaryOperator count =
        axis -> (int) Math.ceil((high.get(axis) - low.get(axis)) / spacingMm - 1e-6) + 1;
    return new Grid(
        count.applyAsInt(0),
        count.applyAsInt(1),
        count.applyAsInt(2),
        new Transform(
            Frame.VOXEL,
            Frame.MRI,
            Vec3.X.times(spacingMm),
            Vec3.Y.times(spacingMm),
            Vec3.Z.times(spacingMm),
            low));
  }

  public int size() {
    return nx * ny * nz;
  }

  public int size(int axis) {
    return axis == 0 ? nx : axis == 1 ? ny : nz;
  }

  public int index(int x, int y, int z) {
    return (z * ny + y) * nx + x;
  }

  /** The world vector from a voxel to the next along an axis. */
  public Vec3 step(int axis) {
    return axis == 0 ? toWorld.x() : axis == 1 ? toWorld.y() : toWorld.z();
  }

  public double voxelMm3() {
    return Math.abs(toWorld.determinant());
  }

  /** The world position of a voxel, by its place in memory. */
  public Vec3 position(int index) {
    int y = index / nx % ny;
    int z = index / nx / ny;
    return toWorld.apply(new Vec3(index % nx, y, z));
  }

  /** The centres of the eight corner voxels. */
  public Points corners() {
    return toWorld.apply(
        new Points(
            Frame.VOXEL,
            IntStream.range(0, 8)
                .mapToObj(
                    k ->
                        new Vec3(
                            (k & 1) * (nx - 1.0), (k >> 1 & 1) * (ny - 1.0), (k >> 2) * (nz - 1.0)))
                .toList()));
  }

  /**
   * The same voxels, with the axes reordered and reversed to come nearest to right, front and up.
   */
  public Grid canonical() {
    int[] order = {0, 1, 2};
    double best = -1;
    for (int[] tried :
        new int[][] {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}) {
      double fit =
          IntStream.range(0, 3)
              .mapToDouble(axis -> Math.abs(step(tried[axis]).unit().get(axis)))
              .sum();
      if (fit > best) {
        best = fit;
        order = tried;
      }
    }
    Vec3 origin = toWorld.shift();
    Vec3[] steps = new Vec3[3];
    for (int axis = 0; axis < 3; axis++) {
      Vec3 step = step(order[axis]);
      origin = step.get(axis) < 0 ? origin.plus(step.times(size(order[axis]) - 1.0)) : origin;
      steps[axis] = step.get(axis) < 0 ? step.times(-1) : step;
    }
    return new Grid(
        size(order[0]),
        size(order[1]),
        size(order[2]),
        new Transform(Frame.VOXEL, toWorld.to(), steps[0], steps[1], steps[2], origin));
  }
}
