package sulcus.io.nifti;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.io.NumberType;
import sulcus.io.Voxels;

/**
 * Writes NIfTI-1, in the smallest type that loses nothing, and packed if the name ends in {@code
 * .gz}.
 */
public final class Nifti {
  static final int SCANNER = 1;
  static final int MNI = 4;
  static final int T_TEST = 3;
  static final int Z_SCORE = 5;

  /** Starts a description that holds {@link Volume#surfaceOffset}. */
  static final String OFFSET = "c_ras";

  private Nifti() {}

  public static void write(Path file, Volume volume) {
    write(file, volume, null);
  }

  public static void write(Path file, Volume volume, @Nullable Statistic statistic) {
    write(file, volume, statistic, 0);
  }

  /** The same for a series whose first frame lies at a given time. */
  public static void write(Path file, Volume volume, double startSeconds) {
    write(file, volume, null, startSeconds);
  }

  private static void write(
      Path file, Volume volume, @Nullable Statistic statistic, double startSeconds) {
    Grid grid = volume.grid();
    NumberType type = Voxels.smallestType(volume.values());
    ByteBuffer header = ByteBuffer.allocate(Header.SIZE_1 + 4).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(Header.SIZE_1).position(40);
    for (int size :
        new int[] {
          volume.frames() > 1 ? 4 : 3, grid.nx(), grid.ny(), grid.nz(), volume.frames(), 1, 1, 1
        }) {
      if (size > Short.MAX_VALUE) {
        throw InputException.in(
            file,
            "NIfTI-1 holds at most 32767 voxels or frames along an axis, and this has "
                + size
                + ". Write a part of it, or an .mgz file.");
      }
      header.putShort((short) size);
    }
    if (statistic != null) {
      header.putFloat(56, (float) statistic.degreesOfFreedom());
      header.putShort(68, (short) (statistic.kind() == Statistic.Kind.T ? T_TEST : Z_SCORE));
    }
    header.putShort(70, (short) (type == NumberType.UINT8 ? 2 : type == NumberType.INT16 ? 4 : 16));
    header.putShort(72, (short) (8 * type.bytes()));
    put(
        header,
        76,
        Math.signum(grid.toWorld().determinant()),
        grid.step(0).norm(),
        grid.step(1).norm(),
        grid.step(2).norm(),
        volume.frameSeconds());
    put(header, 108, header.capacity(), 1, 0);
    put(header, 136, startSeconds);
    // Millimetres and seconds.
    header.put(123, (byte) (2 | 8));
    if (volume.surfaceOffset().norm() > 0) {
      String numbers =
          Arrays.stream(volume.surfaceOffset().toArray())
              .mapToObj(v -> Text.number(v, 9))
              .collect(Collectors.joining(" "));
      header.put(148, (OFFSET + " " + numbers).getBytes(StandardCharsets.US_ASCII));
    }
    if (volume.space() != Volume.Space.UNKNOWN) {
      putAffines(
          header, grid.toWorld(), (short) (volume.space() == Volume.Space.MNI ? MNI : SCANNER));
    }
    header.put(344, "n+1".getBytes(StandardCharsets.US_ASCII));
    Voxels.write(
        file,
        Text.lower(file.toString()).endsWith(".gz"),
        header,
        volume.values(),
        type,
        new byte[0]);
  }

  private static void putAffines(ByteBuffer header, Transform map, short code) {
    header.putShort(254, code);
    for (int row = 0; row < 3; row++) {
      put(
          header,
          280 + 16 * row,
          map.x().get(row),
          map.y().get(row),
          map.z().get(row),
          map.shift().get(row));
    }
    Vec3 x = map.x().unit();
    Vec3 y = map.y().unit();
    Vec3 z = map.z().unit().times(Math.signum(map.determinant()));
    // A qform cannot hold a shear, and a wrong one is worse than none.
    if (Math.abs(x.dot(y)) + Math.abs(y.dot(z)) + Math.abs(z.dot(x)) > 1e-3) {
      return;
    }
    // This is 4·q·qᵀ for the quaternion q; the row with the largest diagonal entry is the most
    // exact.
    double[][] products = {
      {1 + x.x() + y.y() + z.z(), y.z() - z.y(), z.x() - x.z(), x.y() - y.x()},
      {y.z() - z.y(), 1 + x.x() - y.y() - z.z(), x.y() + y.x(), z.x() + x.z()},
      {z.x() - x.z(), x.y() + y.x(), 1 - x.x() + y.y() - z.z(), y.z() + z.y()},
      {x.y() - y.x(), z.x() + x.z(), y.z() + z.y(), 1 - x.x() - y.y() + z.z()}
    };
    double[] q =
        products[
            IntStream.range(0, 4)
                .boxed()
                .max(Comparator.comparingDouble(i -> products[i][i]))
                .orElseThrow()];
    Vec3 v = Vec3.of(q, 1).times((q[0] < 0 ? -1 : 1) / Math.hypot(q[0], Vec3.of(q, 1).norm()));
    header.putShort(252, code);
    put(header, 256, v.x(), v.y(), v.z(), map.shift().x(), map.shift().y(), map.shift().z());
  }

  private static void put(ByteBuffer header, int offset, double... values) {
    for (int i = 0; i < values.length; i++) {
      header.putFloat(offset + 4 * i, (float) values[i]);
    }
  }
}
