package sulcus.anatomy.internal.fold;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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

  private static final int MOST_PASSES = 3000;

  /** A knot that has held out so long is loosened by smoothing. */
  private static final int PATIENCE = 100;

  private Untangling() {}

  /** Moves the vertices in place, and gives whether no flipped triangle is left. */
  static boolean apply(FlatMesh sphere, int[][] rings) {
    BitSet suspects = new BitSet();
    suspects.set(0, rings.length);
    for (int pass = 1; pass <= MOST_PASSES && !suspects.isEmpty(); pass++) {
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
      if (pass % PATIENCE == 0) {
        loosen(sphere, rings, moved, pass / PATIENCE);
      }
      suspects = moved;
    }
    return suspects.isEmpty();
  }

  /** Gives whether the triangle needed it. */
  private static boolean push(FlatMesh sphere, int[] corners) {
    Vec3 a = sphere.at(corners[0]);
    Vec3 b = sphere.at(corners[1]);
    Vec3 c = sphere.at(corners[2]);
    double longest = Math.max(a.distance(b), Math.max(b.distance(c), c.distance(a)));
    double turn = a.dot(b.minus(a).cross(c.minus(a)));
    if (turn > LEAST_HEIGHT * longest) {
      return false;
    }
    List<Vec3> slopes = List.of(a.cross(c.minus(b)), b.cross(a.minus(c)), c.cross(b.minus(a)));
    double step =
        (longest * (FAIR_HEIGHT * longest + 5 * LEAST_HEIGHT) - turn)
            / (slopes.stream().mapToDouble(slope -> slope.dot(slope)).sum() + Double.MIN_NORMAL);
    for (int k = 0; k < 3; k++) {
      sphere.place(corners[k], sphere.at(corners[k]).plus(slopes.get(k).times(step)).unit());
    }
    return true;
  }

  /** Widens a set of vertices by some rings, and moves each to the middle of its neighbours. */
  private static void loosen(FlatMesh sphere, int[][] rings, BitSet knot, int effort) {
    for (int ring = 0; ring < effort / 4; ring++) {
      Arrays.stream(knot.stream().toArray())
          .flatMap(v -> Arrays.stream(rings[v]))
          .forEach(knot::set);
    }
    for (int pass = 0; pass < effort; pass++) {
      knot.stream()
          .forEach(
              v ->
                  sphere.place(
                      v,
                      Arrays.stream(rings[v])
                          .mapToObj(sphere::at)
                          .reduce(Vec3.ZERO, Vec3::plus)
                          .unit()));
    }
  }
}
