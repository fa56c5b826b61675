package sulcus.anatomy.register;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Studholme's (1999) normalised mutual information, (H(A) + H(B)) / H(A, B), on a fixed sample of
 * one volume's points. Values are shared between neighbouring bins and points fade out at the other
 * volume's faces, so that it changes smoothly with the map.
 */
final class MutualInformation {
  /** A small overlap matches by chance, so under this share of the points the score falls off. */
  private static final double LEAST_OVERLAP = 0.4;

  /** The share of the range of values below which there is only noise. */
  private static final double BACKGROUND = 0.15;

  private final int bins;
  private final double[] places;
  private final float[] levels;
  private final Transform sampledToWorld;
  private final Volume other;
  private final Transform worldToOther;

  /** With {@code tissueOnly} no point is taken from the dark background. */
  MutualInformation(Volume sampled, Volume other, int points, int bins, boolean tissueOnly) {
    this.bins = bins;
    this.other = binned(other);
    sampledToWorld = sampled.grid().toWorld();
    worldToOther = other.grid().toWorld().inverse();
    Volume source = binned(sampled);
    Grid grid = sampled.grid();
    int[] voxels =
        IntStream.range(0, grid.size())
            .filter(at -> !tissueOnly || source.values()[at] >= BACKGROUND * bins)
            .toArray();
    places = new double[3 * points];
    levels = new float[points];
    // Points between voxels favour no alignment of the grids; memory order keeps the cache warm.
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < points; i++) {
      int at =
          voxels.length == 0
              ? 0
              : voxels[(int) ((i + random.nextDouble()) / points * voxels.length)];
      int[] voxel = {at % grid.nx(), at / grid.nx() % grid.ny(), at / grid.nx() / grid.ny()};
      for (int axis = 0; axis < 3; axis++) {
        places[3 * i + axis] = voxel[axis] + random.nextDouble() - 0.5;
      }
      levels[i] = source.interpolate(places[3 * i], places[3 * i + 1], places[3 * i + 2]);
    }
  }

  /** The values in units of bins, without the extremes that would crowd the rest into a few. */
  private Volume binned(Volume volume) {
    float[] values = volume.values();
    double[] some =
        new SplittableRandom(2)
            .ints(20_000, 0, values.length)
            .mapToDouble(i -> values[i])
            .toArray();
    double low = Statistics.quantile(some, 0.002);
    double range = Math.max(Statistics.quantile(some, 0.998) - low, Float.MIN_NORMAL);
    float[] result = new float[values.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (float) ((bins - 1.001) * Math.max(0, Math.min(1, (values[i] - low) / range)));
    }
    return volume.with(volume.grid(), result);
  }

  /**
   * From 1 for unrelated images to 2, under a map from the sampled volume's world to the other's.
   */
  double of(Transform map) {
    Transform voxels = sampledToWorld.then(map).then(worldToOther);
    Vec3 a = voxels.x();
    Vec3 b = voxels.y();
    Vec3 c = voxels.z();
    Vec3 d = voxels.shift();
    Grid grid = other.grid();
    double[] joint = new double[bins * bins];
    double total = 0;
    for (int i = 0; i < levels.length; i++) {
      double p = places[3 * i];
      double q = places[3 * i + 1];
      double r = places[3 * i + 2];
      double x = a.x() * p + b.x() * q + c.x() * r + d.x();
      double y = a.y() * p + b.y() * q + c.y() * r + d.y();
      double z = a.z() * p + b.z() * q + c.z() * r + d.z();
      double weight = inside(x, grid.nx()) * inside(y, grid.ny()) * inside(z, grid.nz());
      if (weight > 0) {
        float level = other.interpolate(x, y, z);
        int row = (int) levels[i];
        int at = row * bins + (int) level;
        double upper = weight * (levels[i] - row);
        double right = level - (int) level;
        joint[at] += (weight - upper) * (1 - right);
        joint[at + 1] += (weight - upper) * right;
        joint[at + bins] += upper * (1 - right);
        joint[at + bins + 1] += upper * right;
        total += weight;
      }
    }
    double[] margins = new double[2 * bins];
    for (int at = 0; at < joint.length; at++) {
      margins[at / bins] += joint[at];
      margins[bins + at % bins] += joint[at];
    }
    double both = entropy(joint, total);
    double overlap = Math.min(1, total / (LEAST_OVERLAP * levels.length));
    return both > 1e-6 ? 1 + (entropy(margins, total) / both - 1) * overlap : 1;
  }

  private static double inside(double index, int count) {
    double depth = index < count / 2.0 ? index + 0.5 : count - 0.5 - index;
    return depth >= 1 ? 1 : depth > 0 ? depth : 0;
  }

  private static double entropy(double[] counts, double total) {
    double sum = 0;
    for (double count : counts) {
      sum -= count > 0 ? count / total * Math.log(count / total) : 0;
    }
    return sum;
  }
}
