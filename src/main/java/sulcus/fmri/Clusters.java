package sulcus.fmri;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * The parts of a map that pass a threshold.
 *
 * @param level the least strength that passes
 * @param list the strongest peak first
 */
public record Clusters(Volume map, Threshold.Sign sign, double level, List<Cluster> list) {
  /** Voxels of one sign that share faces or edges, and the place and value of the strongest. */
  public record Cluster(int[] voxels, Vec3 peak, double value) {}

  public Clusters {
    list = List.copyOf(list);
  }

  /** The clusters of at least so many voxels. A voxel that is 0 or not a number never passes. */
  public static Clusters of(Volume map, Threshold.Sign sign, double level, int leastVoxels) {
    Grid grid = map.grid();
    float[] values = map.values();
    boolean[] left = new boolean[grid.size()];
    for (int v = 0; v < left.length; v++) {
      left[v] = sign.strength(values[v]) >= (float) level && sign.strength(values[v]) > 0;
    }
    List<Cluster> found = new ArrayList<>();
    int[] queue = new int[left.length];
    for (int seed = 0; seed < left.length; seed++) {
      int size = left[seed] ? grow(map, seed, left, queue) : 0;
      if (size >= Math.max(1, leastVoxels)) {
        int[] voxels = Arrays.copyOf(queue, size);
        double most =
            Arrays.stream(voxels).mapToDouble(v -> Math.abs(values[v])).max().orElseThrow();
        // A mask or a saturated map has a plateau for a peak.
        Points top =
            new Points(
                Frame.MRI,
                Arrays.stream(voxels)
                    .filter(v -> Math.abs(values[v]) == most)
                    .mapToObj(grid::position)
                    .toList());
        Vec3 middle = top.centroid();
        found.add(
            new Cluster(
                voxels,
                Collections.min(top.list(), Comparator.comparingDouble(middle::distance)),
                Math.copySign(most, values[seed])));
      }
    }
    found.sort(
        Comparator.<Cluster>comparingDouble(c -> -Math.abs(c.value))
            .thenComparingInt(c -> -c.voxels.length));
    return new Clusters(map, sign, level, found);
  }

  private static int grow(Volume map, int seed, boolean[] left, int[] queue) {
    Grid grid = map.grid();
    int end = 0;
    left[seed] = false;
    queue[end++] = seed;
    for (int next = 0; next < end; next++) {
      for (int k = 0; k < 27; k++) {
        int x = queue[next] % grid.nx() + k % 3 - 1;
        int y = queue[next] / grid.nx() % grid.ny() + k / 3 % 3 - 1;
        int z = queue[next] / grid.nx() / grid.ny() + k / 9 - 1;
        boolean touches = k % 3 == 1 || k / 3 % 3 == 1 || k / 9 == 1;
        if (touches
            && x >= 0
            && y >= 0
            && z >= 0
            && x < grid.nx()
            && y < grid.ny()
            && z < grid.nz()) {
          int other = grid.index(x, y, z);
          if (left[other] && (map.values()[other] > 0) == (map.values()[seed] > 0)) {
            left[other] = false;
            queue[end++] = other;
          }
        }
      }
    }
    return end;
  }

  public int voxelCount() {
    return list.stream().mapToInt(cluster -> cluster.voxels.length).sum();
  }

  /** The map within the clusters, and 0 elsewhere. */
  public Volume image() {
    float[] kept = new float[map.grid().size()];
    list.stream()
        .flatMapToInt(cluster -> Arrays.stream(cluster.voxels))
        .forEach(v -> kept[v] = map.values()[v]);
    return map.with(map.grid(), kept);
  }
}
