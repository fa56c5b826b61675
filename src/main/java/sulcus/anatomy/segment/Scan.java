package sulcus.anatomy.segment;

import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Grid;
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

  static Scan of(Volume t1) {
    requireGeometry(t1);
    Volume canonical = t1.canonical();
    Grid grid = canonical.grid();
    float[] stored = canonical.values();
    double[] sample = Mask.of(grid, i -> Float.isFinite(stored[i])).sample(i -> stored[i]);
    double zero = sample.length == 0 ? 0 : Statistics.quantile(sample, 0.01);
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
    Field fine = signal.on(Mask.box(grid, new int[3], last, 1, 0));
    Grid coarse = Mask.box(grid, new int[3], last, 2, 9);
    return new Scan(
        fine, fine.blurred(0.8).on(coarse), Mask.of(fine.grid(), i -> true).on(coarse), zero);
  }

  private static void requireGeometry(Volume t1) {
    if (t1.space() == Volume.Space.UNKNOWN) {
      throw new InputException(
          "The image does not say which way its axes point, so left and right are unknown. Give"
              + " --t1 as DICOM, MGZ, or NIfTI with a qform or sform.");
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
            + ". Give --t1 a scan of the whole head, and check its voxel size.");
  }
}
