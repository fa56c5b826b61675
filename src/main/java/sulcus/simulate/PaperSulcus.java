package sulcus.simulate;

import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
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
  private static final int ACROSS = 20;
  private static final int ALONG = 30;
  private static final double LENGTH_MM = 46;
  private static final double CROWN_MM = 2;
  private static final double LIP_MM = 3;
  private static final double WALL_MM = 5;
  private static final double FUNDUS_MM = 2;
  private static final double BEND_MM = 2.5;
  private static final double SCALP_MM = 92;
  private static final double SPACING_MM = 30;

  private static final Mesh MESH = mesh();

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
        new Cortex(MESH, flat(), null),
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
    return IntStream.range(0, MESH.triangleCount())
        .mapToDouble(
            t -> {
              int across = t / 2 % ACROSS;
              int along = t / 2 / ACROSS;
              return (across >= 4 && across < 10 && along >= 10 && along < 20)
                      || (across >= 10 && across < 13 && along >= 12 && along < 17)
                  ? 1
                  : 0;
            })
        .toArray();
  }

  /** 44 triangles on one wall, in three rings whose densities are 4, 2 and 1, or all 1. */
  static double[] rings(boolean uneven) {
    Mesh flat = flat();
    Vec3 middle = flat.vertices().get(ALONG / 2 * (ACROSS + 1) + 6);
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

  private static Mesh mesh() {
    return grid(
        (across, along) -> {
          Vec3 profile = profile(Math.abs(across));
          return place(
              Math.signum(across) * profile.x()
                  + BEND_MM * Math.sin(2 * Math.PI * along / LENGTH_MM),
              along,
              70 + profile.z());
        });
  }

  /** The sheet pulled smooth. */
  private static Mesh flat() {
    return grid((across, along) -> place(across, along, 75));
  }

  /** The sulcus runs down the left side, with its middle 40° from the vertex. */
  private static Vec3 place(double forwardMm, double downMm, double radiusMm) {
    double polar = Math.toRadians(40) + downMm / 75;
    double forward = forwardMm / radiusMm;
    return new Vec3(
            -Math.sin(polar) * Math.cos(forward),
            Math.sin(forward),
            Math.cos(polar) * Math.cos(forward))
        .times(radiusMm);
  }

  /** The point at a way from the fundus: x from the sulcus's middle and z upwards. */
  private static Vec3 profile(double wayMm) {
    double low = Math.min(wayMm / FUNDUS_MM, Math.PI / 2);
    double rest = wayMm - low * FUNDUS_MM;
    double wall = Math.min(rest, WALL_MM);
    double high = Math.min((rest - wall) / LIP_MM, Math.PI / 2);
    return new Vec3(
        FUNDUS_MM * Math.sin(low) + LIP_MM * (1 - Math.cos(high)) + rest - wall - high * LIP_MM,
        0,
        FUNDUS_MM * (1 - Math.cos(low)) + wall + LIP_MM * Math.sin(high));
  }

  private static Mesh grid(BiFunction<Double, Double, Vec3> place) {
    double width = 2 * (Math.PI / 2 * (FUNDUS_MM + LIP_MM) + WALL_MM + CROWN_MM);
    int row = ACROSS + 1;
    return new Mesh(
        new Points(
            Frame.MRI,
            IntStream.range(0, row * (ALONG + 1))
                .mapToObj(
                    v ->
                        place.apply(
                            width * ((double) (v % row) / ACROSS - 0.5),
                            LENGTH_MM * ((double) Math.floorDiv(v, row) / ALONG - 0.5)))
                .toList()),
        IntStream.range(0, ACROSS * ALONG)
            .map(cell -> cell / ACROSS * row + cell % ACROSS)
            .flatMap(v -> IntStream.of(v, v + 1, v + row + 1, v, v + row + 1, v + row))
            .toArray());
  }
}
