package sulcus.forward;

import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * The magnetic field outside any spherically symmetric conductor (Sarvas 1987). With r the sensor
 * and s the source, both from the centre, and a = r − s:
 *
 * <pre>B = μ₀ (F q × s − (q × s·r) ∇F) / (4π F²),  F = |a| (|r| |a| + a·r)</pre>
 */
public final class Sarvas implements Gain {
  private final Coils coils;
  private final Vec3 centre;
  private final double nearestMm;

  private Sarvas(Coils coils, Vec3 centre) {
    this.coils = coils;
    this.centre = centre;
    nearestMm =
        IntStream.range(0, coils.size())
            .mapToDouble(c -> coils.get(c).origin().distance(centre))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
  }

  /** The centre is in the coils' frame. */
  public static Gain of(Coils coils, Vec3 centre) {
    return new Sarvas(coils, centre);
  }

  @Override
  public int channels() {
    return coils.channels();
  }

  @Override
  public Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor) {
    long beyond =
        sources.positions().list().stream().filter(p -> p.distance(centre) >= nearestMm).count();
    if (beyond > 0) {
      monitor.warn(
          "No sphere around "
              + centre
              + " parts the sources from the MEG sensors: the nearest sensor is "
              + Text.number(nearestMm, 3)
              + " mm away, with "
              + Text.count(beyond, "source")
              + " beyond that. Check --transform and the head's centre.");
    }
    return coils.gain(this::response, sources, orientation, monitor);
  }

  private Vec3 response(Coils.Pickup pickup, Vec3 source) {
    double[] points = pickup.points();
    Vec3 normal = pickup.normal();
    Vec3 s = source.minus(centre);
    double sourceAlong = s.dot(normal);
    double ofNormal = 0;
    double x = 0;
    double y = 0;
    double z = 0;
    for (int at = 0; at < points.length; at += 4) {
      double rx = points[at] - centre.x();
      double ry = points[at + 1] - centre.y();
      double rz = points[at + 2] - centre.z();
      double ax = rx - s.x();
      double ay = ry - s.y();
      double az = rz - s.z();
      double r = Math.sqrt(rx * rx + ry * ry + rz * rz);
      double a = Math.sqrt(ax * ax + ay * ay + az * az);
      double dot = ax * rx + ay * ry + az * rz;
      double f = a * (r * a + dot);
      // One division gives 1 / F, 1 / a and 1 / r.
      double inverse = 1 / (f * a * r);
      double overF = inverse * a * r;
      double common = a + 2 * r + dot * inverse * f * r;
      double slope =
          (common + a + a * a * inverse * f * a)
                  * (rx * normal.x() + ry * normal.y() + rz * normal.z())
              - common * sourceAlong;
      double weight = points[at + 3] * overF;
      double ofPlace = weight * overF * slope;
      ofNormal += weight;
      x += ofPlace * rx;
      y += ofPlace * ry;
      z += ofPlace * rz;
    }
    return s.cross(normal.times(ofNormal).minus(new Vec3(x, y, z))).times(FreeSpace.UNIT);
  }
}
