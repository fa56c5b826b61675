package sulcus.anatomy.cortex;

import java.util.Arrays;

/** Finds whether a triangle passes through a mesh that is being edited, from a grid of cells. */
final class Crossings {
  private static final int MOST_CELLS_PER_AXIS = 160;
  private static final double GRAZE = 1e-9;

  private final double[] xyz;
  private final int[] corners;
  private final double[] boxes;
  private final int[] seen;
  private final double[] low = new double[3];
  private final int[] counts = new int[3];
  private final double cell;
  private final int[] heads;

  /**
   * Pairs of a triangle and the cell's next entry. An entry that an edit has outdated does no harm.
   */
  private int[] entries;

  private int used = 2;
  private int query;
  private int[] near = new int[64];
  private int nearCount;

  /** Shares the arrays; a triangle whose first corner is negative is gone. */
  Crossings(double[] xyz, int[] corners, double cellMm) {
    this.xyz = xyz;
    this.corners = corners;
    boxes = new double[2 * corners.length];
    seen = new int[corners.length / 3];
    entries = new int[2 * corners.length + 4];
    double[] all = emptyBox();
    for (int v = 0; v < xyz.length / 3; v++) {
      widen(all, v);
    }
    double span = Math.max(all[3] - all[0], Math.max(all[4] - all[1], all[5] - all[2]));
    cell = Math.max(Math.max(cellMm, span / MOST_CELLS_PER_AXIS), GRAZE);
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = all[axis];
      counts[axis] = (int) ((all[3 + axis] - all[axis]) / cell) + 1;
    }
    heads = new int[counts[0] * counts[1] * counts[2]];
    for (int t = 0; t < seen.length; t++) {
      if (corners[3 * t] >= 0) {
        enter(t);
      }
    }
  }

  private static double[] emptyBox() {
    double far = Double.MAX_VALUE;
    return new double[] {far, far, far, -far, -far, -far};
  }

  private void widen(double[] box, int vertex) {
    for (int axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], xyz[3 * vertex + axis]);
      box[3 + axis] = Math.max(box[3 + axis], xyz[3 * vertex + axis]);
    }
  }

  private double[] boxOf(int... triangles) {
    double[] box = emptyBox();
    for (int t : triangles) {
      widen(box, corners[3 * t]);
      widen(box, corners[3 * t + 1]);
      widen(box, corners[3 * t + 2]);
    }
    return box;
  }

  private int[] cellsOf(double[] box) {
    int[] range = new int[6];
    for (int k = 0; k < 6; k++) {
      range[k] = Math.max(0, Math.min(counts[k % 3] - 1, (int) ((box[k] - low[k % 3]) / cell)));
    }
    return range;
  }

  /** Records where a triangle now is. */
  void enter(int triangle) {
    double[] box = boxOf(triangle);
    System.arraycopy(box, 0, boxes, 6 * triangle, 6);
    int[] range = cellsOf(box);
    for (int z = range[2]; z <= range[5]; z++) {
      for (int y = range[1]; y <= range[4]; y++) {
        for (int x = range[0]; x <= range[3]; x++) {
          int at = (z * counts[1] + y) * counts[0] + x;
          if (used + 2 > entries.length) {
            entries = Arrays.copyOf(entries, 2 * used);
          }
          entries[used] = triangle;
          entries[used + 1] = heads[at];
          heads[at] = used;
          used += 2;
        }
      }
    }
  }

  /** Whether any of some triangles, as they are now, crosses another of the mesh. */
  boolean any(int[] changed) {
    query++;
    for (int t : changed) {
      seen[t] = query;
    }
    gather(boxOf(changed));
    for (int k = 0; k < changed.length; k++) {
      double[] box = boxOf(changed[k]);
      for (int j = 0; j < nearCount; j++) {
        if (overlaps(box, near[j]) && cross(changed[k], near[j])) {
          return true;
        }
      }
      for (int j = 0; j < k; j++) {
        if (cross(changed[k], changed[j])) {
          return true;
        }
      }
    }
    return false;
  }

  private void gather(double[] box) {
    nearCount = 0;
    int[] range = cellsOf(box);
    for (int z = range[2]; z <= range[5]; z++) {
      for (int y = range[1]; y <= range[4]; y++) {
        for (int x = range[0]; x <= range[3]; x++) {
          gather(box, (z * counts[1] + y) * counts[0] + x);
        }
      }
    }
  }

  private void gather(double[] box, int at) {
    for (int e = heads[at]; e > 0; e = entries[e + 1]) {
      int t = entries[e];
      if (seen[t] != query) {
        seen[t] = query;
        near = nearCount < near.length ? near : Arrays.copyOf(near, 2 * nearCount);
        near[nearCount] = t;
        nearCount += corners[3 * t] >= 0 && overlaps(box, t) ? 1 : 0;
      }
    }
  }

  private boolean overlaps(double[] box, int triangle) {
    int at = 6 * triangle;
    // One comparison, since the processor cannot foresee which of six would fail.
    return Math.min(
            Math.min(
                Math.min(box[3] - boxes[at], boxes[at + 3] - box[0]),
                Math.min(box[4] - boxes[at + 1], boxes[at + 4] - box[1])),
            Math.min(box[5] - boxes[at + 2], boxes[at + 5] - box[2]))
        >= 0;
  }

  private boolean cross(int first, int second) {
    int shared = 0;
    for (int k = 3 * first; k < 3 * first + 3; k++) {
      int v = corners[k];
      shared +=
          v == corners[3 * second] || v == corners[3 * second + 1] || v == corners[3 * second + 2]
              ? 1
              : 0;
    }
    return shared < 2
        && reachesPlane(first, second)
        && (pierces(first, second) || pierces(second, first));
  }

  /** False if a triangle lies on one side of another's plane, but for the corners they share. */
  private boolean reachesPlane(int triangle, int face) {
    int a = 3 * corners[3 * face];
    int b = 3 * corners[3 * face + 1];
    int c = 3 * corners[3 * face + 2];
    double ux = xyz[b] - xyz[a];
    double uy = xyz[b + 1] - xyz[a + 1];
    double uz = xyz[b + 2] - xyz[a + 2];
    double vx = xyz[c] - xyz[a];
    double vy = xyz[c + 1] - xyz[a + 1];
    double vz = xyz[c + 2] - xyz[a + 2];
    double x = uy * vz - uz * vy;
    double y = uz * vx - ux * vz;
    double z = ux * vy - uy * vx;
    boolean above = false;
    boolean below = false;
    for (int k = 3 * triangle; k < 3 * triangle + 3; k++) {
      int p = 3 * corners[k];
      double height =
          x * (xyz[p] - xyz[a]) + y * (xyz[p + 1] - xyz[a + 1]) + z * (xyz[p + 2] - xyz[a + 2]);
      boolean own = p != a && p != b && p != c;
      above |= own && height > -GRAZE;
      below |= own && height < GRAZE;
    }
    return above && below;
  }

  /** Whether an edge of one triangle, with neither end on another, passes through that other. */
  private boolean pierces(int edges, int face) {
    int a = corners[3 * face];
    int b = corners[3 * face + 1];
    int c = corners[3 * face + 2];
    int p = corners[3 * edges + 2];
    double before = p == a || p == b || p == c ? 0 : volume(a, b, c, p);
    double last = before;
    for (int k = 0; k < 3; k++) {
      int q = corners[3 * edges + k];
      double after = k == 2 ? last : q == a || q == b || q == c ? 0 : volume(a, b, c, q);
      if (before * after < -GRAZE * GRAZE) {
        double sign = after > 0 ? 1 : -1;
        if (sign * volume(p, a, b, q) >= 0
            && sign * volume(p, b, c, q) >= 0
            && sign * volume(p, c, a, q) >= 0) {
          return true;
        }
      }
      p = q;
      before = after;
    }
    return false;
  }

  /** Six times the volume of a tetrahedron; positive if d is in front of the triangle abc. */
  private double volume(int a, int b, int c, int d) {
    double x = xyz[3 * a];
    double y = xyz[3 * a + 1];
    double z = xyz[3 * a + 2];
    double ux = xyz[3 * b] - x;
    double uy = xyz[3 * b + 1] - y;
    double uz = xyz[3 * b + 2] - z;
    double vx = xyz[3 * c] - x;
    double vy = xyz[3 * c + 1] - y;
    double vz = xyz[3 * c + 2] - z;
    return (uy * vz - uz * vy) * (xyz[3 * d] - x)
        + (uz * vx - ux * vz) * (xyz[3 * d + 1] - y)
        + (ux * vy - uy * vx) * (xyz[3 * d + 2] - z);
  }
}
