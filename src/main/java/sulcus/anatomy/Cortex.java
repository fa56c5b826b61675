package sulcus.anatomy;

import org.jspecify.annotations.Nullable;
import sulcus.geometry.Mesh;
import sulcus.geometry.Warp;

/**
 * The cortical sheet, which may be open.
 *
 * @param mesh what sources lie on, wound outwards
 * @param inflated the same vertices and triangles, smoothed for viewing
 * @param fine the mesh that it was reduced from, if it was
 * @param folds the mesh on fsaverage, if it is two closed hemispheres
 * @param fineFolds the same for the fine mesh
 * @param warp its way to MNI space, if that is known
 * @param omitsWall whether lead fields leave out the medial wall unless they are told otherwise
 */
public record Cortex(
    Mesh mesh,
    Mesh inflated,
    @Nullable Mesh fine,
    @Nullable Folds folds,
    @Nullable Folds fineFolds,
    @Nullable Warp warp,
    boolean omitsWall) {
  public Cortex {
    if (inflated.vertices().size() != mesh.vertices().size()
        || (folds != null && folds.left().length != mesh.vertices().size())
        || (fineFolds != null
            && (fine == null || fineFolds.left().length != fine.vertices().size()))) {
      throw new IllegalArgumentException(
          "An inflated cortex and a sphere have the cortex's vertices");
    }
  }

  /** A cortex that is aligned to nothing. */
  public Cortex(Mesh mesh, Mesh inflated, @Nullable Mesh fine) {
    this(mesh, inflated, fine, null, null, null, false);
  }

  /** Those that a lead field has unless it is told otherwise. */
  public SourceSpace usualSources(SourceSpace.Placement placement) {
    return omitsWall ? sources(placement, false).withoutWall() : sources(placement, false);
  }

  /**
   * A source at each vertex or triangle, the wall's included; on the fine mesh if that is asked for
   * and there.
   */
  public SourceSpace sources(SourceSpace.Placement placement, boolean onFine) {
    return onFine && fine != null
        ? SourceSpace.on(fine, placement).aligned(fineFolds, warp)
        : SourceSpace.on(mesh, placement).aligned(folds, warp);
  }
}
