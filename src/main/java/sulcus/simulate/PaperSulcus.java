package sulcus.simulate;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.SphericalHead;
import sulcus.geometry.Frame;
import sulcus.geometry.Mesh;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;

/**
 * The test of Kincses et al.: a sulcus of 1200 triangles between the radii 70 and 80 mm in four
 * spheres, under 60 electrodes. The paper gives no coordinates, so the fold's profile, its bend and
 * the patches' outlines are ours.
 */
public final class PaperSulcus {
  private static final double SCALP_MM = 92;
  private static final double SPACING_MM = 30;

  private static final Mesh MESH = Fold.PAPER.mesh();

  private PaperSulcus() {}

  /** The paper's Table I, with the sulcus as its cortex. */
  public static SphericalHead head() {
    return head(0);
  }

  /** The same with a thicker skull, which pushes the scalp outwards. */
  static SphericalHead head(double thickerMm) {
    return new SphericalHead(
        Frame.MRI,
        Vec3.ZERO,
        new double[] {
          0.8977 * SCALP_MM, 0.9205 * SCALP_MM, 0.9659 * SCALP_MM + thickerMm, SCALP_MM + thickerMm
        },
        new double[] {0.33, 1, 0.0042, 0.33},
        new Cortex(MESH, Fold.PAPER.flat(), null),
        Vec3.ZERO);
  }

  static SourceSpace sources() {
    return SourceSpace.on(MESH, SourceSpace.Placement.TRIANGLES);
  }

  /** The cap of the paper's appendix: 6 by 10, 3 cm apart, around the vertex. */
  static Points electrodes() {
    return new Points(
        Frame.MRI,
        IntStream.range(0, 60)
            .mapToObj(
                i -> {
                  double x = SPACING_MM * (i % 10 - 4.5);
                  double y = SPACING_MM * (Math.floorDiv(i, 10) - 2.5);
                  return Vec3.spherical(Math.hypot(x, y) / SCALP_MM, Math.atan2(y, x))
                      .times(SCALP_MM);
                })
            .toList());
  }

  /**
   * 150 triangles: 120 on the rear wall and 30 on the front one, joined at the fundus. Each has
   * density 1.
   */
  public static double[] bothWalls() {
    return Fold.union(Fold.cells(4, 10, 10, 20), Fold.cells(10, 13, 12, 17));
  }

  /** 44 triangles on one wall, in three rings whose densities are 4, 2 and 1, or all 1. */
  static double[] rings(boolean uneven) {
    Mesh flat = Fold.PAPER.flat();
    Vec3 middle = flat.vertices().get(Fold.ALONG / 2 * (Fold.ACROSS + 1) + 6);
    List<Integer> order =
        IntStream.range(0, MESH.triangleCount())
            .boxed()
            .sorted(Comparator.comparingDouble(t -> flat.centroid(t).distance(middle)))
            .toList();
    double[] density = new double[order.size()];
    for (int rank = 0; rank < 44; rank++) {
      density[order.get(rank)] = !uneven || rank >= 22 ? 1 : rank >= 6 ? 2 : 4;
    }
    return density;
  }
}
