package sulcus.anatomy;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;

/**
 * A head of concentric shells.
 *
 * @param radiiMm each shell's outer radius, innermost first
 * @param conductivities each shell's conductivity in S/m
 */
public record SphericalHead(
    Frame frame,
    Vec3 centre,
    double[] radiiMm,
    double[] conductivities,
    @Nullable Cortex cortex,
    Vec3 surfaceOffset)
    implements HeadModel {
  private static final double TISSUE = 0.33;
  private static final double SKULL = TISSUE / 80;
  private static final double LEAST_RADIUS_MM = 20;
  private static final double GREATEST_RADIUS_MM = 200;

  public SphericalHead {
    radiiMm = radiiMm.clone();
    conductivities = conductivities.clone();
    if (radiiMm.length == 0 || conductivities.length != radiiMm.length) {
      throw new UsageException(
          "‘conductivities’ has "
              + Text.count(conductivities.length, "value")
              + " for "
              + Text.count(radiiMm.length, "shell")
              + ". Give one per radius, innermost first.");
    }
    for (int i = 0; i < radiiMm.length; i++) {
      if (!(radiiMm[i] > (i == 0 ? 0 : radiiMm[i - 1]))) {
        throw new UsageException(
            "‘radii’ must be positive and grow. Give them in mm, innermost first.");
      }
      if (!(conductivities[i] > 0)) {
        throw new UsageException(
            "‘conductivities’ must be positive. Give them in S/m, innermost first.");
      }
    }
    double scalp = radiiMm[radiiMm.length - 1];
    if (scalp < LEAST_RADIUS_MM || scalp > GREATEST_RADIUS_MM) {
      throw new UsageException(
          "‘radii’ gives the scalp a radius of "
              + Text.number(scalp)
              + " mm, which is no head's. Give mm, such as 80,85,92.");
    }
  }

  /** Shells without a cortex. */
  public SphericalHead(Frame frame, Vec3 centre, double[] radiiMm, double[] conductivities) {
    this(frame, centre, radiiMm, conductivities, null, Vec3.ZERO);
  }

  /** Brain, skull and scalp at 0.87, 0.92 and 1 of the scalp's radius. */
  public static SphericalHead standard(Sphere scalp) {
    double radius = scalp.radiusMm();
    return new SphericalHead(
        scalp.frame(),
        scalp.centre(),
        new double[] {0.87 * radius, 0.92 * radius, radius},
        customaryConductivities(3));
  }

  /** The values in common use for one shell, three (brain, skull, scalp) or four (with CSF). */
  public static double[] customaryConductivities(int shells) {
    return switch (shells) {
      case 1 -> new double[] {TISSUE};
      case 3 -> new double[] {TISSUE, SKULL, TISSUE};
      case 4 -> new double[] {TISSUE, 1, SKULL, TISSUE};
      default ->
          throw new UsageException(
              "There are no customary conductivities for "
                  + shells
                  + " shells. Give ‘conductivities’ in S/m, innermost first.");
    };
  }

  /** The sphere through the electrodes. */
  public static Sphere fitScalp(Points electrodes) {
    return Sphere.fit(electrodes)
        .filter(s -> s.radiusMm() >= LEAST_RADIUS_MM && s.radiusMm() <= GREATEST_RADIUS_MM)
        .orElseThrow(
            () ->
                new InputException(
                    "No head-sized sphere fits the "
                        + Text.count(electrodes.size(), "electrode")
                        + ": they are too few, or lie in a plane. Give ‘sensors’ that cover the"
                        + " head, or a ‘head’ with ‘transform’ identity."));
  }

  public int shells() {
    return radiiMm.length;
  }

  /** The outer surface of a shell, counted from the innermost. */
  public Sphere shell(int index) {
    return new Sphere(frame, centre, radiiMm[index]);
  }

  public Sphere brain() {
    return shell(0);
  }

  public Sphere scalp() {
    return shell(shells() - 1);
  }

  /** Electrodes moved along their radii onto the scalp, with a warning if they lay far from it. */
  public Points onScalp(Points electrodes, Monitor monitor) {
    Points projected = scalp().project(electrodes);
    double[] moves =
        IntStream.range(0, electrodes.size())
            .mapToDouble(i -> electrodes.get(i).distance(projected.get(i)))
            .toArray();
    double median = Statistics.median(moves);
    double largest = Statistics.quantile(moves, 1);
    double radius = scalp().radiusMm();
    if (electrodes.list().contains(centre)) {
      throw new InputException(
          "An electrode lies at the head's centre. Correct its position in ‘sensors’.");
    }
    if (median > 0.15 * radius || largest > 0.5 * radius) {
      monitor.warn(
          "The electrodes fit the scalp poorly: they lay "
              + Text.number(median, 2)
              + " mm from it in the median, and up to "
              + Text.number(largest, 3)
              + " mm. Check their unit and frame, and ‘transform’.");
    }
    return projected;
  }
}
