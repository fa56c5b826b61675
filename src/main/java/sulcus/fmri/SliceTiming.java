package sulcus.fmri;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Sinc;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Grid;
import sulcus.geometry.Volume;

/**
 * When within a volume's time each slice was taken.
 *
 * @param axis of the grid, from 0, along which the slices lie
 * @param shares for each slice, from 0 up to 1
 */
public record SliceTiming(int axis, double[] shares) {
  /** The lobes of Lanczos's kernel on each side. */
  private static final int LOBES = 4;

  public SliceTiming {
    if (axis < 0 || axis > 2 || !Arrays.stream(shares).allMatch(share -> share >= 0 && share < 1)) {
      throw new IllegalArgumentException(
          "Slices lie along one of three axes, and are taken within a volume's time");
    }
  }

  /**
   * Slices along the third axis, evenly spaced in time; {@code order} lists them from 0 as they
   * were taken.
   */
  public static SliceTiming inOrder(int... order) {
    double[] shares = new double[order.length];
    IntStream.range(0, order.length).forEach(k -> shares[order[k]] = (double) k / order.length);
    return new SliceTiming(2, shares);
  }

  /**
   * The run as if all slices had been taken at one share of each volume's time. Skipped volumes
   * neither change nor count.
   */
  public Volume align(Volume bold, double share, int skipped, Monitor monitor) {
    Grid grid = bold.grid();
    if (grid.size(axis) != shares.length) {
      throw new IllegalArgumentException("Each slice needs a time");
    }
    Memory.require((double) Float.BYTES * bold.values().length, "Correcting the slices' times", "");
    float[] old = bold.values();
    float[] values = old.clone();
    int size = grid.size();
    int stride = axis == 0 ? 1 : axis == 1 ? grid.nx() : grid.nx() * grid.ny();
    Parallel.loop(
        "Aligning the slices in time",
        shares.length,
        monitor,
        slice -> {
          if (shares[slice] == share) {
            return;
          }
          double[] weights = weights(share - shares[slice]);
          int[] voxels =
              IntStream.range(0, size).filter(v -> v / stride % shares.length == slice).toArray();
          for (int t = skipped; t < bold.frames(); t++) {
            int frame = t;
            int[] starts =
                IntStream.rangeClosed(-LOBES, LOBES)
                    .map(k -> size * Math.max(skipped, Math.min(bold.frames() - 1, frame + k)))
                    .toArray();
            for (int voxel : voxels) {
              double sum = 0;
              for (int k = 0; k < weights.length; k++) {
                sum += weights[k] * old[starts[k] + voxel];
              }
              values[t * size + voxel] = (float) sum;
            }
          }
        });
    return bold.with(grid, values);
  }

  /** Of the volumes about one, for a value so many volumes after it. */
  private static double[] weights(double shift) {
    Sinc sinc = new Sinc(true);
    double[] weights =
        IntStream.rangeClosed(-LOBES, LOBES)
            .mapToDouble(
                k ->
                    Math.abs(k - shift) < LOBES
                        ? sinc.value(k - shift) * sinc.value((k - shift) / LOBES)
                        : 0)
            .toArray();
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }
}
