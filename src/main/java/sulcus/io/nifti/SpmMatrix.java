package sulcus.io.nifti;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.mat.MatFile;

/** The affine that SPM keeps in a MAT file beside an Analyze image. */
final class SpmMatrix {
  private SpmMatrix() {}

  /** Empty if there is only the older variable M, whose side depends on a setting of SPM. */
  static Optional<Transform> read(Path file, Monitor monitor) throws IOException {
    double[] m = MatFile.read(file, monitor, variables -> variables.get("mat").numbers());
    if (m.length < 16) {
      return Optional.empty();
    }
    Transform fromOne =
        new Transform(
            Frame.VOXEL, Frame.MRI, Vec3.of(m, 0), Vec3.of(m, 4), Vec3.of(m, 8), Vec3.of(m, 12));
    return Optional.of(
        Transform.translation(Frame.VOXEL, Frame.VOXEL, new Vec3(1, 1, 1)).then(fromOne));
  }
}
