package sulcus.signal.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;

/**
 * Finds a cap's axes from its shape, where that leaves no doubt: a dense cap is open below, reaches
 * equally far down on both sides, and further down at the nape than at the brow. A cap is its own
 * mirror image, so its shape cannot tell left from right; the axes are taken to be right-handed.
 */
public final class CapShape {
  private static final int LEAST_ELECTRODES = 60;

  /**
   * Angles about the cap's centre, in degrees: the half width of a side, and the least empty cone
   * below.
   */
  private static final double SECTOR = 25;

  private static final double NECK = 25;

  /**
   * How far below the equator the nape is covered, how much higher the brow is, and how well the
   * sides agree.
   */
  private static final double NAPE = 22;

  private static final double BROW = 18;
  private static final double EVEN = 12;

  private CapShape() {}

  /**
   * The one exchange of axes that gives x to the right, y to the nose and z up; empty if none fits
   * or several do.
   */
  public static Optional<Transform> upright(Points electrodes) {
    Optional<Sphere> sphere =
        electrodes.size() < LEAST_ELECTRODES ? Optional.empty() : Sphere.fit(electrodes);
    if (sphere.isEmpty()) {
      return Optional.empty();
    }
    Points directions = electrodes.map(sphere.get()::direction);
    List<Vec3> axes =
        Stream.of(Vec3.X, Vec3.Y, Vec3.Z).flatMap(axis -> Stream.of(axis, axis.times(-1))).toList();
    List<Transform> fitting =
        axes.stream()
            .flatMap(
                up ->
                    axes.stream()
                        .filter(front -> front.dot(up) == 0)
                        .map(
                            front ->
                                new Transform(
                                        Frame.HEAD,
                                        electrodes.frame(),
                                        front.cross(up),
                                        front,
                                        up,
                                        Vec3.ZERO)
                                    .inverse()))
            .filter(turn -> isUpright(turn.apply(directions)))
            .toList();
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }

  private static boolean isUpright(Points directions) {
    double brow = rim(directions, Vec3.Y);
    double nape = rim(directions, Vec3.Y.times(-1));
    double right = rim(directions, Vec3.X);
    double left = rim(directions, Vec3.X.times(-1));
    return directions.list().stream().allMatch(d -> elevation(d) > NECK - 90)
        && directions.list().stream().anyMatch(d -> elevation(d) > 90 - SECTOR)
        && directions.centroid().z() > 0
        && directions.centroid().y() < 0
        && nape < -NAPE
        && brow > nape + BROW
        && brow > Math.max(left, right) - EVEN / 2
        && Math.abs(left - right) < EVEN;
  }

  /** The elevation of the lowest electrode on one side. */
  private static double rim(Points directions, Vec3 side) {
    return directions.list().stream()
        .filter(d -> new Vec3(d.x(), d.y(), 0).angle(side) < Math.toRadians(SECTOR))
        .mapToDouble(CapShape::elevation)
        .min()
        .orElse(90);
  }

  private static double elevation(Vec3 direction) {
    return 90 - Math.toDegrees(direction.angle(Vec3.Z));
  }
}
