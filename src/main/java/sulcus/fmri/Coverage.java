package sulcus.fmri;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.geometry.Volume;

/**
 * Where a run has data.
 *
 * @param mean over the volumes; 0 where a value is missing
 * @param measured the voxels that hold a number in every volume, and are not masked out
 * @param varying those of them that change
 * @param masked whether the zeros around the data stand still from volume to volume, so that their
 *     edge is not the head's
 * @param hasBaseline false if the mean has been taken out, so that the volumes show no anatomy
 */
record Coverage(
    Volume mean, boolean[] measured, boolean[] varying, boolean masked, boolean hasBaseline) {
  /** Air is darker than this share of the brightest tissue. */
  private static final double AIR = 0.15;

  static Coverage of(Volume bold, int skipped) {
    int size = bold.grid().size();
    int volumes = bold.frames() - skipped;
    float[] values = bold.values();
    double[] sums = new double[size];
    double[] changes = new double[size];
    int[] zeros = new int[size];
    for (int t = skipped; t < bold.frames(); t++) {
      for (int v = 0, at = t * size; v < size; v++, at++) {
        sums[v] += values[at];
        changes[v] += t > skipped ? Math.abs(values[at] - values[at - size]) : 0;
        zeros[v] += values[at] == 0 ? 1 : 0;
      }
    }
    long always = Arrays.stream(zeros).filter(count -> count == volumes).count();
    long sometimes = Arrays.stream(zeros).filter(count -> count > 0 && count < volumes).count();
    boolean masked = always > 0 && sometimes <= 0.002 * (size - always);
    float[] mean = new float[size];
    boolean[] measured = new boolean[size];
    boolean[] varying = new boolean[size];
    int balance = 0;
    for (int v = 0; v < size; v++) {
      measured[v] = Double.isFinite(sums[v]) && !(masked && zeros[v] == volumes);
      varying[v] = measured[v] && changes[v] > 0;
      mean[v] = measured[v] ? (float) (sums[v] / volumes) : 0;
      // Noisy air may fill most of an image, so a tenth of the voxels is enough.
      balance += !varying[v] ? 0 : sums[v] > 3 * changes[v] ? 9 : -1;
    }
    return new Coverage(bold.with(bold.grid(), mean), measured, varying, masked, balance > 0);
  }

  /** The voxels that change, and are not air. */
  int[] tissue() {
    int[] all = IntStream.range(0, varying.length).filter(v -> varying[v]).toArray();
    if (!hasBaseline) {
      return all;
    }
    double least =
        AIR
            * Statistics.quantile(
                Arrays.stream(all).mapToDouble(v -> mean.values()[v]).toArray(), 0.98);
    return Arrays.stream(all).filter(v -> mean.values()[v] > least).toArray();
  }

  int[] measuredVoxels() {
    return IntStream.range(0, measured.length).filter(v -> measured[v]).toArray();
  }
}
