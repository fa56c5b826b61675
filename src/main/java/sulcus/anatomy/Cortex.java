package sulcus.anatomy;

import org.jspecify.annotations.Nullable;
import sulcus.geometry.Mesh;

/**
 * The cortical sheet, which may be open.
 *
 * @param mesh what sources lie on, wound outwards
 * @param inflated the same vertices and triangles, smoothed for viewing
 * @param fine the mesh that it was reduced from, if it was
 */
public record Cortex(Mesh mesh, Mesh inflated, @Nullable Mesh fine) {
  public Cortex {
    if (inflated.vertices().size() != mesh.vertices().size()) {
      throw new IllegalArgumentException("An inflated cortex has the cortex's vertices");
    }
  }
}
