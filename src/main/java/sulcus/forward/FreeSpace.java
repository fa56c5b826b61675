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
    return coils.gain(FreeSpace::response, sources, orientation, monitor);
  }

  private static Vec3 response(Coils.Pickup pickup, Vec3 source) {
    double[] points = pickup.points();
    double x = 0;
    double y = 0;
    double z = 0;
    for (int at = 0; at < points.length; at += 4) {
      double dx = points[at] - source.x();
      double dy = points[at + 1] - source.y();
      double dz = points[at + 2] - source.z();
      double square = dx * dx + dy * dy + dz * dz;
      double factor = points[at + 3] / (square * Math.sqrt(square));
      x += factor * dx;
      y += factor * dy;
      z += factor * dz;
    }
    return new Vec3(x, y, z).cross(pickup.normal()).times(UNIT);
  }
}
