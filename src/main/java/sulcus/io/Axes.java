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
import sulcus.signal.Montage;

/**
 * Axis directions as three letters, such as LAS: each names the side towards which an index grows.
 */
public final class Axes {
  /**
   * The reading option that gives the directions of an image, or of electrode positions, where the
   * file does not state them.
   */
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
   * An image whose file gives no directions. They come from the option {@code axes}; without that
   * its space is unknown.
   *
   * @param origin the voxel at the world's origin
   */
  public static Volume unoriented(
      int[] size, Vec3 voxelMm, Vec3 origin, float[] values, double frameSeconds, Reading reading) {
    List<Vec3> ways = directions(reading.option(KEY).orElse("LAS"));
    Transform turn =
        new Transform(
            Frame.VOXEL,
            Frame.MRI,
            ways.get(0).times(voxelMm.x()),
            ways.get(1).times(voxelMm.y()),
            ways.get(2).times(voxelMm.z()),
            Vec3.ZERO);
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

  /**
   * Positions with their x, y and z turned as the option {@code axes} says they point; as they are
   * without it.
   */
  public static Montage oriented(Montage montage, Reading reading) {
    return reading
        .option(KEY)
        .map(Axes::directions)
        .map(
            ways ->
                montage.transformed(
                    new Transform(
                        montage.positions().frame(),
                        montage.landmarks().isPresent() ? Frame.UNKNOWN : Frame.HEAD,
                        ways.get(0),
                        ways.get(1),
                        ways.get(2),
                        Vec3.ZERO)))
        .orElse(montage);
  }

  private static List<Vec3> directions(String text) {
    String letters = text.toUpperCase(Locale.ROOT);
    int[] sides = letters.chars().map(LETTERS::indexOf).toArray();
    if (sides.length != 3
        || Arrays.stream(sides).filter(s -> s >= 0).map(s -> s / 2).distinct().count() != 3) {
      throw new UsageException(
          "‘reading option’ axes is \""
              + letters
              + "\", but needs one each of R or L, A or P, and S or I, in the order of the file's"
              + " axes, such as LAS.");
    }
    return Arrays.stream(sides)
        .mapToObj(
            side -> List.of(Vec3.X, Vec3.Y, Vec3.Z).get(side / 2).times(side % 2 == 0 ? 1 : -1))
        .toList();
  }

  /** The middle of an image, in voxels. */
  public static Vec3 middle(int[] size) {
    return new Vec3(size[0] - 1.0, size[1] - 1.0, size[2] - 1.0).times(0.5);
  }
}
