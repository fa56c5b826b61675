package sulcus.geometry;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Memory;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;

/**
 * An image with its place in the world.
 *
 * @param values the grid's voxels, frame after frame; not to be changed once shared
 * @param space what the file says of the world frame
 * @param surfaceOffset what is added to FreeSurfer's surface frame to give the world frame; zero
 *     unless the file is FreeSurfer's
 * @param frameSeconds the time from frame to frame; 0 if it is unknown
 */
public record Volume(
    Grid grid, float[] values, Space space, Vec3 surfaceOffset, double frameSeconds) {
  /** What the world frame is. */
  public enum Space {
    /** The file does not say which way its axes point, so left and right are unknown. */
    UNKNOWN,
    SCANNER,
    MNI
  }

  public Volume {
    if (values.length == 0 || values.length % grid.size() != 0) {
      throw new IllegalArgumentException("A volume needs whole frames");
    }
  }

  public static Volume of(Grid grid, float[] values) {
    return new Volume(grid, values, Space.SCANNER, Vec3.ZERO, 0);
  }

  /**
   * An ImgLib2 image with its place in the world. An {@code ArrayImg} of floats is shared, and any
   * other image is copied.
   *
   * @param image x, y, z, and time if there are several frames
   * @param affine the first three rows, or all four, of the matrix from voxels to RAS in mm, row
   *     after row
   */
  public static Volume of(RandomAccessibleInterval<? extends RealType<?>> image, double... affine) {
    if (image.numDimensions() < 3
        || image.numDimensions() > 4
        || (affine.length != 12 && affine.length != 16)) {
      throw new InputException(
          "A volume needs an image of 3 or 4 dimensions and an affine of 12 or 16 numbers, but"
              + " these have "
              + image.numDimensions()
              + " and "
              + affine.length
              + ".");
    }
    Matrix rows = Matrix.wrap(3, 4, Arrays.copyOf(affine, 12));
    Transform linear =
        Transform.of(Frame.VOXEL, Frame.MRI, rows.columnRange(0, 3), Vec3.of(rows.column(3), 0));
    Vec3 first = linear.apply(Vec3.of(image.minAsDoubleArray(), 0));
    Grid grid =
        new Grid(
            (int) image.dimension(0),
            (int) image.dimension(1),
            (int) image.dimension(2),
            new Transform(Frame.VOXEL, Frame.MRI, linear.x(), linear.y(), linear.z(), first));
    long count = Intervals.numElements(image);
    if (image instanceof ArrayImg<?, ?> array
        && array.firstElement() instanceof FloatType
        && array.update(null) instanceof FloatArray floats
        && floats.getCurrentStorageArray().length == count) {
      return of(grid, floats.getCurrentStorageArray());
    }
    Limit.VOXELS.require(count);
    Memory.require((double) Float.BYTES * count, "The image", "");
    float[] values = new float[(int) count];
    int at = 0;
    for (RealType<?> voxel : Views.flatIterable(image)) {
      values[at++] = voxel.getRealFloat();
    }
    return of(grid, values);
  }

  public int frames() {
    return values.length / grid.size();
  }

  /** Other values on any grid, in the same world. */
  public Volume with(Grid newGrid, float[] newValues) {
    return new Volume(newGrid, newValues, space, surfaceOffset, frameSeconds);
  }

  public Volume frame(int frame) {
    return frames() == 1
        ? this
        : with(grid, Arrays.copyOfRange(values, frame * grid.size(), (frame + 1) * grid.size()));
  }

  /**
   * The voxels as an ImgLib2 image that shares them: x, y, z, and time if there are several frames.
   */
  public RandomAccessibleInterval<FloatType> image() {
    return frames() == 1
        ? ArrayImgs.floats(values, grid.nx(), grid.ny(), grid.nz())
        : ArrayImgs.floats(values, grid.nx(), grid.ny(), grid.nz(), frames());
  }

  /** The first frame at a place in voxel indices, interpolated linearly; 0 outside the voxels. */
  public float interpolate(double x, double y, double z) {
    int nx = grid.nx();
    int ny = grid.ny();
    int nz = grid.nz();
    if (!(x >= -0.5 && y >= -0.5 && z >= -0.5 && x <= nx - 0.5 && y <= ny - 0.5 && z <= nz - 0.5)) {
      return 0;
    }
    int at = grid.index((int) x, (int) y, (int) z);
    int dx = x > 0 && x < nx - 1 ? 1 : 0;
    int dy = y > 0 && y < ny - 1 ? nx : 0;
    int dz = z > 0 && z < nz - 1 ? nx * ny : 0;
    double u = x - (int) x;
    double v = y - (int) y;
    double near =
        mix(mix(values[at], values[at + dx], u), mix(values[at + dy], values[at + dy + dx], u), v);
    double far =
        mix(
            mix(values[at + dz], values[at + dz + dx], u),
            mix(values[at + dz + dy], values[at + dz + dy + dx], u),
            v);
    return (float) mix(near, far, z - (int) z);
  }

  private static double mix(double a, double b, double weight) {
    return a + weight * (b - a);
  }

  /** The first frame's nearest voxel; 0 outside the voxels. */
  public float nearest(double x, double y, double z) {
    int i = (int) Math.floor(x + 0.5);
    int j = (int) Math.floor(y + 0.5);
    int k = (int) Math.floor(z + 0.5);
    return i < 0 || j < 0 || k < 0 || i >= grid.nx() || j >= grid.ny() || k >= grid.nz()
        ? 0
        : values[grid.index(i, j, k)];
  }

  /** The first frame as a function of world position, interpolated linearly. */
  public ToDoubleFunction<Vec3> sampler() {
    Transform toVoxel = grid.toWorld().inverse();
    return world -> {
      Vec3 at = toVoxel.apply(world);
      return interpolate(at.x(), at.y(), at.z());
    };
  }

  /** The first frame on another grid: interpolated, or for labels the nearest voxel's. */
  public Volume resampled(Grid target, boolean labels) {
    Transform map = target.toWorld().then(grid.toWorld().inverse());
    Vec3 step = map.x();
    float[] result = new float[target.size()];
    Parallel.loop(
        target.nz(),
        z -> {
          for (int y = 0; y < target.ny(); y++) {
            Vec3 start = map.apply(new Vec3(0, y, z));
            for (int x = 0, at = target.index(0, y, z); x < target.nx(); x++, at++) {
              double i = start.x() + x * step.x();
              double j = start.y() + x * step.y();
              double k = start.z() + x * step.z();
              result[at] = labels ? nearest(i, j, k) : interpolate(i, j, k);
            }
          }
        });
    return with(target, result);
  }

  /**
   * The first frame on {@link Grid#canonical}, so that the order in which it was stored has no say.
   */
  public Volume canonical() {
    return resampled(grid.canonical(), true);
  }
}
