package sulcus.io.bti;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.core.Limit;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.internal.FixedText;
import sulcus.linalg.Matrix;

/**
 * A run's {@code config} file. Its head frame has x to the nasion and y to the left.
 *
 * @param dewarToHead empty if the head was not located
 * @param inputs by their numbers
 */
record SystemConfig(Optional<Transform> dewarToHead, Map<Integer, Input> inputs) {
  static final int SENSOR = 1;
  static final int REFERENCE = 3;
  private static final int ELECTRODE = 2;
  private static final int SHORTED = 8;
  private static final int FIXED_BYTES = 112;
  private static final int TRANSFORM_BYTES = 128;
  private static final int BLOCK_BYTES = 104;
  private static final int CHANNEL_BYTES = 96;
  private static final int COIL_BYTES = 216;
  private static final int LOOP_BYTES = 104;

  /**
   * One of the system's channels.
   *
   * @param coil from a coil's own axes to the head frame
   */
  record Input(
      String name, int kind, double gain, double perBit, int loops, @Nullable Transform coil) {}

  static SystemConfig read(Path path) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    ByteBuffer fixed = file.read(0, FIXED_BYTES + TRANSFORM_BYTES);
    int count = Limit.CHANNELS.checked(Short.toUnsignedInt(fixed.getShort(58)));
    long at = FIXED_BYTES + (long) TRANSFORM_BYTES * Short.toUnsignedInt(fixed.getShort(68));
    for (int block = 0; block < fixed.getShort(70); block++) {
      at = aligned(at + BLOCK_BYTES + Integer.toUnsignedLong(file.read(at + 64, 4).getInt()));
    }
    Map<Integer, Input> inputs = new HashMap<>();
    for (int c = 0; c < count; c++) {
      ByteBuffer channel = file.read(at, CHANNEL_BYTES);
      at += CHANNEL_BYTES;
      int kind = channel.getShort(18);
      Transform place = null;
      int loops = 0;
      if (kind == SENSOR || kind == REFERENCE) {
        ByteBuffer coil = file.read(at, COIL_BYTES);
        place = transform(coil, 48);
        loops = Short.toUnsignedInt(coil.getShort(178));
        at += COIL_BYTES + (long) LOOP_BYTES * loops;
      } else if (kind > 0 && kind <= SHORTED) {
        at += kind == ELECTRODE ? 208 : kind == SHORTED ? 72 : 80;
      }
      inputs.put(
          (int) channel.getShort(16),
          new Input(
              FixedText.at(channel, 0, 16),
              kind,
              channel.getFloat(24),
              channel.getFloat(28),
              loops,
              place));
    }
    return new SystemConfig(
        Optional.of(transform(fixed, FIXED_BYTES))
            .filter(map -> Math.abs(map.determinant() - 1) < 0.1 && map.shift().isFinite()),
        inputs);
  }

  /** Records start at multiples of eight bytes. */
  static long aligned(long offset) {
    return (offset + 7) & -8L;
  }

  /** Four rows of four, in metres; the last row holds a factor for each of the others. */
  private static Transform transform(ByteBuffer bytes, int offset) {
    Matrix all = Matrix.of(4, 4, (i, j) -> bytes.getDouble(offset + 8 * (4 * i + j)));
    return Transform.of(
        Frame.UNKNOWN,
        Frame.UNKNOWN,
        Matrix.of(3, 3, (i, j) -> all.get(i, j) * (all.get(3, i) == 0 ? 1 : all.get(3, i))),
        Vec3.of(all.column(3), 0).times(1000));
  }
}
