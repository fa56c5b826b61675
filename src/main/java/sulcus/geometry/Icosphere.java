package sulcus.geometry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The subdivided icosahedron, wound outwards and symmetric between left and right. */
final class Icosphere {
  private Icosphere() {}

  static Mesh unit(Frame frame, int subdivisions) {
    double golden = (1 + Math.sqrt(5)) / 2;
    List<Vec3> vertices = new ArrayList<>();
    for (double a : new double[] {-1, 1}) {
      for (double b : new double[] {-golden, golden}) {
        vertices.addAll(
            List.of(new Vec3(0, a, b).unit(), new Vec3(a, b, 0).unit(), new Vec3(b, 0, a).unit()));
      }
    }
    int[] triangles = faces(vertices);
    for (int pass = 0; pass < subdivisions; pass++) {
      triangles = quarter(vertices, triangles);
    }
    return new Mesh(new Points(frame, vertices), triangles);
  }

  /** Any three corners that are all neighbours make a face. */
  private static int[] faces(List<Vec3> corners) {
    IntStream.Builder faces = IntStream.builder();
    for (int i = 0; i < 12; i++) {
      for (int j = i + 1; j < 12; j++) {
        for (int k = j + 1; k < 12; k++) {
          Vec3 a = corners.get(i);
          Vec3 b = corners.get(j);
          Vec3 c = corners.get(k);
          if (a.dot(b) > 0 && b.dot(c) > 0 && c.dot(a) > 0) {
            boolean outward = a.dot(b.cross(c)) > 0;
            faces.add(i).add(outward ? j : k).add(outward ? k : j);
          }
        }
      }
    }
    return faces.build().toArray();
  }

  private static int[] quarter(List<Vec3> vertices, int[] triangles) {
    Map<List<Integer>, Integer> midpoints = new HashMap<>();
    IntStream.Builder finer = IntStream.builder();
    for (int t = 0; t < triangles.length; t += 3) {
      int[] middle = new int[3];
      for (int side = 0; side < 3; side++) {
        int a = triangles[t + side];
        int b = triangles[t + (side + 1) % 3];
        middle[side] =
            midpoints.computeIfAbsent(
                List.of(Math.min(a, b), Math.max(a, b)),
                edge -> {
                  vertices.add(vertices.get(a).plus(vertices.get(b)).unit());
                  return vertices.size() - 1;
                });
      }
      for (int side = 0; side < 3; side++) {
        finer.add(triangles[t + side]).add(middle[side]).add(middle[(side + 2) % 3]);
      }
      finer.add(middle[0]).add(middle[1]).add(middle[2]);
    }
    return finer.build().toArray();
  }
}
