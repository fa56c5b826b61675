package sulcus.anatomy.segment;

import java.util.Arrays;
import sulcus.core.Statistics;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Estimates the smooth gain under which white matter would have the value 1 everywhere. */
final class Shading {
  private static final double LATTICE_MM = 8;

  /** Any ball of this radius in the brain holds some white matter. */
  private static final int BLOCK_MM = 12;

  private Shading() {}

  /** A first estimate, from the brightest tissue around each place in a region of brain. */
  static Field rough(Field image, Mask region) {
    Grid grid = image.grid();
    Grid lattice = Mask.of(grid, i -> true).box(LATTICE_MM, 1);
    Volume masked = Field.of(grid, i -> region.has(i) ? image.at(i) : 0).volume();
    Transform toImage = grid.toWorld().inverse();
    Field bright = Field.of(lattice, i -> brightest(masked, toImage.apply(lattice.position(i))));
    double[] known = bright.above(0).voxels().mapToDouble(bright::at).toArray();
    if (known.length == 0) {
      throw Scan.notAHead("it holds nothing as thick as a brain");
    }
    double usual = Math.log(Statistics.median(known));
    Field log = Field.of(lattice, i -> usual);
    for (int pass = 0; pass < 12; pass++) {
      Field before = log;
      Field miss =
          Field.of(lattice, i -> bright.at(i) > 0 ? Math.log(bright.at(i)) - before.at(i) : 0);
      double tolerance = pass < 2 ? 0.3 : 0.1;
      Field weight =
          Field.of(
              lattice, i -> bright.at(i) > 0 ? 1 / (1 + Math.pow(miss.at(i) / tolerance, 4)) : 0);
      Field step =
          Field.localMean(
              Field.of(lattice, i -> weight.at(i) * miss.at(i)), weight, pass < 4 ? 35 : 25, 1e-9);
      log = Field.of(lattice, i -> before.at(i) + step.at(i));
    }
    Field result = log.on(grid);
    return Field.of(grid, i -> Math.exp(result.at(i)));
  }

  /**
   * The 90th percentile of the block around a voxel; 0 if less than half of it is in the region.
   */
  private static double brightest(Volume masked, Vec3 centre) {
    if (masked.nearest(centre.x(), centre.y(), centre.z()) == 0) {
      return 0;
    }
    int reach = BLOCK_MM / 2;
    double[] found = new double[(reach + 1) * (reach + 1) * (reach + 1)];
    int count = 0;
    for (int z = -reach; z <= reach; z += 2) {
      for (int y = -reach; y <= reach; y += 2) {
        for (int x = -reach; x <= reach; x += 2) {
          found[count] = masked.nearest(centre.x() + x, centre.y() + y, centre.z() + z);
          count += found[count] > 0 ? 1 : 0;
        }
      }
    }
    return 2 * count < found.length ? 0 : Statistics.quantile(Arrays.copyOf(found, count), 0.9);
  }

  /** Improves a gain on the voxels of a brain that lie well inside the white matter. */
  static Field refined(Field image, Field gain, Mask brain) {
    Grid grid = image.grid();
    Grid lattice = Mask.of(grid, i -> true).box(LATTICE_MM, 1);
    Field darkest = image.darkest();
    Transform toLattice = lattice.toWorld().inverse();
    int[] voxels = brain.voxels().filter(i -> darkest.at(i) > 0.85 * image.at(i)).toArray();
    Vec3[] places =
        Arrays.stream(voxels).mapToObj(i -> toLattice.apply(grid.position(i))).toArray(Vec3[]::new);
    Field log = Field.of(lattice, i -> 0);
    for (int pass = 0; pass < 8; pass++) {
      Field sums = Field.of(lattice, i -> 0);
      Field weights = Field.of(lattice, i -> 0);
      Volume current = log.volume();
      for (int k = 0; k < voxels.length; k++) {
        Vec3 p = places[k];
        double miss =
            Math.log(image.at(voxels[k]) / gain.at(voxels[k]))
                - current.interpolate(p.x(), p.y(), p.z());
        // Deep grey matter is little darker than white, and nothing in the brain is much brighter.
        double off = miss / (miss < 0 ? 0.06 : 0.12);
        double weight = Math.exp(-0.5 * off * off);
        int node =
            lattice.index(
                (int) Math.round(p.x()), (int) Math.round(p.y()), (int) Math.round(p.z()));
        sums.values()[node] += (float) (weight * miss);
        weights.values()[node] += (float) weight;
      }
      Field step = Field.localMean(sums, weights, pass < 4 ? 24 : 14, pass < 4 ? 0.02 : 1);
      Field before = log;
      log = Field.of(lattice, i -> before.at(i) + step.at(i));
    }
    Field change = log.on(grid);
    return Field.of(grid, i -> gain.at(i) * Math.exp(change.at(i)));
  }
}
