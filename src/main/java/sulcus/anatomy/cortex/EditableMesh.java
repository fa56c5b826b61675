package sulcus.anatomy.cortex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/**
 * A mesh under edit. An edit is refused if it would change the topology, or turn, crush, crease or
 * cross a triangle.
 */
final class EditableMesh {
  /**
   * How bad an edit may make the triangles that were better: least shape, cosine of a turn, and
   * cosine across an edge.
   */
  record Limits(double shape, double turn, double crease) {}

  private final double[] xyz;
  private final int[] corners;
  private final int[][] fans;
  private final int[][] rings;

  /** The search for a ring in which each vertex was last met. */
  private final int[] met;

  private int search;
  private @Nullable Crossings crossings;
  private Limits limits = new Limits(0, 0, -1);

  /** Takes the arrays over. */
  EditableMesh(double[] xyz, int[] corners) {
    this.xyz = xyz;
    this.corners = corners;
    int[] counts = new int[xyz.length / 3];
    for (int v : corners) {
      counts[v]++;
    }
    fans = new int[counts.length][];
    Arrays.setAll(fans, v -> new int[counts[v]]);
    for (int k = 0; k < corners.length; k++) {
      fans[corners[k]][--counts[corners[k]]] = k / 3;
    }
    met = new int[fans.length];
    rings = new int[fans.length][];
    Arrays.setAll(rings, this::findRing);
  }

  /** A copy of a mesh, without the triangles that name a vertex twice. */
  static EditableMesh of(Mesh mesh) {
    double[] xyz = new double[3 * mesh.vertices().size()];
    Arrays.setAll(xyz, k -> mesh.vertices().get(k / 3).get(k % 3));
    int[] all = mesh.triangles();
    return new EditableMesh(
        xyz,
        IntStream.range(0, all.length)
            .filter(
                k -> {
                  int t = k - k % 3;
                  return all[t] != all[t + 1] && all[t] != all[t + 2] && all[t + 1] != all[t + 2];
                })
            .map(k -> all[k])
            .toArray());
  }

  Mesh mesh(Frame frame) {
    EditableMesh packed = packed();
    return new Mesh(
        new Points(frame, IntStream.range(0, packed.size()).mapToObj(packed::at).toList()),
        packed.corners);
  }

  /** A copy with only the vertices and triangles that are left, in their order. */
  EditableMesh packed() {
    int[] kept = vertices();
    int[] numbers = new int[size()];
    double[] places = new double[3 * kept.length];
    for (int k = 0; k < kept.length; k++) {
      numbers[kept[k]] = k;
      System.arraycopy(xyz, 3 * kept[k], places, 3 * k, 3);
    }
    int[] triangles = new int[corners.length];
    int count = 0;
    for (int k = 0; k < corners.length; k++) {
      if (corners[k - k % 3] >= 0) {
        triangles[count++] = numbers[corners[k]];
      }
    }
    return new EditableMesh(places, Arrays.copyOf(triangles, count));
  }

  /** The count of vertex numbers, in use or not. */
  int size() {
    return fans.length;
  }

  /** The vertices that have triangles. */
  int[] vertices() {
    return IntStream.range(0, size()).filter(v -> fans[v].length > 0).toArray();
  }

  Vec3 at(int vertex) {
    return Vec3.of(xyz, 3 * vertex);
  }

  double squaredDistance(int vertex, double x, double y, double z) {
    double dx = xyz[3 * vertex] - x;
    double dy = xyz[3 * vertex + 1] - y;
    double dz = xyz[3 * vertex + 2] - z;
    return dx * dx + dy * dy + dz * dz;
  }

  /** A vertex's triangles. */
  int[] fan(int vertex) {
    return fans[vertex];
  }

  /** A vertex's neighbours. */
  int[] ring(int vertex) {
    return rings[vertex];
  }

  boolean onRim(int vertex) {
    return rings[vertex].length != fans[vertex].length;
  }

  private int[] findRing(int vertex) {
    int[] ring = new int[2 * fans[vertex].length + 1];
    int count = 0;
    met[vertex] = ++search;
    for (int t : fans[vertex]) {
      for (int k = 3 * t; k < 3 * t + 3; k++) {
        ring[count] = corners[k];
        count += met[corners[k]] == search ? 0 : 1;
        met[corners[k]] = search;
      }
    }
    return Arrays.copyOf(ring, count);
  }

  /** The corner that follows a vertex in a triangle. */
  int after(int triangle, int vertex) {
    int at = 3 * triangle;
    return corners[at] == vertex
        ? corners[at + 1]
        : corners[at + 1] == vertex ? corners[at + 2] : corners[at];
  }

  /** The triangle that runs from one vertex to another, or -1. */
  int along(int from, int to) {
    for (int t : fans[from]) {
      if (corners[3 * t] >= 0 && after(t, from) == to && has(t, from)) {
        return t;
      }
    }
    return -1;
  }

  private boolean has(int triangle, int vertex) {
    return corners[3 * triangle] == vertex
        || corners[3 * triangle + 1] == vertex
        || corners[3 * triangle + 2] == vertex;
  }

  /** A triangle's normal, as long as its area. */
  Vec3 areaVector(int triangle) {
    Vec3 first = at(corners[3 * triangle]);
    return at(corners[3 * triangle + 1])
        .minus(first)
        .cross(at(corners[3 * triangle + 2]).minus(first))
        .times(0.5);
  }

  /** The normal at a vertex, as long as its share of a flat area. */
  Vec3 vertexArea(int vertex) {
    Vec3 sum = Vec3.ZERO;
    for (int t : fans[vertex]) {
      sum = sum.plus(areaVector(t));
    }
    return sum.times(1.0 / 3);
  }

  /** 1 for an equilateral triangle, and 0 for one without area. */
  double shape(int a, int b, int c) {
    Vec3 u = at(b).minus(at(a));
    Vec3 v = at(c).minus(at(a));
    return Math.sqrt(3)
        * u.cross(v).norm()
        / Math.max(u.dot(u) + v.dot(v) - u.dot(v), Double.MIN_NORMAL);
  }

  /** Sets the limits of the next edits, and indexes the triangles at their present size. */
  void guard(Limits newLimits) {
    limits = newLimits;
    double edge =
        Arrays.stream(vertices())
            .mapToDouble(v -> at(v).distance(at(rings[v][0])))
            .average()
            .orElse(1);
    crossings = new Crossings(xyz, corners, 2 * edge);
  }

  /** Removes a vertex, and gives its triangles to a neighbour. */
  boolean collapse(int gone, int kept) {
    int[] fan = fans[gone];
    int[] lost = select(fan, t -> has(t, kept));
    if (!keepsTopology(gone, kept, lost)) {
      return false;
    }
    int[] changed = select(fan, t -> !has(t, kept));
    int[] keptFan = fans[kept];
    int[] saved = new int[3 * fan.length];
    for (int k = 0; k < saved.length; k++) {
      saved[k] = corners[3 * fan[k / 3] + k % 3];
    }
    int[] merged = joined(select(keptFan, t -> !has(t, gone)), changed);
    boolean done =
        attempt(
            fan,
            changed,
            () -> {
              for (int t : lost) {
                corners[3 * t] = -1;
              }
              for (int t : changed) {
                replace(t, gone, kept);
              }
              fans[kept] = merged;
            },
            () -> {
              for (int k = 0; k < saved.length; k++) {
                corners[3 * fan[k / 3] + k % 3] = saved[k];
              }
              fans[kept] = keptFan;
            });
    if (done) {
      for (int v : rings[gone]) {
        fans[v] = select(fans[v], t -> corners[3 * t] >= 0);
        rings[v] = findRing(v);
      }
      fans[gone] = new int[0];
      rings[gone] = fans[gone];
    }
    return done;
  }

  /**
   * The ends may share only the neighbours that face their edge, and a rim shortens only along
   * itself.
   */
  private boolean keepsTopology(int gone, int kept, int[] lost) {
    int rim = rings[gone].length - fans[gone].length;
    if (rim < 0 || rim > 1 || lost.length != 2 - rim) {
      return false;
    }
    int shared = 0;
    for (int v : rings[gone]) {
      if (contains(rings[kept], v)) {
        shared++;
        if (fans[v].length <= (onRim(v) ? 1 : 3)) {
          return false;
        }
      }
    }
    return shared == lost.length;
  }

  /** Swaps an edge for the other diagonal of its two triangles. */
  boolean flip(int a, int b) {
    int left = along(a, b);
    int right = along(b, a);
    if (left < 0 || right < 0) {
      return false;
    }
    int c = after(left, b);
    int d = after(right, a);
    if (c == d || contains(rings[c], d)) {
      return false;
    }
    int[] both = {left, right};
    boolean done =
        attempt(
            both,
            both,
            () -> {
              hand(left, b, d);
              hand(right, a, c);
            },
            () -> {
              hand(left, d, b);
              hand(right, c, a);
            });
    if (done) {
      for (int v : new int[] {a, b, c, d}) {
        rings[v] = findRing(v);
      }
    }
    return done;
  }

  private void hand(int triangle, int from, int to) {
    replace(triangle, from, to);
    fans[from] = select(fans[from], t -> t != triangle);
    fans[to] = joined(fans[to], new int[] {triangle});
  }

  boolean move(int vertex, Vec3 to) {
    Vec3 from = at(vertex);
    return attempt(fans[vertex], fans[vertex], () -> place(vertex, to), () -> place(vertex, from));
  }

  /** Moves a vertex unchecked. */
  void place(int vertex, Vec3 to) {
    xyz[3 * vertex] = to.x();
    xyz[3 * vertex + 1] = to.y();
    xyz[3 * vertex + 2] = to.z();
  }

  private boolean attempt(int[] before, int[] changed, Runnable edit, Runnable undo) {
    Crossings index = Objects.requireNonNull(crossings);
    Vec3[] normals = new Vec3[changed.length];
    Arrays.setAll(normals, k -> areaVector(changed[k]).unit());
    edit.run();
    boolean allowed = true;
    for (int k = 0; k < changed.length && allowed; k++) {
      allowed = areaVector(changed[k]).unit().dot(normals[k]) >= limits.turn * normals[k].norm();
    }
    if (allowed) {
      double shape = worstShape(changed);
      double crease = worstCrease(changed);
      if (shape < limits.shape || crease < limits.crease) {
        undo.run();
        if (shape < Math.min(limits.shape, worstShape(before))
            || crease < Math.min(limits.crease, worstCrease(before))) {
          return false;
        }
        edit.run();
      }
    }
    if (!allowed || index.any(changed)) {
      undo.run();
      return false;
    }
    for (int t : changed) {
      index.enter(t);
    }
    return true;
  }

  private double worstShape(int[] triangles) {
    double worst = 1;
    for (int t : triangles) {
      worst = Math.min(worst, shape(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]));
    }
    return worst;
  }

  private double worstCrease(int[] triangles) {
    double worst = 1;
    for (int t : triangles) {
      Vec3 normal = areaVector(t).unit();
      for (int k = 0; k < 3; k++) {
        int other = along(corners[3 * t + (k + 1) % 3], corners[3 * t + k]);
        if (other >= 0) {
          Vec3 beyond = areaVector(other);
          double dot = normal.dot(beyond);
          if (dot < 0) {
            worst = Math.min(worst, dot / beyond.norm());
          }
        }
      }
    }
    return worst;
  }

  private void replace(int triangle, int from, int to) {
    for (int k = 3 * triangle; k < 3 * triangle + 3; k++) {
      corners[k] = corners[k] == from ? to : corners[k];
    }
  }

  /** The vertices of each connected piece. */
  List<int[]> pieces() {
    List<int[]> pieces = new ArrayList<>();
    boolean[] reached = new boolean[size()];
    int[] queue = new int[size()];
    for (int seed : vertices()) {
      if (reached[seed]) {
        continue;
      }
      int end = 0;
      queue[end++] = seed;
      reached[seed] = true;
      for (int next = 0; next < end; next++) {
        for (int v : rings[queue[next]]) {
          if (!reached[v]) {
            reached[v] = true;
            queue[end++] = v;
          }
        }
      }
      pieces.add(Arrays.stream(queue, 0, end).sorted().toArray());
    }
    return pieces;
  }

  private static boolean contains(int[] values, int value) {
    for (int v : values) {
      if (v == value) {
        return true;
      }
    }
    return false;
  }

  private static int[] select(int[] values, IntPredicate test) {
    int[] kept = new int[values.length];
    int count = 0;
    for (int v : values) {
      if (test.test(v)) {
        kept[count++] = v;
      }
    }
    return count == kept.length ? kept : Arrays.copyOf(kept, count);
  }

  private static int[] joined(int[] first, int[] second) {
    int[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
