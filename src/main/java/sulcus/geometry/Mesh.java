package sulcus.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;

/** A triangle mesh: three vertex numbers per triangle, anticlockwise when seen from outside. */
public record Mesh(Points vertices, int[] triangles) {
  public Mesh {
    int count = vertices.size();
    if (triangles.length % 3 != 0 || Arrays.stream(triangles).anyMatch(v -> v < 0 || v >= count)) {
      throw new InputException(
          "A triangle names a vertex that the surface lacks. Export the surface again.");
    }
  }

  public int triangleCount() {
    return triangles.length / 3;
  }

  public Vec3 corner(int triangle, int corner) {
    return vertices.get(triangles[3 * triangle + corner]);
  }

  public Vec3 centroid(int triangle) {
    return corner(triangle, 0).plus(corner(triangle, 1)).plus(corner(triangle, 2)).times(1.0 / 3);
  }

  /**
   * The same triangles in another frame; a mirroring map reverses them, so that they still face
   * outwards.
   */
  public Mesh transformed(Transform transform) {
    Mesh moved = new Mesh(transform.apply(vertices), triangles);
    return transform.determinant() < 0 ? moved.reversed() : moved;
  }

  /** The same surface, facing the other way. */
  public Mesh reversed() {
    return new Mesh(
        vertices,
        IntStream.range(0, triangles.length)
            .map(k -> triangles[k - k % 3 + (3 - k % 3) % 3])
            .toArray());
  }

  /** The volume within a closed mesh, in mm³; negative if it is wound inwards. */
  public double volume() {
    return IntStream.range(0, triangleCount())
        .mapToDouble(t -> areaVector(t).dot(corner(t, 0)) / 3)
        .sum();
  }

  /** At each vertex, the unit vector along the summed normals of its triangles. */
  public List<Vec3> vertexNormals() {
    Vec3[] sums = new Vec3[vertices.size()];
    Arrays.fill(sums, Vec3.ZERO);
    for (int t = 0; t < triangleCount(); t++) {
      Vec3 normal = areaVector(t).unit();
      for (int k = 3 * t; k < 3 * t + 3; k++) {
        sums[triangles[k]] = sums[triangles[k]].plus(normal);
      }
    }
    return Arrays.stream(sums).map(Vec3::unit).toList();
  }

  /** Each vertex's neighbours along edges. */
  public int[][] neighbours() {
    int[] counts = new int[vertices.size()];
    for (int vertex : triangles) {
      counts[vertex] += 2;
    }
    int[][] neighbours = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int k = 0; k < triangles.length; k++) {
      int next = triangles[k - k % 3 + (k + 1) % 3];
      neighbours[triangles[k]][--counts[triangles[k]]] = next;
      neighbours[next][--counts[next]] = triangles[k];
    }
    for (int v = 0; v < neighbours.length; v++) {
      int[] own = neighbours[v];
      Arrays.sort(own);
      int kept = 0;
      for (int other : own) {
        if (kept == 0 || other != own[kept - 1]) {
          own[kept++] = other;
        }
      }
      neighbours[v] = Arrays.copyOf(own, kept);
    }
    return neighbours;
  }

  /** Both meshes as one, with this one's vertices first. */
  public Mesh joined(Mesh other) {
    vertices.frame().require(other.vertices.frame());
    return new Mesh(
        new Points(
            vertices.frame(),
            Stream.concat(vertices.list().stream(), other.vertices.list().stream()).toList()),
        IntStream.concat(
                Arrays.stream(triangles),
                Arrays.stream(other.triangles).map(v -> v + vertices.size()))
            .toArray());
  }

  /** The triangle's normal, as long as its area in mm². */
  public Vec3 areaVector(int triangle) {
    Vec3 first = corner(triangle, 0);
    return corner(triangle, 1).minus(first).cross(corner(triangle, 2).minus(first)).times(0.5);
  }

  /** For each vertex, the number of its connected piece, counted from 0 in the vertices' order. */
  public int[] pieces() {
    int[][] neighbours = neighbours();
    int[] pieces = new int[neighbours.length];
    Arrays.fill(pieces, -1);
    int[] stack = new int[pieces.length];
    for (int start = 0, piece = 0; start < pieces.length; start++) {
      if (pieces[start] >= 0) {
        continue;
      }
      pieces[start] = piece;
      stack[0] = start;
      for (int top = 1; top > 0; ) {
        for (int other : neighbours[stack[--top]]) {
          if (pieces[other] < 0) {
            pieces[other] = piece;
            stack[top++] = other;
          }
        }
      }
      piece++;
    }
    return pieces;
  }
}
