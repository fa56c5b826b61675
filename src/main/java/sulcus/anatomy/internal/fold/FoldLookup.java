package sulcus.anatomy.internal.fold;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import sulcus.anatomy.Folds;
import sulcus.geometry.Vec3;

/**
 * Finds the vertices of a cortex that lie around a place on fsaverage's spheres. Any thread may
 * ask.
 */
public final class FoldLookup {
  /** A triangle's corners, with weights that add up to 1. */
  public record Blend(int[] vertices, double[] weights) {
    public int nearest() {
      int best = weights[1] > weights[0] ? 1 : 0;
      return vertices[weights[2] > weights[best] ? 2 : best];
    }

    /** The label that has the most weight. */
    public int vote(IntUnaryOperator label) {
      for (int k = 0; k < 3; k++) {
        int own = label.applyAsInt(vertices[k]);
        if (own == label.applyAsInt(vertices[(k + 1) % 3]) && weights[(k + 2) % 3] < 0.5) {
          return own;
        }
      }
      return label.applyAsInt(nearest());
    }
  }

  private final SphereLookup left;
  private final SphereLookup right;

  private FoldLookup(SphereLookup left, SphereLookup right) {
    this.left = left;
    this.right = right;
  }

  public static FoldLookup of(Folds folds) {
    FlatMesh both = FlatMesh.of(folds.sphere()).unit();
    Function<Boolean, SphereLookup> side =
        isLeft ->
            new SphereLookup(
                new FlatMesh(
                    both.xyz(),
                    Arrays.stream(both.corners())
                        .filter(v -> folds.left()[v] == isLeft)
                        .toArray()));
    return new FoldLookup(side.apply(true), side.apply(false));
  }

  /**
   * Of fsaverage itself with so many vertices in a hemisphere, each of which counts its own from 0.
   */
  public static FoldLookup ofFsaverage(int vertices) {
    SphereLookup sphere = new SphereLookup(Fsaverage.sphere(vertices));
    return new FoldLookup(sphere, sphere);
  }

  public Blend at(boolean isLeft, Vec3 place) {
    SphereLookup side = isLeft ? left : right;
    Vec3 way = place.unit();
    int triangle = side.triangle(way);
    return new Blend(
        Arrays.copyOfRange(side.sphere().corners(), 3 * triangle, 3 * triangle + 3),
        side.weights(triangle, way));
  }

  /** Around a vertex of another cortex. */
  public Blend at(Folds other, int vertex) {
    return at(other.left()[vertex], other.sphere().vertices().get(vertex));
  }
}
