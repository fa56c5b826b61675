package sulcus.anatomy;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/** Tells the two halves of a cortex apart. */
public final class Hemispheres {
  /** No hemisphere is this wide, and hardly a brain is narrower. */
  private static final double BOTH_MM = 95;

  /** In a whole brain, the mean x lies this near to the middle of the width. */
  private static final double BALANCED_MM = 8;

  /**
   * A piece with this share on one side is a hemisphere, whose inner wall may bulge over the
   * midline.
   */
  private static final double ONE_SIDED = 0.8;

  private Hemispheres() {}

  /** Whether each vertex is on the left, where nothing is known of the head. */
  public static boolean[] left(Mesh cortex) {
    return left(cortex, centring(cortex.vertices()));
  }

  /**
   * Whether each vertex is on the left: by its piece, or by its place if that piece lies on both
   * sides.
   *
   * @param centring to a frame with the midline at x = 0, and x to the right
   */
  public static boolean[] left(Mesh cortex, Transform centring) {
    int[] pieces = cortex.pieces();
    int count = Arrays.stream(pieces).max().orElseThrow() + 1;
    int[] lefts = new int[count];
    int[] sizes = new int[count];
    boolean[] left = new boolean[pieces.length];
    for (int v = 0; v < pieces.length; v++) {
      left[v] = centring.apply(cortex.vertices().get(v)).x() < 0;
      lefts[pieces[v]] += left[v] ? 1 : 0;
      sizes[pieces[v]]++;
    }
    for (int v = 0; v < left.length; v++) {
      double share = (double) lefts[pieces[v]] / sizes[pieces[v]];
      left[v] = share >= ONE_SIDED || (share > 1 - ONE_SIDED && left[v]);
    }
    return left;
  }

  /**
   * Points all over a brain have the midline at their mean. Of any others, only the frame can tell
   * it.
   */
  static Transform centring(Points points) {
    DoubleSummaryStatistics x = points.list().stream().mapToDouble(Vec3::x).summaryStatistics();
    boolean whole =
        x.getMax() - x.getMin() > BOTH_MM
            && Math.abs(x.getAverage() - (x.getMax() + x.getMin()) / 2) < BALANCED_MM;
    return Transform.translation(
        points.frame(), points.frame(), new Vec3(whole ? -x.getAverage() : 0, 0, 0));
  }
}
