package sulcus.anatomy.cortex;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;

/**
 * Reduces a mesh to some of its vertices. Each vertex stands for a patch of the original, and holds
 * the squared distance to the patch's planes (Garland and Heckbert 1997), which keeps folds, and to
 * its points, which keeps patches even.
 */
final class Reduction {
  private static final String TASK = "Reducing the cortex";

  /** The weight of distance along the surface against distance from it. */
  private static final double EVENNESS = 0.03;

  /** The weight of an edge's length against its middle's distance from the original. */
  private static final double TENSION = 0.005;

  private static final double RIM_WEIGHT = 10;

  /** The quality below which a triangle is worth mending. */
  private static final double FAIR = 0.5;

  private static final int TERMS = 10;

  /** Narrow folds can only be removed by way of poor triangles, which later edits mend. */
  private static final EditableMesh.Limits LOOSE = new EditableMesh.Limits(0.1, -0.3, -0.95);

  private static final EditableMesh.Limits STRICT = new EditableMesh.Limits(0.35, -0.5, -0.6);

  private final EditableMesh original;
  private final Vec3[] normals;
  private EditableMesh sheet;

  /** The original vertex on which each vertex lies. */
  private int[] homes;

  private double[] quadrics;

  private Reduction(EditableMesh given) {
    original = given;
    sheet = given.packed();
    homes = given.vertices();
    normals = new Vec3[given.size()];
    quadrics = new double[TERMS * homes.length];
    for (int v = 0; v < homes.length; v++) {
      normals[homes[v]] = sheet.vertexArea(v).unit();
      double area = 0;
      for (int t : sheet.fan(v)) {
        Vec3 face = sheet.areaVector(t);
        area += face.norm() / 3;
        addPlane(v, face.unit(), face.norm() / 3);
        int next = sheet.after(t, v);
        if (sheet.onRim(v) && sheet.along(next, v) < 0) {
          Vec3 outwards = sheet.at(next).minus(sheet.at(v)).cross(face).unit();
          addPlane(v, outwards, RIM_WEIGHT * face.norm());
          addPlane(next, outwards, RIM_WEIGHT * face.norm());
        }
      }
      for (Vec3 axis : List.of(Vec3.X, Vec3.Y, Vec3.Z)) {
        addPlane(v, axis, EVENNESS * area);
      }
    }
  }

  /**
   * Has more vertices than asked only if no more can go without harm. Vertices keep their order.
   */
  static EditableMesh of(EditableMesh given, int vertices, int polishes, Monitor monitor) {
    Reduction reduction = new Reduction(given);
    int start = reduction.homes.length;
    for (int left = start, removed = 1; left > vertices && removed > 0; left -= removed) {
      monitor.step(TASK, start - left, start - vertices);
      reduction.sheet.guard(LOOSE);
      removed = reduction.collapse(left - vertices);
      if (left < 4L * vertices) {
        reduction.flip();
      }
      reduction.pack();
    }
    for (int pass = 0; pass < polishes; pass++) {
      monitor.step(TASK, pass, polishes);
      reduction.sheet.guard(STRICT);
      reduction.slide();
      reduction.flip();
    }
    return reduction.sheet;
  }

  private void pack() {
    int[] kept = sheet.vertices();
    double[] packed = new double[TERMS * kept.length];
    for (int k = 0; k < kept.length; k++) {
      System.arraycopy(quadrics, TERMS * kept[k], packed, TERMS * k, TERMS);
    }
    quadrics = packed;
    homes = Arrays.stream(kept).map(v -> homes[v]).toArray();
    sheet = sheet.packed();
  }

  private void addPlane(int vertex, Vec3 normal, double weight) {
    double[] plane = {normal.x(), normal.y(), normal.z(), -normal.dot(sheet.at(vertex))};
    for (int i = 0, at = TERMS * vertex; i < 4; i++) {
      for (int j = i; j < 4; j++) {
        quadrics[at++] += (i == j ? 1 : 2) * weight * plane[i] * plane[j];
      }
    }
  }

  /** How badly a place stands for a vertex's patch, in mm⁴. */
  private double misfit(int vertex, Vec3 p) {
    double[] q = quadrics;
    int at = TERMS * vertex;
    return p.x() * (q[at] * p.x() + q[at + 1] * p.y() + q[at + 2] * p.z() + q[at + 3])
        + p.y() * (q[at + 4] * p.y() + q[at + 5] * p.z() + q[at + 6])
        + p.z() * (q[at + 7] * p.z() + q[at + 8])
        + q[at + 9];
  }

  private double cost(int gone, int kept) {
    Vec3 place = sheet.at(kept);
    return misfit(gone, place) + misfit(kept, place);
  }

  /** Removes the vertices that are cheapest to lose, up to a number, and tells how many. */
  private int collapse(int most) {
    long[] order = new long[homes.length];
    for (int v = 0; v < order.length; v++) {
      double least = Double.MAX_VALUE;
      for (int other : sheet.ring(v)) {
        least = Math.min(least, cost(v, other));
      }
      order[v] = (long) Float.floatToIntBits((float) Math.max(0, least)) << 32 | v;
    }
    Arrays.sort(order);
    boolean far = most > order.length / 2;
    long[] visits = far ? LongStream.range(0, order.length).toArray() : order;
    double limit =
        1.001 * Float.intBitsToFloat((int) (order[(far ? 5 : 2) * order.length / 6] >> 32));
    // Far from the goal the order matters little, and that of memory is much faster.
    int removed = sweep(visits, limit, most);
    for (int raise = 0; raise < 40 && removed < Math.min(most, order.length / 30 + 1); raise++) {
      limit = 1.5 * Math.abs(limit) + 1e-6;
      removed += sweep(order, limit, most - removed);
    }
    return removed;
  }

  private int sweep(long[] order, double limit, int most) {
    int removed = 0;
    for (int k = 0; k < order.length && removed < most; k++) {
      int gone = (int) order[k];
      int[] ring = sheet.ring(gone);
      double[] costs = new double[ring.length];
      Arrays.setAll(costs, j -> cost(gone, ring[j]));
      for (int tried = 0; tried < ring.length; tried++) {
        int best = 0;
        for (int j = 1; j < ring.length; j++) {
          best = costs[j] < costs[best] ? j : best;
        }
        if (costs[best] > limit) {
          break;
        }
        if (sheet.collapse(gone, ring[best])) {
          for (int term = 0; term < TERMS; term++) {
            quadrics[TERMS * ring[best] + term] += quadrics[TERMS * gone + term];
          }
          removed++;
          break;
        }
        costs[best] = Double.POSITIVE_INFINITY;
      }
    }
    return removed;
  }

  /**
   * What an edge between two original vertices costs, in mm⁴, for its length and for leaving the
   * surface.
   */
  private double strain(int from, int to) {
    Vec3 edge = original.at(to).minus(original.at(from));
    Vec3 middle = original.at(from).plus(edge.times(0.5));
    int foot = nearest(Math.min(from, to), middle);
    double sag = middle.minus(original.at(foot)).dot(normals[foot]);
    double squared = edge.dot(edge);
    return squared * (TENSION * squared + sag * sag);
  }

  /** Walks over the original towards a place, so that the far bank of a sulcus is never taken. */
  private int nearest(int start, Vec3 place) {
    int best = start;
    double least = original.squaredDistance(start, place.x(), place.y(), place.z());
    for (int from = -1; from != best; ) {
      from = best;
      for (int v : original.ring(from)) {
        double squared = original.squaredDistance(v, place.x(), place.y(), place.z());
        if (squared < least) {
          least = squared;
          best = v;
        }
      }
    }
    return best;
  }

  private void flip() {
    for (int a = 0; a < homes.length; a++) {
      for (int b : sheet.ring(a)) {
        int left = b > a ? sheet.along(a, b) : -1;
        int right = left < 0 ? -1 : sheet.along(b, a);
        if (right < 0) {
          continue;
        }
        int c = sheet.after(left, b);
        int d = sheet.after(right, a);
        double gain =
            Math.min(quality(homes[a], homes[d], homes[c]), quality(homes[b], homes[c], homes[d]))
                / Math.min(
                    quality(homes[a], homes[b], homes[c]), quality(homes[b], homes[a], homes[d]));
        if (gain > 0.6 && strain(homes[c], homes[d]) < gain * strain(homes[a], homes[b])) {
          sheet.flip(a, b);
        }
      }
    }
  }

  /**
   * Lets each vertex step to a neighbour in the original, where that serves its patch and its
   * edges.
   */
  private void slide() {
    for (int v = 0; v < homes.length; v++) {
      if (sheet.onRim(v)) {
        continue;
      }
      int best = homes[v];
      double least = energy(v, best, Double.MAX_VALUE);
      for (int home : original.ring(homes[v])) {
        double energy = energy(v, home, least);
        if (energy < least) {
          least = energy;
          best = home;
        }
      }
      if (best != homes[v] && sheet.move(v, original.at(best))) {
        homes[v] = best;
      }
    }
  }

  private double energy(int vertex, int home, double enough) {
    double sum = misfit(vertex, original.at(home));
    for (int other : sheet.ring(vertex)) {
      sum += sum < enough ? strain(home, homes[other]) : 0;
    }
    double faults = 0;
    for (int t : sheet.fan(vertex)) {
      int next = sheet.after(t, vertex);
      faults +=
          sum < enough
              ? Math.max(0, 1 - quality(home, homes[next], homes[sheet.after(t, next)]) / FAIR)
              : 0;
    }
    return sum * (1 + 2 * faults);
  }

  /**
   * Of a triangle of original vertices: 1 if it is equilateral and faces their way, and near 0 if
   * it is thin or turned.
   */
  private double quality(int a, int b, int c) {
    Vec3 u = original.at(b).minus(original.at(a));
    Vec3 v = original.at(c).minus(original.at(a));
    double facing = u.cross(v).unit().dot(normals[a].plus(normals[b]).plus(normals[c]).unit());
    return original.shape(a, b, c)
        * (facing > 0.1 ? Math.min(1, 1.4 * facing) : 0.07 * (1 + facing) + 0.01);
  }
}
