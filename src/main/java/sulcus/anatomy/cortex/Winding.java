package sulcus.anatomy.cortex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/** Winds a surface outwards, piece by piece. */
final class Winding {
  private Winding() {}

  /** An open piece faces away from its own centre; a flat one stays as most of it was. */
  static Mesh outwards(Mesh mesh) {
    int[] corners = mesh.triangles().clone();
    List<List<Integer>> fans =
        Stream.<List<Integer>>generate(ArrayList::new).limit(mesh.vertices().size()).toList();
    for (int k = 0; k < corners.length; k++) {
      fans.get(corners[k]).add(k / 3);
    }
    Mesh wound = new Mesh(mesh.vertices(), corners);
    boolean[] reached = new boolean[mesh.triangleCount()];
    int[] queue = new int[reached.length];
    for (int seed = 0; seed < reached.length; seed++) {
      if (reached[seed]) {
        continue;
      }
      int end = 0;
      int turned = 0;
      queue[end++] = seed;
      reached[seed] = true;
      for (int next = 0; next < end; next++) {
        for (int k = 0; k < 3; k++) {
          int from = corners[3 * queue[next] + k];
          int to = corners[3 * queue[next] + (k + 1) % 3];
          for (int other : fans.get(from)) {
            boolean against = runs(corners, other, from, to);
            if (!reached[other] && (against || runs(corners, other, to, from))) {
              reached[other] = true;
              queue[end++] = other;
              if (against) {
                turn(corners, other);
                turned++;
              }
            }
          }
        }
      }
      int[] piece = Arrays.copyOf(queue, end);
      double bulge = bulge(wound, piece);
      if (Math.abs(bulge) < 1e-4 ? 2 * turned > end : bulge < 0) {
        for (int t : piece) {
          turn(corners, t);
        }
      }
    }
    return wound;
  }

  private static boolean runs(int[] corners, int triangle, int from, int to) {
    for (int k = 0; k < 3; k++) {
      if (corners[3 * triangle + k] == from && corners[3 * triangle + (k + 1) % 3] == to) {
        return true;
      }
    }
    return false;
  }

  private static void turn(int[] corners, int triangle) {
    int second = corners[3 * triangle + 1];
    corners[3 * triangle + 1] = corners[3 * triangle + 2];
    corners[3 * triangle + 2] = second;
  }

  /** The volume that a piece spans with its centre, without a unit. */
  private static double bulge(Mesh mesh, int[] piece) {
    Vec3 centre =
        Arrays.stream(piece)
            .mapToObj(mesh::centroid)
            .reduce(Vec3.ZERO, Vec3::plus)
            .times(1.0 / piece.length);
    double volume =
        Arrays.stream(piece)
            .mapToDouble(t -> mesh.areaVector(t).dot(mesh.centroid(t).minus(centre)))
            .sum();
    double area = Arrays.stream(piece).mapToDouble(t -> mesh.areaVector(t).norm()).sum();
    return area == 0 ? 0 : volume / Math.pow(area, 1.5);
  }
}
