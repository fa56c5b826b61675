package sulcus.io.nifti;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;
import sulcus.io.mat.MatFile;

/** The affine that SPM keeps in a MAT file beside an Analyze image. */
final class SpmMatrix {
  private SpmMatrix() {}

  /** Empty if there is only the older variable M, whose side depends on a setting of SPM. */
  static Optional<Transform> read(Path file, Monitor monitor) throws IOException {
    BinaryFile bytes = BinaryFile.of(file);
    double[] m =
        bytes.read(0, 4).getInt() == 0
            ? version4(bytes)
            : MatFile.read(file, monitor, variables -> variables.get("mat").numbers());
    if (m.length < 16) {
      return Optional.empty();
    }
    Transform fromOne =
        new Transform(
            Frame.VOXEL, Frame.MRI, Vec3.of(m, 0), Vec3.of(m, 4), Vec3.of(m, 8), Vec3.of(m, 12));
    return Optional.of(
        Transform.translation(Frame.VOXEL, Frame.VOXEL, new Vec3(1, 1, 1)).then(fromOne));
  }

  /**
   * SPM99 wrote MAT version 4: type, rows, columns, a flag, the name's length, the name, the
   * numbers.
   */
  private static double[] version4(BinaryFile file) {
    for (long at = 0; at < file.size(); ) {
      ByteBuffer header = file.readLittleEndian(at, 24);
      long data = at + 20 + Integer.toUnsignedLong(header.getInt(16));
      if (header.getInt(0) != 0 || header.getInt(4) != 4 || header.getInt(8) != 4) {
        break;
      }
      if (StandardCharsets.US_ASCII.decode(header.slice(20, 4)).toString().equals("mat\0")) {
        return NumberType.FLOAT64.getAll(file.readLittleEndian(data, 128), 16);
      }
      at = data + 128;
    }
    return new double[0];
  }
}
