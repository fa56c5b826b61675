package sulcus.anatomy.cortex;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.geometry.Mesh;
import sulcus.geometry.MeshIndex;
import sulcus.geometry.Vec3;

/** Properties of meshes, found without the code under test. */
final class Surfaces {
  private Surfaces() {}

  /**
   * Vertices less edges plus faces: 2 for each sphere, 1 for a disc, and 2 less for each handle.
   */
  static int euler(Mesh mesh) {
    int edges = Arrays.stream(mesh.neighbours()).mapToInt(ring -> ring.length).sum() / 2;
    return mesh.vertices().size() - edges + mesh.triangleCount();
  }

  /** Each edge is run once in each direction, and the pieces are spheres. */
  static void assertSpheres(Mesh mesh, int count) {
    int[] corners = mesh.triangles();
    long[] forth =
        IntStream.range(0, corners.length)
            .mapToLong(k -> (long) corners[k] << 32 | corners[k - k % 3 + (k + 1) % 3])
            .sorted()
            .toArray();
    long[] back =
        Arrays.stream(forth).map(edge -> Long.rotateLeft(edge, 32)).sorted().distinct().toArray();
    assertThat(Arrays.equals(forth, back)).as("closed and wound one way").isTrue();
    assertThat(euler(mesh)).isEqualTo(2 * count);
    assertThat(mesh.volume()).isPositive();
  }

  /** How many edges pass through a triangle. */
  static int crossings(Mesh mesh) {
    MeshIndex index = new MeshIndex(mesh);
    int[][] rings = mesh.neighbours();
    int count = 0;
    for (int a = 0; a < rings.length; a++) {
      for (int b : rings[a]) {
        Vec3 from = mesh.vertices().get(a);
        Vec3 edge = mesh.vertices().get(b).minus(from);
        for (MeshIndex.Hit hit :
            b > a ? index.crossings(from, edge.unit(), edge.norm()) : List.<MeshIndex.Hit>of()) {
          boolean touches = false;
          for (int k = 3 * hit.triangle(); k < 3 * hit.triangle() + 3; k++) {
            touches |= mesh.triangles()[k] == a || mesh.triangles()[k] == b;
          }
          count += touches ? 0 : 1;
        }
      }
    }
    return count;
  }

  static double[] areas(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount())
        .mapToDouble(t -> mesh.areaVector(t).norm())
        .toArray();
  }

  static double area(Mesh mesh) {
    return Arrays.stream(areas(mesh)).sum();
  }

  /**
   * The count of the vertices that are connected to the first, which must come before all others.
   */
  static int firstPiece(Mesh mesh) {
    int[][] rings = mesh.neighbours();
    int last = 0;
    for (int v = 0; v <= last; v++) {
      last = Math.max(last, Arrays.stream(rings[v]).max().orElse(0));
    }
    return last + 1;
  }
}
