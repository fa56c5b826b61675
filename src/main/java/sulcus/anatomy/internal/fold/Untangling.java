package sulcus.anatomy.internal.fold;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.geometry.Vec3;

/**
 * Unflips the triangles of a mesh on the unit sphere, by pushing each one's corners just far
 * enough.
 */
final class Untangling {
  /**
   * A triangle that is lower than this might flip when its corners are stored in single precision.
   */
  private static final double LEAST_HEIGHT = 2e-6;

  /** A mended triangle gets this share of its longest side as its height. */
  private static final double FAIR_HEIGHT = 0.03;

  private static final int PASSES = 40;

  private Untangling() {}

  /**
   * Moves the vertices in place, and gives whether no flipped triangle is left. A knot that pushing
   * does not open is taken out of the mesh, and grown again in the shape that it has in {@code
   * rest}.
   */
  static boolean apply(FlatMesh sphere, FlatMesh rest, int[][] rings) {
    if (pushAll(sphere, rings)) {
      return true;
    }
    Thinning mesh = new Thinning(rest, rings);
    for (int[] knots = flipped(sphere, mesh); knots.length > 0; knots = flipped(sphere, mesh)) {
      if (!mesh.remove(knots)
          && !mesh.remove(
              Arrays.stream(knots).flatMap(v -> Arrays.stream(mesh.rings[v])).toArray())) {
        return false;
      }
    }
    Embedding.regrow(rest, mesh, sphere);
    return pushAll(sphere, rings);
  }

  private static int[] flipped(FlatMesh sphere, Thinning mesh) {
    return Arrays.stream(mesh.vertices())
        .filter(
            v -> {
              int[] ring = mesh.rings[v];
              return IntStream.range(0, ring.length)
                  .anyMatch(
                      i ->
                          !isUpright(
                              sphere.at(v),
                              sphere.at(ring[i]),
                              sphere.at(ring[(i + 1) % ring.length])));
            })
        .toArray();
  }

  private static boolean isUpright(Vec3 a, Vec3 b, Vec3 c) {
    return a.dot(b.minus(a).cross(c.minus(a))) > LEAST_HEIGHT * longest(a, b, c);
  }

  private static double longest(Vec3 a, Vec3 b, Vec3 c) {
    return Math.max(a.distance(b), Math.max(b.distance(c), c.distance(a)));
  }

  private static boolean pushAll(FlatMesh sphere, int[][] rings) {
    BitSet suspects = new BitSet();
    suspects.set(0, rings.length);
    for (int pass = 0; pass < PASSES && !suspects.isEmpty(); pass++) {
      BitSet moved = new BitSet();
      suspects.stream()
          .forEach(
              v -> {
                for (int i = 0; i < rings[v].length; i++) {
                  int[] corners = {v, rings[v][i], rings[v][(i + 1) % rings[v].length]};
                  if (push(sphere, corners)) {
                    Arrays.stream(corners).forEach(moved::set);
                  }
                }
              });
      suspects = moved;
    }
    return suspects.isEmpty();
  }

  /** Gives whether the triangle needed it. */
  private static boolean push(FlatMesh sphere, int[] corners) {
    Vec3 a = sphere.at(corners[0]);
    Vec3 b = sphere.at(corners[1]);
    Vec3 c = sphere.at(corners[2]);
    if (isUpright(a, b, c)) {
      return false;
    }
    double longest = longest(a, b, c);
    double turn = a.dot(b.minus(a).cross(c.minus(a)));
    List<Vec3> slopes = List.of(a.cross(c.minus(b)), b.cross(a.minus(c)), c.cross(b.minus(a)));
    double step =
        (longest * (FAIR_HEIGHT * longest + 5 * LEAST_HEIGHT) - turn)
            / (slopes.stream().mapToDouble(slope -> slope.dot(slope)).sum() + Double.MIN_NORMAL);
    for (int k = 0; k < 3; k++) {
      sphere.place(corners[k], sphere.at(corners[k]).plus(slopes.get(k).times(step)).unit());
    }
    return true;
  }
}
