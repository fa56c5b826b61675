package sulcus.fmri;

import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Reads a run's volumes between their voxels, with Catmull and Rom's cubic, which blurs far less
 * than a linear one.
 */
final class Reslicing {
  private final Volume bold;
  private final boolean[] measured;
  private final Grid target;
  private final int[] voxels;

  /** Reads at some voxels of another grid. */
  Reslicing(Volume bold, Coverage coverage, Grid target, int[] voxels) {
    this.bold = bold;
    this.measured = coverage.measured();
    this.target = target;
    this.voxels = voxels;
  }

  /** A value per voxel; not a number for one that has left the data. */
  float[] volume(int frame, Transform pose) {
    Grid grid = bold.grid();
    Transform map = target.toWorld().then(pose).then(grid.toWorld().inverse());
    float[] values = bold.values();
    int offset = frame * grid.size();
    float[] result = new float[voxels.length];
    int[] taps = new int[12];
    double[] weights = new double[12];
    for (int v = 0; v < voxels.length; v++) {
      int y = voxels[v] / target.nx() % target.ny();
      int z = voxels[v] / target.nx() / target.ny();
      Vec3 at = map.apply(new Vec3(voxels[v] % target.nx(), y, z));
      int nearest = prepare(at, taps, weights);
      if (nearest < 0 || !measured[nearest]) {
        result[v] = Float.NaN;
        continue;
      }
      double sum = 0;
      for (int k = 8; k < 12; k++) {
        for (int j = 4; j < 8 && weights[k] != 0; j++) {
          double line = 0;
          for (int i = 0; i < 4 && weights[j] != 0; i++) {
            int tap = taps[k] + taps[j] + taps[i];
            line += weights[i] * values[offset + (measured[tap] ? tap : nearest)];
          }
          sum += weights[k] * weights[j] * line;
        }
      }
      result[v] = (float) sum;
    }
    return result;
  }

  /**
   * Fills in four offsets and weights per axis, and gives the nearest voxel, or -1 outside the
   * image.
   */
  private int prepare(Vec3 at, int[] taps, double[] weights) {
    int nearest = 0;
    for (int axis = 0, stride = 1; axis < 3; stride *= bold.grid().size(axis), axis++) {
      int size = bold.grid().size(axis);
      double place = at.get(axis);
      int round = (int) Math.floor(place + 0.5);
      if (round < 0 || round >= size) {
        return -1;
      }
      nearest += round * stride;
      boolean exact = Math.abs(place - round) < 1e-6;
      int below = exact ? round : (int) Math.floor(place);
      double u = exact ? 0 : place - below;
      weights[4 * axis] = u * (u * (2 - u) - 1) / 2;
      weights[4 * axis + 1] = (u * u * (3 * u - 5) + 2) / 2;
      weights[4 * axis + 2] = u * (u * (4 - 3 * u) + 1) / 2;
      weights[4 * axis + 3] = u * u * (u - 1) / 2;
      for (int k = 0; k < 4; k++) {
        taps[4 * axis + k] = stride * Math.max(0, Math.min(size - 1, below + k - 1));
      }
    }
    return nearest;
  }
}
