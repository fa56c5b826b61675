package sulcus.io;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Axis directions as three letters, such as LAS: each names the side towards which an index grows.
 */
public final class Axes {
  /** The {@code --read} key that gives the directions of an image that does not state them. */
  public static final String KEY = "axes";

  private static final String LETTERS = "RLAPSI";

  private Axes() {}

  /** The nearest directions. */
  public static String of(Grid grid) {
    Grid canonical = grid.canonical();
    StringBuilder letters = new StringBuilder();
    for (int axis = 0; axis < 3; axis++) {
      Vec3 step = grid.step(axis).unit();
      int world =
          IntStream.range(0, 3)
              .boxed()
              .max(Comparator.comparingDouble(w -> Math.abs(canonical.step(w).unit().dot(step))))
              .orElseThrow();
      letters.append(LETTERS.charAt(2 * world + (canonical.step(world).dot(step) < 0 ? 1 : 0)));
    }
    return letters.toString();
  }

  /**
   * An image whose file gives no directions. They come from {@code --read axes}; without that its
   * space is unknown.
   *
   * @param origin the voxel at the world's origin
   */
  public static Volume unoriented(
      int[] size, Vec3 voxelMm, Vec3 origin, float[] values, double frameSeconds, Reading reading) {
    String letters = reading.option(KEY).orElse("LAS").toUpperCase(Locale.ROOT);
    int[] sides = letters.chars().map(LETTERS::indexOf).toArray();
    if (sides.length != 3
        || Arrays.stream(sides).filter(s -> s >= 0).map(s -> s / 2).distinct().count() != 3) {
      throw new UsageException(
          "--read axes is \""
              + letters
              + "\", but needs one each of R or L, A or P, and S or I, in the order of the image's"
              + " axes, such as LAS.");
    }
    Vec3[] steps = new Vec3[3];
    Arrays.setAll(
        steps,
        a ->
            List.of(Vec3.X, Vec3.Y, Vec3.Z)
                .get(sides[a] / 2)
                .times(sides[a] % 2 == 0 ? voxelMm.get(a) : -voxelMm.get(a)));
    Transform turn = new Transform(Frame.VOXEL, Frame.MRI, steps[0], steps[1], steps[2], Vec3.ZERO);
    return new Volume(
        new Grid(
            size[0],
            size[1],
            size[2],
            Transform.translation(Frame.VOXEL, Frame.VOXEL, origin.times(-1)).then(turn)),
        values,
        reading.option(KEY).isPresent() ? Volume.Space.SCANNER : Volume.Space.UNKNOWN,
        Vec3.ZERO,
        frameSeconds);
  }

  /** The middle of an image, in voxels. */
  public static Vec3 middle(int[] size) {
    return new Vec3(size[0] - 1.0, size[1] - 1.0, size[2] - 1.0).times(0.5);
  }
}
