package sulcus.io.nifti;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import sulcus.core.InputException;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;

/**
 * The fields of a NIfTI-1, NIfTI-2 or Analyze 7.5 header, at the offsets of nifti1.h and nifti2.h.
 */
final class Header {
  static final int SIZE_1 = 348;
  static final int SIZE_2 = 540;

  private final ByteBuffer bytes;
  private final boolean wide;

  Header(BinaryFile file) {
    bytes = file.read(0, (int) Math.min(SIZE_2, Math.max(4, file.size())));
    if (bytes.getInt(0) != SIZE_1 && bytes.getInt(0) != SIZE_2) {
      bytes.order(ByteOrder.LITTLE_ENDIAN);
    }
    if (bytes.getInt(0) != SIZE_1 && bytes.getInt(0) != SIZE_2) {
      throw InputException.in(
          file.path(),
          "it does not start with a NIfTI or Analyze header. Export it again as NIfTI.");
    }
    file.require(0, bytes.getInt(0));
    wide = bytes.getInt(0) == SIZE_2;
  }

  ByteOrder order() {
    return bytes.order();
  }

  int length() {
    return bytes.getInt(0);
  }

  boolean isAnalyze() {
    return !wide && !text(344, 4).matches("n[i+]1");
  }

  /** The size along an axis, from 1; axis 0 gives the number of axes. */
  long dim(int axis) {
    long stored = wide ? bytes.getLong(16 + 8 * axis) : bytes.getShort(40 + 2 * axis);
    return axis > 0 && (axis > dim(0) || (axis > 3 && stored == 0)) ? 1 : stored;
  }

  double pixdim(int axis) {
    return real(76, 104, axis);
  }

  int datatype() {
    return bytes.getShort(wide ? 12 : 70);
  }

  long dataOffset() {
    return wide ? bytes.getLong(168) : (long) bytes.getFloat(108);
  }

  /** Analyze's scale, by SPM's custom, lies in the same place. */
  DoubleUnaryOperator scale() {
    double slope = real(112, 176, 0);
    double intercept = Double.isFinite(real(112, 176, 1)) ? real(112, 176, 1) : 0;
    return slope == 0 || !Double.isFinite(slope) ? v -> v : v -> v * slope + intercept;
  }

  int intent() {
    return code(68, 504);
  }

  double intentParameter() {
    return real(56, 80, 0);
  }

  String description() {
    return text(wide ? 240 : 148, 80);
  }

  int qformCode() {
    return code(252, 344);
  }

  int sformCode() {
    return code(254, 348);
  }

  /** Millimetres per unit of length; a file that names no unit is in mm by custom. */
  double millimetres() {
    return switch (units() & 7) {
      case 1 -> 1000;
      case 3 -> 1e-3;
      default -> 1;
    };
  }

  /** The time from frame to frame; 0 if the fourth axis is not time. */
  double frameSeconds() {
    double step = wide ? pixdim(4) : Double.parseDouble(Float.toString((float) pixdim(4)));
    if (dim(4) < 2 || !(step > 0) || Double.isInfinite(step)) {
      return 0;
    }
    return switch (units() & 0x38) {
      case 0, 8 -> step;
      case 16 -> step / 1e3;
      case 24 -> step / 1e6;
      default -> 0;
    };
  }

  Vec3 voxelMm() {
    IntToDoubleFunction size =
        axis -> axis > dim(0) && pixdim(axis) == 0 ? 1 : Math.abs(pixdim(axis)) * millimetres();
    return new Vec3(size.applyAsDouble(1), size.applyAsDouble(2), size.applyAsDouble(3));
  }

  /** The voxel that SPM takes for the origin of an Analyze image, from 1; zero if none is set. */
  Vec3 analyzeOrigin() {
    return isAnalyze()
        ? new Vec3(bytes.getShort(253), bytes.getShort(255), bytes.getShort(257))
        : Vec3.ZERO;
  }

  Transform sform() {
    IntFunction<Vec3> column =
        c ->
            new Vec3(real(280, 400, c), real(280, 400, 4 + c), real(280, 400, 8 + c))
                .times(millimetres());
    return new Transform(
        Frame.VOXEL, Frame.MRI, column.apply(0), column.apply(1), column.apply(2), column.apply(3));
  }

  Transform qform() {
    Vec3 stored = new Vec3(real(256, 352, 0), real(256, 352, 1), real(256, 352, 2));
    double rest = 1 - stored.dot(stored);
    // Rounding leaves a half turn's real part near the root of the float's precision.
    double a = rest < 1e-7 ? 0 : Math.sqrt(rest);
    Vec3 v = rest < 1e-7 ? stored.unit() : stored;
    UnaryOperator<Vec3> turn = p -> p.plus(v.cross(v.cross(p).plus(p.times(a))).times(2));
    Vec3 size = voxelMm();
    return new Transform(
        Frame.VOXEL,
        Frame.MRI,
        turn.apply(Vec3.X).times(size.x()),
        turn.apply(Vec3.Y).times(size.y()),
        turn.apply(Vec3.Z).times(pixdim(0) < 0 ? -size.z() : size.z()),
        new Vec3(real(256, 352, 3), real(256, 352, 4), real(256, 352, 5)).times(millimetres()));
  }

  private int units() {
    return isAnalyze() ? 0 : wide ? bytes.getInt(500) : bytes.get(123);
  }

  private int code(int offset1, int offset2) {
    return isAnalyze() ? 0 : wide ? bytes.getInt(offset2) : bytes.getShort(offset1);
  }

  private double real(int offset1, int offset2, int index) {
    return wide ? bytes.getDouble(offset2 + 8 * index) : bytes.getFloat(offset1 + 4 * index);
  }

  private String text(int offset, int length) {
    byte[] field = new byte[length];
    bytes.get(offset, field);
    return new String(field, StandardCharsets.ISO_8859_1).replaceFirst("(?s)\\x00.*", "");
  }
}
