package sulcus.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Small volumes whose sides can be told apart. */
public final class Volumes {
  private Volumes() {}

  /**
   * Oblique, with unequal sizes and voxels, a texture with no symmetry, and its brightest voxel on
   * the left.
   */
  public static Volume marked() {
    Vec3 x = new Vec3(1, 0.1, -0.15).unit();
    Vec3 y = Vec3.Z.cross(x).plus(x.cross(Vec3.Z.cross(x)).times(0.2)).unit();
    Grid grid =
        new Grid(
            20,
            24,
            14,
            new Transform(
                Frame.VOXEL,
                Frame.MRI,
                x.times(2),
                y.times(2.5),
                x.cross(y).times(3),
                new Vec3(-21, -30, -11)));
    Random random = new Random(1);
    float[] values = new float[grid.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = 10f + i % 20 + 2 * (i / 20 % 24) + 3 * (i / 480) + random.nextInt(20);
    }
    values[grid.index(4, 15, 9)] = 250;
    return Volume.of(grid, values);
  }

  /** The world position of the brightest voxel. */
  public static Vec3 marker(Volume volume) {
    return volume
        .grid()
        .position(
            IntStream.range(0, volume.grid().size())
                .boxed()
                .max(Comparator.comparingDouble(i -> volume.values()[i]))
                .orElseThrow());
  }

  /** The affine, column by column. */
  public static double[] numbers(Grid grid) {
    return Stream.of(grid.step(0), grid.step(1), grid.step(2), grid.position(0))
        .flatMapToDouble(v -> Arrays.stream(v.toArray()))
        .toArray();
  }

  /** The same image, stored in each of the 48 orders and directions of its axes. */
  public static List<Volume> inEveryOrder(Volume volume) {
    Grid grid = volume.grid();
    List<Volume> all = new ArrayList<>();
    for (int[] order :
        new int[][] {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}) {
      for (int flips = 0; flips < 8; flips++) {
        Vec3 origin = grid.position(0);
        Vec3[] steps = new Vec3[3];
        for (int axis = 0; axis < 3; axis++) {
          steps[axis] = grid.step(order[axis]);
          if ((flips >> axis & 1) == 1) {
            origin = origin.plus(steps[axis].times(grid.size(order[axis]) - 1.0));
            steps[axis] = steps[axis].times(-1);
          }
        }
        all.add(
            volume.resampled(
                new Grid(
                    grid.size(order[0]),
                    grid.size(order[1]),
                    grid.size(order[2]),
                    new Transform(Frame.VOXEL, Frame.MRI, steps[0], steps[1], steps[2], origin)),
                true));
      }
    }
    return all;
  }
}
