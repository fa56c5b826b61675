package sulcus.testing;

import java.util.List;
import java.util.stream.IntStream;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Vec3;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/** Made-up dense caps. */
public final class Caps {
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  private Caps() {}

  /**
   * A net on an ellipsoid of a head's size, with fiducials. It reaches down over the cheeks and the
   * nape, and leaves the face open.
   */
  public static Sensors net(int count) {
    List<Vec3> places =
        IntStream.iterate(count, n -> n + 1)
            .mapToObj(
                n ->
                    IntStream.range(0, n)
                        .mapToObj(
                            i -> Vec3.spherical(Math.acos(1 - (2 * i + 1.0) / n), i * GOLDEN_ANGLE))
                        .filter(d -> d.z() > (d.y() > 0.75 ? -0.1 : d.y() < -0.5 ? -0.6 : -0.85))
                        .limit(count)
                        .toList())
            .filter(found -> found.size() == count)
            .findFirst()
            .orElseThrow()
            .stream()
            .map(d -> new Vec3(84 * d.x(), 5 + 102 * d.y(), 35 + (d.z() > 0 ? 100 : 85) * d.z()))
            .toList();
    List<String> names = IntStream.rangeClosed(1, count).mapToObj(i -> "E" + i).toList();
    return Fixtures.electrodes(names)
        .withMontage(
            new Montage(
                names,
                new Points(Frame.HEAD, places),
                List.of(
                    new DigitisedPoint(
                        DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.LEFT_EAR, new Vec3(-80, 0, 0)),
                    new DigitisedPoint(
                        DigitisedPoint.Kind.FIDUCIAL, DigitisedPoint.NASION, new Vec3(0, 98, 0)),
                    new DigitisedPoint(
                        DigitisedPoint.Kind.FIDUCIAL,
                        DigitisedPoint.RIGHT_EAR,
                        new Vec3(80, 0, 0)))));
  }
}
