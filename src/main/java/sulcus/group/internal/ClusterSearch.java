package sulcus.group.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.group.Neighbourhood;

/**
 * Finds the connected sets of entries beyond a threshold, each of one sign. One serves one thread.
 */
final class ClusterSearch {
  private final int[][] neighbours;
  private final int times;
  private final double threshold;

  /** Is all 0 between searches. */
  private float[] spare = {};

  private int[] found = new int[1024];
  private int count;

  ClusterSearch(Neighbourhood touching, double threshold) {
    this.threshold = threshold;
    neighbours = touching.neighbours();
    times = touching.times();
  }

  /** The greatest size of a set's sum, from all that one shuffle has beyond the threshold. */
  double greatest(Screening.Found[] parts, int way) {
    float[] map = spare.length > 0 ? spare : new float[neighbours.length * times];
    spare = map;
    for (Screening.Found part : parts) {
      for (int k = part.starts()[way]; k < part.starts()[way + 1]; k++) {
        map[part.entries()[k]] = part.values()[k];
      }
    }
    double greatest = 0;
    for (Screening.Found part : parts) {
      for (int k = part.starts()[way]; k < part.starts()[way + 1]; k++) {
        if (map[part.entries()[k]] != 0) {
          greatest = Math.max(greatest, Math.abs(take(map, part.entries()[k])));
        }
      }
    }
    return greatest;
  }

  /** Each set's entries in rising order. The sets' values are wiped out. */
  List<int[]> all(float[] map) {
    List<int[]> sets = new ArrayList<>();
    for (int seed = 0; seed < map.length; seed++) {
      if (Math.abs(map[seed]) > threshold) {
        take(map, seed);
        int[] entries = Arrays.copyOf(found, count);
        Arrays.sort(entries);
        sets.add(entries);
      }
    }
    return sets;
  }

  private double take(float[] map, int seed) {
    float sign = Math.signum(map[seed]);
    double mass = map[seed];
    map[seed] = 0;
    found[0] = seed;
    count = 1;
    for (int next = 0; next < count; next++) {
      int here = found[next];
      int[] around = neighbours[here / times];
      int time = here % times;
      if (count + around.length + 2 > found.length) {
        found = Arrays.copyOf(found, 2 * (count + around.length + 2));
      }
      for (int k = time > 0 ? -1 : 0; k < around.length + (time + 1 < times ? 1 : 0); k++) {
        int other = k < 0 ? here - 1 : k == around.length ? here + 1 : around[k] * times + time;
        if (sign * map[other] > threshold) {
          mass += map[other];
          map[other] = 0;
          found[count++] = other;
        }
      }
    }
    return mass;
  }
}
