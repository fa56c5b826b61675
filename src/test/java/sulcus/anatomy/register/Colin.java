package sulcus.anatomy.register;

import java.util.function.DoubleUnaryOperator;
import sulcus.geometry.Frame;
import sulcus.geometry.Grid;
import sulcus.geometry.RigidMotion;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;

/** Colin27, and copies of it in known poses. */
final class Colin {
  private Colin() {}

  static Transform motion(Vec3 degrees, Vec3 shift) {
    return RigidMotion.of(Frame.MRI, Vec3.ZERO, degrees.times(Math.PI / 180), shift);
  }

  static Transform stretch(double x, double y, double z, double shear) {
    return new Transform(
        Frame.MRI, Frame.MRI, Vec3.X.times(x), new Vec3(0, y, shear), Vec3.Z.times(z), Vec3.ZERO);
  }

  /** The head after a motion, scanned anew along the world's axes. */
  static Volume moved(Volume volume, Transform motion, double spacingMm) {
    Grid grid = volume.grid();
    Vec3 centre = motion.apply(grid.corners().centroid());
    Vec3 half = new Vec3(105, 115, 100);
    return Volume.of(
            new Grid(grid.nx(), grid.ny(), grid.nz(), grid.toWorld().then(motion)), volume.values())
        .resampled(Grid.covering(centre.minus(half), centre.plus(half), spacingMm), false);
  }

  static Volume mapped(Volume volume, DoubleUnaryOperator function) {
    float[] values = new float[volume.values().length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) function.applyAsDouble(volume.values()[i]);
    }
    return volume.with(volume.grid(), values);
  }

  /** The furthest that a map moves a point 70 mm from the middle of the brain. */
  static double worstMm(Transform map) {
    return new Sphere(Frame.MRI, new Vec3(0, -18, 15), 70)
        .mesh(1).vertices().list().stream()
            .mapToDouble(p -> map.apply(p).distance(p))
            .max()
            .orElseThrow();
  }

  static double degrees(Transform turn) {
    return Math.toDegrees(Math.acos(Math.min(1, (turn.linear().trace() - 1) / 2)));
  }
}
