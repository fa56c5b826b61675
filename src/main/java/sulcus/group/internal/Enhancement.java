package sulcus.group.internal;

import java.util.Arrays;
import sulcus.group.Neighbourhood;

/**
 * Threshold-free cluster enhancement (Smith and Nichols 2009): each entry gets ∫ √e(h) h² dh up to
 * its own height, where e(h) is the size of its cluster at the threshold h. Entries join their
 * neighbours from the highest down, so all thresholds together take one pass. One serves one
 * thread.
 */
final class Enhancement {
  /** Heights are rounded down to a multiple of this. */
  static final double STEP = 0.02;

  /** What one takes for each entry. */
  static final int BYTES = 18;

  private static final int HIGHEST = 10_000;

  private final int[][] neighbours;
  private final int times;
  private final boolean root;
  private final int[] order;

  /**
   * An entry's parent, counted from 1; for a cluster's root, minus its size; 0 until it has joined.
   */
  private final int[] parent;

  /** The level down to which a root's score is summed. */
  private final short[] summed;

  /** An entry's score is the sum of these on the way to its root. */
  private final double[] score;

  /** With {@code root}, the heights are the values' roots, which puts F on the scale of t. */
  Enhancement(Neighbourhood touching, int entries, boolean root) {
    neighbours = touching.neighbours();
    times = touching.times();
    this.root = root;
    order = new int[entries];
    parent = new int[entries];
    summed = new short[entries];
    score = new double[entries];
  }

  /** Every entry's score, in an array that the next call reuses. */
  double[] of(float[] map) {
    int[] starts = new int[HIGHEST + 2];
    for (int e = 0; e < map.length; e++) {
      double height = root ? Math.sqrt(map[e]) : Math.abs(map[e]);
      summed[e] = (short) Math.min(HIGHEST, (int) (height / STEP));
      starts[HIGHEST - summed[e] + 1]++;
    }
    for (int k = 1; k < starts.length; k++) {
      starts[k] += starts[k - 1];
    }
    int above = starts[HIGHEST];
    for (int e = 0; e < map.length; e++) {
      order[starts[HIGHEST - summed[e]]++] = e;
    }
    Arrays.fill(parent, 0);
    Arrays.fill(score, 0);
    for (int k = 0; k < above; k++) {
      add(map, order[k]);
    }
    for (int e = 0; e < map.length; e++) {
      if (parent[e] < 0) {
        sumDown(e, 0);
      } else if (parent[e] > 0) {
        rootOf(e);
      }
    }
    for (int e = 0; e < map.length; e++) {
      if (parent[e] > 0) {
        score[e] += score[parent[e] - 1];
      }
    }
    return score;
  }

  private void add(float[] map, int here) {
    int level = summed[here];
    int[] around = neighbours[here / times];
    int time = here % times;
    int own = here;
    parent[here] = -1;
    for (int k = time > 0 ? -1 : 0; k < around.length + (time + 1 < times ? 1 : 0); k++) {
      int other = k < 0 ? here - 1 : k == around.length ? here + 1 : around[k] * times + time;
      if (parent[other] != 0 && map[other] * map[here] > 0) {
        int theirs = rootOf(other);
        if (theirs != own) {
          sumDown(theirs, level);
          int larger = parent[theirs] <= parent[own] ? theirs : own;
          int smaller = own + theirs - larger;
          parent[larger] += parent[smaller];
          parent[smaller] = larger + 1;
          score[smaller] -= score[larger];
          own = larger;
        }
      }
    }
  }

  private void sumDown(int top, int level) {
    if (summed[top] > level) {
      double high = summed[top] * STEP;
      double low = level * STEP;
      score[top] += Math.sqrt(-parent[top]) * (high * high * high - low * low * low) / 3;
      summed[top] = (short) level;
    }
  }

  /**
   * Also hangs the entry directly under its root. The depth is at most the logarithm of the size.
   */
  private int rootOf(int entry) {
    if (parent[entry] < 0) {
      return entry;
    }
    int above = parent[entry] - 1;
    if (parent[above] < 0) {
      return above;
    }
    int top = rootOf(above);
    score[entry] += score[above];
    parent[entry] = top + 1;
    return top;
  }
}
