package sulcus.anatomy;

import java.util.Arrays;
import sulcus.geometry.Mesh;
import sulcus.geometry.Vec3;

/**
 * Where a cortex's vertices lie on fsaverage, once their folds are aligned.
 *
 * @param sphere the cortex's vertices and triangles, each on its hemisphere's sphere of fsaverage,
 *     about the origin
 * @param left whether each vertex is in the left hemisphere
 * @param wall whether it is no cortex: the medial wall, the cut through the midbrain, or a leak out
 *     of the brain
 */
public record Folds(Mesh sphere, boolean[] left, boolean[] wall) {
  /** As in FreeSurfer. */
  public static final double RADIUS_MM = 100;

  public Folds {
    if (left.length != sphere.vertices().size() || wall.length != left.length) {
      throw new IllegalArgumentException("Each vertex needs a side and a mark");
    }
  }

  /** Whether a source lies on the wall. A triangle does if most of its corners do. */
  public boolean onWall(SourceSpace sources, int row) {
    return 2 * Arrays.stream(sources.corners(row)).filter(v -> wall[v]).count()
        > sources.corners(row).length;
  }

  /** A source's place on its hemisphere's sphere. */
  public Vec3 place(SourceSpace sources, int row) {
    return sphere.vertices().select(sources.corners(row)).centroid();
  }

  public boolean onLeft(SourceSpace sources, int row) {
    return left[sources.corners(row)[0]];
  }
}
