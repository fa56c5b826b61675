package sulcus.anatomy.internal.fold;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A closed mesh that is thinned to a tetrahedron by rounds of collapses, and grows again as they
 * are undone (Hoppe 1996).
 */
final class Thinning {
  /** A vertex that went into another, with its neighbours' rings as they were. */
  record Collapse(int gone, int kept, int[][] rings) {}

  private static final int MOST_NEIGHBOURS = 11;

  /** Each vertex's neighbours, anticlockwise. One that is gone keeps its last. */
  final int[][] rings;

  /** The original area that each vertex stands for. */
  final double[] areas;

  private final FlatMesh sheet;
  private final boolean[] gone;
  private final Deque<List<Collapse>> rounds = new ArrayDeque<>();
  private int size;

  Thinning(FlatMesh sheet, int[][] rings) {
    this.sheet = sheet;
    this.rings = rings.clone();
    areas = sheet.areas();
    size = rings.length;
    gone = new boolean[size];
  }

  int size() {
    return size;
  }

  int[] vertices() {
    return IntStream.range(0, gone.length).filter(v -> !gone[v]).toArray();
  }

  /** The present triangles, over {@link #vertices}. */
  FlatMesh present(double[] xyz) {
    int[] vertices = vertices();
    int[] number = new int[gone.length];
    for (int k = 0; k < vertices.length; k++) {
      number[vertices[k]] = k;
    }
    IntStream.Builder corners = IntStream.builder();
    for (int v : vertices) {
      int[] ring = rings[v];
      for (int i = 0; i < ring.length; i++) {
        int next = ring[(i + 1) % ring.length];
        if (v < ring[i] && v < next) {
          corners.add(number[v]).add(number[ring[i]]).add(number[next]);
        }
      }
    }
    return new FlatMesh(pick(xyz, vertices), corners.build().toArray());
  }

  /** The three numbers of each of some vertices. */
  static double[] pick(double[] xyz, int[] vertices) {
    double[] picked = new double[3 * vertices.length];
    Arrays.setAll(picked, k -> xyz[3 * vertices[k / 3] + k % 3]);
    return picked;
  }

  /** Removes vertices, those with the least area first, until so many are left. */
  void thin(int left) {
    for (boolean choosy = true; size > left; ) {
      long[] order =
          Arrays.stream(vertices())
              .mapToLong(v -> (long) Float.floatToIntBits((float) areas[v]) << 32 | v)
              .sorted()
              .toArray();
      List<Collapse> round =
          round(
              Arrays.stream(order)
                  .limit(choosy ? 2L * order.length / 3 : order.length)
                  .mapToInt(key -> (int) key)
                  .toArray(),
              left,
              choosy);
      if (round.isEmpty() && !choosy) {
        throw new IllegalStateException("A sphere can always be thinned");
      }
      choosy = !round.isEmpty();
      if (choosy) {
        rounds.push(round);
      }
    }
  }

  /** Removes those of some vertices that can go in one round, and gives whether any could. */
  boolean remove(int[] vertices) {
    List<Collapse> round = round(vertices, 4, false);
    if (!round.isEmpty()) {
      rounds.push(round);
    }
    return !round.isEmpty();
  }

  /** No two neighbours go in one round. */
  private List<Collapse> round(int[] vertices, int left, boolean choosy) {
    boolean[] touched = new boolean[gone.length];
    List<Collapse> round = new ArrayList<>();
    for (int v : vertices) {
      int into = touched[v] || gone[v] || size <= left ? -1 : partner(v, choosy);
      if (into >= 0) {
        for (int other : rings[v]) {
          touched[other] = true;
        }
        round.add(collapse(v, into));
      }
    }
    return round;
  }

  /** The nearest neighbour that a vertex can go into without pinching the mesh, or -1. */
  private int partner(int v, boolean choosy) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int other : rings[v]) {
      int neighbours = rings[v].length + rings[other].length - 4;
      double cost = sheet.at(v).distance(sheet.at(other)) * (4 + Math.max(neighbours, 7));
      if (cost < least && (!choosy || neighbours <= MOST_NEIGHBOURS)) {
        int shared = 0;
        for (int third : rings[v]) {
          shared += place(rings[other], third) < 0 ? 0 : 1;
        }
        if (shared == 2) {
          best = other;
          least = cost;
        }
      }
    }
    return best;
  }

  static int place(int[] ring, int vertex) {
    for (int i = 0; i < ring.length; i++) {
      if (ring[i] == vertex) {
        return i;
      }
    }
    return -1;
  }

  private Collapse collapse(int v, int into) {
    int[] ring = rings[v];
    int n = ring.length;
    int first = place(ring, into);
    int[][] before = new int[n][];
    for (int i = 0; i < n; i++) {
      int other = ring[i];
      int[] old = rings[other];
      int along = (i - first + n) % n;
      int added = along == 0 ? n - 3 : along == 1 || along == n - 1 ? 0 : 1;
      int at = place(old, v);
      int[] now = new int[old.length - 1 + added];
      System.arraycopy(old, 0, now, 0, at);
      for (int k = 0; k < added; k++) {
        now[at + k] = along == 0 ? ring[(first + 2 + k) % n] : into;
      }
      System.arraycopy(old, at + 1, now, at + added, old.length - at - 1);
      before[i] = old;
      rings[other] = now;
      areas[other] += areas[v] / n;
    }
    gone[v] = true;
    size--;
    return new Collapse(v, into, before);
  }

  /**
   * Undoes the last round, and tells of each vertex as it comes back. False if the mesh is whole.
   */
  boolean grow(Consumer<Collapse> back) {
    List<Collapse> round = rounds.poll();
    if (round == null) {
      return false;
    }
    for (int k = round.size() - 1; k >= 0; k--) {
      Collapse undone = round.get(k);
      int[] ring = rings[undone.gone];
      for (int i = 0; i < ring.length; i++) {
        rings[ring[i]] = undone.rings[i];
        areas[ring[i]] -= areas[undone.gone] / ring.length;
      }
      gone[undone.gone] = false;
      size++;
      back.accept(undone);
    }
    return true;
  }
}
