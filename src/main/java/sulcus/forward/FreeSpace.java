package sulcus.forward;

import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * The magnetic field of a current dipole alone, with no volume currents: B = μ₀ q × d / (4π |d|³).
 * It may lie anywhere.
 */
public final class FreeSpace implements Gain {
  /** μ₀ / 4π, for distances in mm. */
  static final double UNIT = 1e-7 * 1e6;

  private final Coils coils;

  private FreeSpace(Coils coils) {
    this.coils = coils;
  }

  public static Gain of(Coils coils) {
    return new FreeSpace(coils);
  }

  @Override
  public int channels() {
    return coils.channels();
  }

  @Override
  public Matrix of(SourceSpace sources, Orientation orientation, Monitor monitor) {
    return coils.gain(FreeSpace::response, Vec3.ZERO, sources, orientation, monitor);
  }

  static void response(Coils.Pickup pickup, SourceBatch batch) {
    double[] points = pickup.points();
    double[] factors = batch.work[0];
    double[] totals = batch.work[1];
    for (int at = 0; at < points.length; at += 4) {
      batch.distances(points[at], points[at + 1], points[at + 2], factors);
      weigh(points[at + 3], factors, totals);
      batch.add(points[at], points[at + 1], points[at + 2], factors);
    }
    Vec3 normal = pickup.normal().times(UNIT);
    for (int s = 0; s < totals.length; s++) {
      double x = batch.sums[0][s] - totals[s] * batch.places[0][s];
      double y = batch.sums[1][s] - totals[s] * batch.places[1][s];
      double z = batch.sums[2][s] - totals[s] * batch.places[2][s];
      batch.sums[0][s] = y * normal.z() - z * normal.y();
      batch.sums[1][s] = z * normal.x() - x * normal.z();
      batch.sums[2][s] = x * normal.y() - y * normal.x();
    }
  }

  /** Turns distances into the weight over their cubes, and adds those up. */
  private static void weigh(double weight, double[] values, double[] totals) {
    for (int s = 0; s < values.length; s++) {
      double distance = values[s];
      double factor = weight / (distance * distance * distance);
      values[s] = factor;
      totals[s] += factor;
    }
  }
}
