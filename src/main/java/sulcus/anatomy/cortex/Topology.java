package sulcus.anatomy.cortex;

import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.anatomy.segment.Field;
import sulcus.anatomy.segment.Mask;
import sulcus.core.Monitor;
import sulcus.geometry.Grid;

/**
 * Gives a solid the topology of a ball, by cutting each handle or plugging its hole, whichever
 * takes fewer voxels (after Kriegeskorte and Goebel 2001). Voxels are neighbours along the 14 edges
 * of {@link Isosurface}'s tetrahedra, for the solid and for the space around it alike.
 */
final class Topology {
  private static final int NEIGHBOURS = 14;

  /**
   * Whether a voxel can change sides without changing the topology, by which of its neighbours are
   * inside.
   */
  private static final boolean[] SIMPLE = simplePatterns();

  /** The sizes in voxels up to which repairs are made, pass by pass. */
  private static final int[] REPAIRS = {3, 12, 48};

  private static final int LEVELS = 48;
  private static final int LEVELS_PER_MM = 8;

  /** How far from the surface a repaired voxel is put, in mm. */
  private static final float REPAIRED = 0.5f;

  private static final double SMOOTHING_MM = 0.6;

  private final Grid grid;
  private final float[] distances;
  private final int[] steps = new int[NEIGHBOURS];

  private Topology(Field distance) {
    grid = distance.grid();
    distances = single(distance).values();
    Arrays.setAll(steps, k -> grid.index(offset(k, 0), offset(k, 1), offset(k, 2)));
  }

  /**
   * Repairs a signed distance, which is negative inside a solid that keeps off the grid's faces.
   */
  static Field ball(Field distance, Monitor monitor) {
    Topology topology = new Topology(distance);
    for (int largest : REPAIRS) {
      monitor.step("Removing handles", 0, 1);
      topology.repair(true, largest);
      topology.repair(false, largest);
    }
    topology.repair(true, Integer.MAX_VALUE);
    topology.smooth();
    return new Field(distance.grid(), topology.distances);
  }

  private static int offset(int neighbour, int axis) {
    return ((neighbour % 7 + 1) >> axis & 1) * (neighbour < 7 ? 1 : -1);
  }

  private static boolean[] simplePatterns() {
    int[] touching = new int[NEIGHBOURS];
    for (int a = 0; a < NEIGHBOURS; a++) {
      for (int b = 0; b < NEIGHBOURS; b++) {
        int low = 0;
        int high = 0;
        for (int axis = 0; axis < 3; axis++) {
          low = Math.min(low, offset(a, axis) - offset(b, axis));
          high = Math.max(high, offset(a, axis) - offset(b, axis));
        }
        touching[a] |= high - low == 1 ? 1 << b : 0;
      }
    }
    boolean[] simple = new boolean[1 << NEIGHBOURS];
    for (int pattern = 1; pattern < simple.length - 1; pattern++) {
      simple[pattern] =
          connected(pattern, touching) && connected(simple.length - 1 - pattern, touching);
    }
    return simple;
  }

  private static boolean connected(int pattern, int[] touching) {
    int reached = Integer.lowestOneBit(pattern);
    for (int before = 0; before != reached; ) {
      before = reached;
      for (int k = 0; k < NEIGHBOURS; k++) {
        reached |= (reached >> k & 1) == 1 ? touching[k] & pattern : 0;
      }
    }
    return reached == pattern;
  }

  /** Hands to the other side each group of voxels, up to a size, that one side cannot grow into. */
  private void repair(boolean solid, int largest) {
    boolean[] left = unreached(solid);
    int[] group = new int[64];
    for (int seed = 0; seed < left.length; seed++) {
      if (!left[seed]) {
        continue;
      }
      int end = 0;
      group[end++] = seed;
      left[seed] = false;
      for (int next = 0; next < end; next++) {
        group = end + NEIGHBOURS < group.length ? group : Arrays.copyOf(group, 2 * group.length);
        for (int step : steps) {
          int other = group[next] + step;
          if (left[other]) {
            left[other] = false;
            group[end++] = other;
          }
        }
      }
      for (int k = 0; k < end && end <= largest; k++) {
        distances[group[k]] = solid ? REPAIRED : -REPAIRED;
      }
    }
  }

  /**
   * Grows one side, deepest voxels first, and never so that it meets itself; tells which of its
   * voxels are left.
   */
  private boolean[] unreached(boolean solid) {
    boolean[] left = new boolean[distances.length];
    boolean[] grown = new boolean[distances.length];
    int deepest = 0;
    for (int z = 0, i = 0; z < grid.nz(); z++) {
      for (int y = 0; y < grid.ny(); y++) {
        boolean face = z == 0 || y == 0 || z == grid.nz() - 1 || y == grid.ny() - 1;
        for (int x = 0; x < grid.nx(); x++, i++) {
          boolean border = face || x == 0 || x == grid.nx() - 1;
          grown[i] = border && !solid;
          left[i] = !border && (distances[i] < 0) == solid;
          deepest = distances[i] < distances[deepest] ? i : deepest;
        }
      }
    }
    Front front = new Front(distances.length);
    int seed = solid ? deepest : grid.index(1, 1, 1);
    for (int voxel = seed; voxel >= 0; voxel = front.take()) {
      if (isSimple(grown, voxel) || voxel == seed) {
        grown[voxel] = true;
        left[voxel] = false;
        for (int step : steps) {
          int other = voxel + step;
          if (left[other] && !front.waiting[other]) {
            front.add(
                other, Math.min(LEVELS - 1, (int) (Math.abs(distances[other]) * LEVELS_PER_MM)));
          }
        }
      }
    }
    return left;
  }

  /** Waiting voxels: the highest level first, and within it the oldest. */
  private static final class Front {
    private final int[] first = new int[LEVELS];
    private final int[] last = new int[LEVELS];
    private final int[] next;
    private final boolean[] waiting;
    private int top;

    Front(int size) {
      next = new int[size];
      waiting = new boolean[size];
      Arrays.fill(first, -1);
    }

    void add(int voxel, int level) {
      if (first[level] < 0) {
        first[level] = voxel;
      } else {
        next[last[level]] = voxel;
      }
      last[level] = voxel;
      next[voxel] = -1;
      waiting[voxel] = true;
      top = Math.max(top, level);
    }

    /** The next voxel, or -1. */
    int take() {
      while (top > 0 && first[top] < 0) {
        top--;
      }
      int voxel = first[top];
      if (voxel >= 0) {
        first[top] = next[voxel];
        waiting[voxel] = false;
      }
      return voxel;
    }
  }

  /** Blurs the repairs, and closes the crannies that they leave, as far as the topology allows. */
  private void smooth() {
    Field blurred = single(new Field(grid, distances).blurred(SMOOTHING_MM));
    boolean[] inside = Mask.of(grid, i -> distances[i] < 0).inside();
    int[] wrong =
        IntStream.range(steps[6], inside.length - steps[6])
            .filter(i -> inside[i] != (blurred.at(i) < 0))
            .toArray();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int voxel : wrong) {
        if (inside[voxel] != (blurred.at(voxel) < 0) && isSimple(inside, voxel)) {
          inside[voxel] = !inside[voxel];
          changed = true;
        }
      }
    }
    for (int i = 0; i < inside.length; i++) {
      distances[i] =
          inside[i] == (blurred.at(i) < 0) ? blurred.at(i) : inside[i] ? -REPAIRED : REPAIRED;
    }
  }

  private boolean isSimple(boolean[] set, int voxel) {
    int pattern = 0;
    for (int k = 0; k < NEIGHBOURS; k++) {
      pattern |= set[voxel + steps[k]] ? 1 << k : 0;
    }
    return SIMPLE[pattern];
  }

  /** Without islands and cavities. */
  private static Field single(Field distance) {
    Mask kept = Mask.of(distance.grid(), i -> distance.at(i) < 0).largestPart().filled();
    return Field.of(
        distance.grid(),
        i ->
            kept.has(i) == (distance.at(i) < 0)
                ? distance.at(i)
                : kept.has(i) ? -REPAIRED : REPAIRED);
  }
}
