package sulcus.fmri;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import sulcus.anatomy.segment.Field;
import sulcus.geometry.Grid;

/** A Gaussian blur among some voxels of a grid, which the others neither feed nor dilute. */
final class Smoothing {
  static final double FWHM_PER_SIGMA = Math.sqrt(8 * Math.log(2));

  private final Grid box;
  private final int[] places;
  private final double sigma;
  private final float[] shares;

  Smoothing(Grid grid, int[] voxels, double fwhmMm) {
    int[] low = new int[3];
    int[] size = new int[3];
    int[] strides = {1, grid.nx(), grid.nx() * grid.ny()};
    for (int a = 0; a < 3; a++) {
      int axis = a;
      IntSummaryStatistics range =
          Arrays.stream(voxels).map(v -> v / strides[axis] % grid.size(axis)).summaryStatistics();
      // A blur repeats the ends of each line, so an empty layer is left around the voxels.
      int margin = range.getMax() > range.getMin() ? 1 : 0;
      low[a] = range.getMin() - margin;
      size[a] = range.getMax() + margin - low[a] + 1;
    }
    Grid cut = new Grid(size[0], size[1], size[2], grid.toWorld());
    box = cut;
    places =
        Arrays.stream(voxels)
            .map(
                v ->
                    cut.index(
                        v % grid.nx() - low[0],
                        v / grid.nx() % grid.ny() - low[1],
                        v / strides[2] - low[2]))
            .toArray();
    sigma = fwhmMm / FWHM_PER_SIGMA;
    float[] ones = new float[voxels.length];
    Arrays.fill(ones, 1);
    shares = spread(ones);
  }

  /** Blurs a value per voxel. */
  float[] apply(float[] values) {
    float[] result = spread(values);
    for (int v = 0; v < result.length; v++) {
      result[v] /= shares[v];
    }
    return result;
  }

  private float[] spread(float[] values) {
    float[] all = new float[box.size()];
    for (int v = 0; v < places.length; v++) {
      all[places[v]] = values[v];
    }
    float[] blurred = new Field(box, all).blurred(sigma).values();
    float[] result = new float[places.length];
    for (int v = 0; v < places.length; v++) {
      result[v] = blurred[places[v]];
    }
    return result;
  }
}
