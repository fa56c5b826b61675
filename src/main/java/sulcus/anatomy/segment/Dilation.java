package sulcus.anatomy.segment;

import sulcus.core.Parallel;
import sulcus.geometry.Grid;

/**
 * Lets the voxels of one value spread by a ball, on rows of bits, which takes 64 voxels at once.
 */
final class Dilation {
  private final Grid grid;

  /** The words of a row. */
  private final int words;

  private Dilation(Grid grid) {
    this.grid = grid;
    words = (grid.nx() + Long.SIZE - 1) / Long.SIZE;
  }

  /** The ball's squared radius is in voxels. Nothing spreads from outside the grid. */
  static boolean[] of(Grid grid, boolean[] voxels, boolean spreading, double squaredRadius) {
    Dilation bits = new Dilation(grid);
    long[][] rows = bits.packed(voxels, spreading);
    long[][] reached = new long[grid.nz()][bits.words * grid.ny()];
    for (int width = 0; width * width <= squaredRadius; width++) {
      int half = width;
      Parallel.loop(grid.nz(), z -> bits.add(rows, z, half, squaredRadius, reached[z]));
      Parallel.loop(grid.nz(), z -> bits.widen(rows[z]));
    }
    return bits.unpacked(reached, spreading);
  }

  private long[][] packed(boolean[] voxels, boolean value) {
    long[][] slices = new long[grid.nz()][words * grid.ny()];
    Parallel.loop(
        grid.nz(),
        z -> {
          for (int y = 0; y < grid.ny(); y++) {
            for (int x = 0, at = grid.index(0, y, z); x < grid.nx(); x++) {
              slices[z][y * words + (x >> 6)] |= (voxels[at + x] == value ? 1L : 0L) << x;
            }
          }
        });
    return slices;
  }

  private boolean[] unpacked(long[][] slices, boolean value) {
    boolean[] voxels = new boolean[grid.size()];
    Parallel.loop(
        grid.nz(),
        z -> {
          for (int y = 0; y < grid.ny(); y++) {
            for (int x = 0, at = grid.index(0, y, z); x < grid.nx(); x++) {
              voxels[at + x] = ((slices[z][y * words + (x >> 6)] >>> x & 1) == 1) == value;
            }
          }
        });
    return voxels;
  }

  /**
   * Adds to a slice the ball's rows that reach just so far to either side, as the given ones do.
   */
  private void add(long[][] rows, int z, int half, double squaredRadius, long[] into) {
    int most = (int) Math.sqrt(squaredRadius);
    for (int dz = Math.max(-most, -z); dz <= Math.min(most, grid.nz() - 1 - z); dz++) {
      for (int dy = -most; dy <= most; dy++) {
        double rest = squaredRadius - dz * dz - dy * dy;
        if (rest >= half * half && rest < (half + 1) * (half + 1)) {
          long[] from = rows[z + dz];
          int shift = dy * words;
          for (int k = Math.max(0, -shift), end = Math.min(into.length, into.length - shift);
              k < end;
              k++) {
            into[k] |= from[k + shift];
          }
        }
      }
    }
  }

  /** Spreads each row of a slice by one voxel to either side. */
  private void widen(long[] slice) {
    for (int start = 0; start < slice.length; start += words) {
      long before = 0;
      for (int k = start; k < start + words; k++) {
        long own = slice[k];
        long after = k + 1 < start + words ? slice[k + 1] : 0;
        slice[k] = own | own << 1 | own >>> 1 | before >>> 63 | after << 63;
        before = own;
      }
    }
  }
}
