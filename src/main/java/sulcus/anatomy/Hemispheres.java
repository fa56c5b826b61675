package sulcus.anatomy;

import java.util.Arrays;
import sulcus.geometry.Mesh;

/** Tells the two halves of a cortex apart. */
public final class Hemispheres {
  private Hemispheres() {}

  /**
   * Whether each vertex is on the left: by its piece, or by its place if one piece holds nearly
   * all.
   */
  public static boolean[] left(Mesh cortex) {
    int[] pieces = cortex.pieces();
    int count = Arrays.stream(pieces).max().orElseThrow() + 1;
    double[] sums = new double[count];
    int[] sizes = new int[count];
    for (int v = 0; v < pieces.length; v++) {
      sums[pieces[v]] += cortex.vertices().get(v).x();
      sizes[pieces[v]]++;
    }
    double middle = Arrays.stream(sums).sum() / pieces.length;
    boolean[] left = new boolean[pieces.length];
    for (int v = 0; v < left.length; v++) {
      int piece = pieces[v];
      left[v] =
          (sizes[piece] > 0.8 * left.length
                  ? cortex.vertices().get(v).x()
                  : sums[piece] / sizes[piece])
              < middle;
    }
    return left;
  }
}
