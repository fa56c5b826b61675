package sulcus.imagej.internal.image;

import ij.ImagePlus;
import sulcus.geometry.Grid;

/**
 * Where a map's voxels are numbers, as their count and summed indices. It is the same in every
 * frame, so it tells whether a copy of any frame has been flipped or shifted.
 */
record VoxelFootprint(long count, long x, long y, long z) {
  private static final String KEY = "sulcus.outline";

  static VoxelFootprint of(Grid grid, float[] values) {
    long[] sums = new long[4];
    for (int i = 0; i < grid.size(); i++) {
      if (!Float.isNaN(values[i])) {
        sums[0]++;
        sums[1] += i % grid.nx();
        sums[2] += i / grid.nx() % grid.ny();
        sums[3] += i / grid.nx() / grid.ny();
      }
    }
    return new VoxelFootprint(sums[0], sums[1], sums[2], sums[3]);
  }

  private String text() {
    return count + " " + x + " " + y + " " + z;
  }

  /** An outline that is balanced about the grid's middle would not show a flip, and is left off. */
  void attachTo(ImagePlus image, Grid grid) {
    if (2 * x != count * (grid.nx() - 1)
        && 2 * y != count * (grid.ny() - 1)
        && 2 * z != count * (grid.nz() - 1)) {
      image.setProp(KEY, text());
    }
  }

  /**
   * The anchor, vouching for the pixels as they are now if they have the image's recorded outline.
   */
  static Anchor vouch(Anchor anchor, ImagePlus image, CalibratedStack pixels) {
    String recorded = image.getProp(KEY);
    if (recorded == null || !pixels.fits(anchor.grid())) {
      return anchor;
    }
    VoxelFootprint now = of(anchor.grid(), pixels.values());
    if (recorded.equals(now.text())) {
      return Anchor.of(pixels.on(anchor.grid().toWorld(), anchor.space(), anchor.surfaceOffset()));
    }
    if (recorded.startsWith(now.count + " ")) {
      throw pixels.refusal("was flipped, turned or shifted");
    }
    return anchor;
  }
}
