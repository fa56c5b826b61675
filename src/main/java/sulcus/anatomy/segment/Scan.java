package sulcus.anatomy.segment;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * A scan on cubic voxels along its own axes, with air near 0.
 *
 * @param fine on cubes of 1 mm
 * @param coarse on cubes of 2 mm, with a margin of air
 * @param seen the coarse voxels in the field of view
 * @param zero the stored value that stands for no signal
 */
record Scan(Field fine, Field coarse, Mask seen, double zero) {
  private static final double LEAST_VIEW_MM = 60;
  private static final double GREATEST_VIEW_MM = 520;
  private static final double GREATEST_VOXEL_MM = 8;
  private static final int LEAST_LEVELS = 16;

  /** Segmenting holds at least five images on the scan's own grid at once. */
  private static final double BYTES_PER_VOXEL = 5 * Float.BYTES;

  /**
   * Air is under a quarter as bright as the middle of a noisy scan, and over half in a ratio image.
   */
  private static final double BRIGHT_AIR = 0.45;

  static Scan of(Volume t1, Monitor monitor) {
    requireGeometry(t1);
    Memory.require(BYTES_PER_VOXEL * t1.grid().size(), "Segmenting this scan", "");
    Volume canonical = t1.canonical();
    Grid grid = canonical.grid();
    float[] stored = canonical.values();
    double[] sample = Mask.of(grid, i -> Float.isFinite(stored[i])).sample(i -> stored[i]);
    if (Arrays.stream(sample).distinct().limit(LEAST_LEVELS).count() < LEAST_LEVELS) {
      throw new InputException(
          "The image in ‘T1 scan’ has only a few different values, so it is empty or holds labels."
              + " Give a T1-weighted scan; labels go to head-model's ‘labels’.");
    }
    double zero = Statistics.quantile(sample, 0.01);
    Field signal = new Field(grid, stored);
    for (int i = 0; i < stored.length; i++) {
      stored[i] = Float.isFinite(stored[i]) ? (float) Math.max(0, stored[i] - zero) : 0;
    }
    int[] last = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      // Smaller voxels are averaged, or their noise would be kept whole.
      double size = grid.step(axis).norm();
      signal.blur(axis, 0.45 * Math.sqrt(Math.max(0, 1 - size * size)), 2);
      last[axis] = grid.size(axis) - 1;
    }
    Field fine = withDarkAir(signal.on(Mask.box(grid, new int[3], last, 1, 0)), monitor);
    Grid coarse = Mask.box(grid, new int[3], last, 2, 9);
    return new Scan(
        fine, fine.blurred(0.8).on(coarse), Mask.of(fine.grid(), i -> true).on(coarse), zero);
  }

  /**
   * A ratio image such as MP2RAGE's has bright noise where there is no signal; that is set to 0.
   */
  private static Field withDarkAir(Field image, Monitor monitor) {
    Grid grid = image.grid();
    int[] corners =
        IntStream.range(0, grid.size() / 101)
            .map(k -> 101 * k)
            .filter(i -> offCentre(grid, i) > 1.3)
            .toArray();
    double[] middle =
        IntStream.range(0, grid.size() / 101)
            .map(k -> 101 * k)
            .filter(i -> offCentre(grid, i) < 0.5)
            .mapToDouble(image::at)
            .toArray();
    double air = Statistics.median(Arrays.stream(corners).mapToDouble(image::at).toArray());
    if (air <= BRIGHT_AIR * Statistics.quantile(middle, 0.75)) {
      return image;
    }
    Field smooth = image.blurred(0.7);
    Field roughness = Field.of(grid, i -> Math.abs(image.at(i) - smooth.at(i))).blurred(1.2);
    double usual = Statistics.median(Arrays.stream(corners).mapToDouble(roughness::at).toArray());
    Mask noise = roughness.above(0.5 * usual).opened(2);
    monitor.warn(
        "The air is filled with bright noise, as in an MP2RAGE image, so the scalp was found by its"
            + " smoothness. Check its outline, or give ‘T1 scan’ the denoised image.");
    return Field.of(grid, i -> noise.has(i) ? 0 : image.at(i));
  }

  /** 0 in the middle of a grid, 1 in the middle of a side, and √3 in a corner. */
  private static double offCentre(Grid grid, int voxel) {
    int y = voxel / grid.nx() % grid.ny();
    int z = voxel / grid.nx() / grid.ny();
    return new Vec3(
            2.0 * (voxel % grid.nx()) / grid.nx() - 1,
            2.0 * y / grid.ny() - 1,
            2.0 * z / grid.nz() - 1)
        .norm();
  }

  private static void requireGeometry(Volume t1) {
    if (t1.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          "The image does not say which way its axes point, so left and right are unknown. Give"
              + " ‘T1 scan’ as DICOM, MGZ, or NIfTI with a qform or sform.");
    }
    for (int axis = 0; axis < 3; axis++) {
      double size = t1.grid().step(axis).norm();
      double view = size * t1.grid().size(axis);
      if (view < LEAST_VIEW_MM || view > GREATEST_VIEW_MM || size > GREATEST_VOXEL_MM) {
        throw notAHead(
            "it spans "
                + Text.number(view)
                + " mm in steps of "
                + Text.number(size)
                + " mm along one axis");
      }
    }
  }

  static InputException notAHead(String reason) {
    return new InputException(
        "The image is not a T1-weighted scan of a head: "
            + reason
            + ". Give ‘T1 scan’ a T1 of the whole head, and check the voxel size and axes in its"
            + " header.");
  }
}
