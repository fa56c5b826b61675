package sulcus.anatomy.cortex;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.segment.Field;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/**
 * Makes a {@link Cortex} of a chosen size, from labels or from a surface; docs/cortex.md gives the
 * method.
 */
public final class CortexBuilder {
  /** The vertices of a fine hemisphere, unless more are asked for. */
  private static final int FINE_VERTICES = 40_000;

  /** Marching tetrahedra leave slivers, which only a reduction removes. */
  private static final int LEAST_THINNING = 6;

  private static final int FINE_POLISHES = 2;
  private static final int POLISHES = 8;
  private static final int LEAST_VERTICES = 100;

  private CortexBuilder() {}

  /**
   * Two closed hemispheres without handles, the left one's vertices first, in the grey matter just
   * outside the white.
   *
   * @param labels of {@link sulcus.anatomy.Tissue}, which decide what is white matter
   * @param corrected the T1 image without its shading, or the labels again if there is none
   * @param innerSkull a closed surface that the cortex keeps clear of
   * @param vertices of both hemispheres together; 0 keeps the fine mesh
   */
  public static Cortex fromLabels(
      Volume labels,
      Volume corrected,
      Transform toMni,
      @Nullable Mesh innerSkull,
      int vertices,
      Monitor monitor) {
    requireCount(vertices);
    Frame.MNI.require(toMni.to());
    HemisphereFields hemispheres =
        new HemisphereFields(labels, corrected, toMni, innerSkull, monitor);
    List<Mesh> sides =
        Parallel.map(
            "Tracing the cortex",
            2,
            monitor,
            side -> {
              Field distance =
                  Topology.ball(hemispheres.distance(side == 0, monitor), monitor.quiet());
              EditableMesh traced = Isosurface.of(distance);
              int count =
                  Math.max(
                      Math.min(FINE_VERTICES, traced.size() / LEAST_THINNING), vertices / 2 + 1);
              EditableMesh fine = Reduction.of(traced, count, FINE_POLISHES, monitor.quiet());
              return fine.mesh(Frame.VOXEL).transformed(distance.grid().toWorld());
            });
    return reduced(sides.get(0).joined(sides.get(1)), vertices, monitor);
  }

  /**
   * A surface that may be open, in pieces, or wound either way. It is wound outwards, and otherwise
   * kept as it is unless it has more vertices than asked.
   *
   * @param vertices the most to keep; 0 keeps all
   */
  public static Cortex given(Mesh mesh, int vertices, Monitor monitor) {
    if (mesh.triangleCount() == 0 || !mesh.vertices().list().stream().allMatch(Vec3::isFinite)) {
      throw new InputException(
          "The surface of ‘cortex’ has no triangles, or a vertex that is not a number. Export it"
              + " again.");
    }
    if (vertices < mesh.vertices().size()) {
      requireCount(vertices);
    }
    return reduced(Winding.outwards(mesh), vertices, monitor);
  }

  private static void requireCount(int vertices) {
    if (vertices != 0 && vertices < LEAST_VERTICES) {
      throw new InputException(
          "A cortex cannot be reduced to "
              + vertices
              + " vertices. Ask for at least "
              + LEAST_VERTICES
              + ", or for 0 to keep all.");
    }
  }

  private static Cortex reduced(Mesh fine, int vertices, Monitor monitor) {
    if (vertices == 0 || vertices >= fine.vertices().size()) {
      return new Cortex(fine, Inflation.of(fine, monitor), null);
    }
    Mesh mesh =
        Reduction.of(EditableMesh.of(fine), vertices, POLISHES, monitor)
            .mesh(fine.vertices().frame());
    if (mesh.vertices().size() > vertices) {
      monitor.warn(
          "The cortex keeps "
              + mesh.vertices().size()
              + " vertices: with "
              + vertices
              + " it would tear or cross itself.");
    }
    return new Cortex(mesh, Inflation.of(mesh, monitor), fine);
  }
}
