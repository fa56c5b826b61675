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
              + " beyond that. Check ‘transform’ and the head's centre.");
    }
    return coils.gain(this::response, centre, sources, orientation, monitor);
  }

  /** The formula is cut into loops that are short enough for the JIT to vectorise. */
  private void response(Coils.Pickup pickup, SourceBatch batch) {
    double[] points = pickup.points();
    Vec3 normal = pickup.normal();
    double[] a = batch.work[0];
    double[] terms = batch.work[1];
    double[] overF = batch.work[2];
    double[] sourceAlong = batch.work[3];
    double[] ofNormal = batch.work[4];
    batch.project(normal.x(), normal.y(), normal.z(), 0, sourceAlong);
    for (int at = 0; at < points.length; at += 4) {
      Vec3 r = Vec3.of(points, at).minus(centre);
      batch.distances(r.x(), r.y(), r.z(), a);
      batch.project(-r.x(), -r.y(), -r.z(), r.dot(r), terms);
      invert(r.norm(), a, terms, overF);
      slopes(1 / r.norm(), r.dot(normal), a, sourceAlong, terms);
      weigh(points[at + 3], overF, terms, ofNormal);
      batch.add(r.x(), r.y(), r.z(), terms);
    }
    for (int s = 0; s < a.length; s++) {
      double x = FreeSpace.UNIT * (ofNormal[s] * normal.x() - batch.sums[0][s]);
      double y = FreeSpace.UNIT * (ofNormal[s] * normal.y() - batch.sums[1][s]);
      double z = FreeSpace.UNIT * (ofNormal[s] * normal.z() - batch.sums[2][s]);
      batch.sums[0][s] = batch.places[1][s] * z - batch.places[2][s] * y;
      batch.sums[1][s] = batch.places[2][s] * x - batch.places[0][s] * z;
      batch.sums[2][s] = batch.places[0][s] * y - batch.places[1][s] * x;
    }
  }

  /** Gives 1 / F, and turns a·r into |a| + 2 |r| + a·r / |a|, with one division. */
  private static void invert(double r, double[] a, double[] terms, double[] overF) {
    for (int s = 0; s < a.length; s++) {
      double length = a[s];
      double dot = terms[s];
      double rest = r * length + dot;
      double inverse = 1 / (length * rest);
      overF[s] = inverse;
      terms[s] = length + 2 * r + dot * rest * inverse;
    }
  }

  /** Turns that into ∇F·n. */
  private static void slopes(
      double overR, double sensorAlong, double[] a, double[] sourceAlong, double[] terms) {
    for (int s = 0; s < a.length; s++) {
      double length = a[s];
      double common = terms[s];
      terms[s] =
          (common + length + length * length * overR) * sensorAlong - common * sourceAlong[s];
    }
  }

  /** Turns that into the factor of r, and adds up the factor of n. */
  private static void weigh(double weight, double[] overF, double[] terms, double[] ofNormal) {
    for (int s = 0; s < terms.length; s++) {
      double inverse = overF[s];
      ofNormal[s] += weight * inverse;
      terms[s] *= weight * inverse * inverse;
    }
  }
}
