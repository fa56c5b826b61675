package sulcus.geometry;

import java.util.Arrays;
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

  /** The triangle's normal, as long as its area in mm². */
  public Vec3 areaVector(int triangle) {
    Vec3 first = corner(triangle, 0);
    return corner(triangle, 1).minus(first).cross(corner(triangle, 2).minus(first)).times(0.5);
  }
}
