package sulcus.anatomy.register;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Blurred, coarser copies of a volume. */
final class Pyramid {
  private Pyramid() {}

  /** The first frame with each axis halved until its step is near a spacing or above it. */
  static Volume reduced(Volume volume, double spacingMm) {
    Volume result = volume;
    for (int axis = 2; axis >= 0; axis--) {
      while (result.grid().step(axis).norm() < 0.7 * spacingMm && result.grid().size(axis) > 4) {
        result = halved(result, axis);
      }
    }
    return result;
  }

  /** Every second voxel along an axis, after the filter (1 2 1) / 4. */
  private static Volume halved(Volume volume, int axis) {
    Grid grid = volume.grid();
    IntUnaryOperator size = a -> a == axis ? (grid.size(a) + 1) / 2 : grid.size(a);
    IntFunction<Vec3> step = a -> grid.step(a).times(a == axis ? 2 : 1);
    Grid half =
        new Grid(
            size.applyAsInt(0),
            size.applyAsInt(1),
            size.applyAsInt(2),
            new Transform(
                Frame.VOXEL,
                grid.toWorld().to(),
                step.apply(0),
                step.apply(1),
                step.apply(2),
                grid.toWorld().shift()));
    int stride = axis == 0 ? 1 : axis == 1 ? grid.nx() : grid.nx() * grid.ny();
    int count = grid.size(axis);
    float[] values = volume.values();
    float[] result = new float[half.size()];
    int to = 0;
    for (int block = 0; block < grid.size(); block += stride * count) {
      for (int i = 0; i < count; i += 2) {
        int before = i > 0 ? stride : 0;
        int after = i < count - 1 ? stride : 0;
        for (int at = block + i * stride, end = at + stride; at < end; at++) {
          result[to++] = (values[at - before] + 2 * values[at] + values[at + after]) / 4;
        }
      }
    }
    return volume.with(half, result);
  }

  /**
   * The centre of the image's edges, which unlike its centre of mass is the same in any contrast.
   */
  static Vec3 centre(Volume volume) {
    Grid grid = volume.grid();
    Vec3 sum = Vec3.ZERO;
    double total = 0;
    for (int at = 0; at < grid.size(); at++) {
      int x = at % grid.nx();
      int y = at / grid.nx() % grid.ny();
      int z = at / grid.nx() / grid.ny();
      float[] values = volume.values();
      double edge =
          new Vec3(
                  values[grid.index(Math.max(0, x - 1), y, z)] - values[at],
                  values[grid.index(x, Math.max(0, y - 1), z)] - values[at],
                  values[grid.index(x, y, Math.max(0, z - 1))] - values[at])
              .norm();
      sum = sum.plus(new Vec3(x, y, z).times(edge));
      total += edge;
    }
    return grid.toWorld().apply(sum.times(1 / Math.max(total, Double.MIN_NORMAL)));
  }
}
