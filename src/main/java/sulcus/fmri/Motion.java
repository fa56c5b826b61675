package sulcus.fmri;

import java.util.List;
import java.util.stream.IntStream;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;

/**
 * How the head moved in a run.
 *
 * @param poses for each volume, where each point of the first run's first volume has gone
 * @param centre what turns are measured about
 */
public record Motion(List<Transform> poses, Vec3 centre) {
  /** Shifts in mm along the world's axes, and the parts of the rotation vector in degrees. */
  public static final List<String> NAMES =
      List.of("x_mm", "y_mm", "z_mm", "pitch_deg", "roll_deg", "yaw_deg");

  /** About how far the cortex lies from the centre. */
  static final double RADIUS_MM = 50;

  public Motion {
    poses = List.copyOf(poses);
  }

  /** A row per volume, and a column per entry of {@link #NAMES}. */
  public Matrix parameters() {
    Matrix rows = Matrix.zeros(poses.size(), 6);
    for (int t = 0; t < poses.size(); t++) {
      Transform pose = poses.get(t);
      Vec3 sine =
          new Vec3(
                  pose.y().z() - pose.z().y(),
                  pose.z().x() - pose.x().z(),
                  pose.x().y() - pose.y().x())
              .times(0.5);
      Vec3 turn =
          sine.unit()
              .times(Math.toDegrees(Math.atan2(sine.norm(), (pose.linear().trace() - 1) / 2)));
      rows.set(t, 0, Matrix.wrap(1, 3, pose.apply(centre).minus(centre).toArray()));
      rows.set(t, 3, Matrix.wrap(1, 3, turn.toArray()));
    }
    return rows;
  }

  /**
   * The framewise displacement in mm: the summed changes since the volume before, with turns as
   * arcs at 50 mm.
   */
  public double[] displacements() {
    Matrix rows = parameters();
    return IntStream.range(0, poses.size())
        .mapToDouble(
            t ->
                t == 0
                    ? 0
                    : IntStream.range(0, 6)
                        .mapToDouble(
                            k ->
                                Math.abs(rows.get(t, k) - rows.get(t - 1, k))
                                    * (k < 3 ? 1 : Math.toRadians(RADIUS_MM)))
                        .sum())
        .toArray();
  }
}
