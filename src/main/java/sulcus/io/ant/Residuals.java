package sulcus.io.ant;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import sulcus.core.InputException;

/**
 * Unpacks one block of ANT's compression. Each channel starts on a byte, with four bits for its
 * method, and holds what a prediction of each sample leaves over, in as few bits as most need.
 */
final class Residuals {
  /** The predictions: none, the last sample, its slope, or the step of the channel before. */
  private static final int NONE = 0;

  private static final int LEVEL = 1;
  private static final int SLOPE = 2;
  private static final int NEIGHBOUR = 3;

  /** The method's flag for samples of 32 bits in place of 16. */
  private static final int WIDE = 8;

  private final Path file;
  private final ByteBuffer bytes;
  private long held;
  private int heldBits;

  Residuals(Path file, ByteBuffer bytes) {
    this.file = file;
    this.bytes = bytes;
  }

  /** The next channel's samples, given those of the one before it. */
  int[] next(int[] neighbour) {
    heldBits = 0;
    int[] values = new int[neighbour.length];
    int method = unsigned(4);
    int full = method >= WIDE ? 32 : 16;
    int prediction = method % WIDE;
    if (prediction == NONE) {
      unsigned(4);
      for (int t = 0; t < values.length; t++) {
        values[t] = signed(full);
      }
      return values;
    }
    int usual = width(full);
    int rare = width(full);
    if (prediction > NEIGHBOUR || usual < 1 || Math.max(usual, rare) > full) {
      throw damaged(file);
    }
    values[0] = signed(full);
    for (int t = 1; t < values.length; t++) {
      int rest = signed(usual);
      // The lowest number announces one that needs more bits.
      if (usual != rare && rest == -1 << (usual - 1)) {
        rest = signed(rare);
      }
      int step =
          switch (prediction) {
            case LEVEL -> 0;
            case SLOPE -> t > 1 ? values[t - 1] - values[t - 2] : 0;
            default -> neighbour[t] - neighbour[t - 1];
          };
      values[t] = values[t - 1] + step + rest;
    }
    return values;
  }

  /** Four bits spell 16 as 0. */
  private int width(int full) {
    int width = unsigned(full == 32 ? 6 : 4);
    return width == 0 && full == 16 ? 16 : width;
  }

  private int unsigned(int bits) {
    return signed(bits) & ((1 << bits) - 1);
  }

  private int signed(int bits) {
    for (; heldBits < bits; heldBits += 8) {
      if (!bytes.hasRemaining()) {
        throw damaged(file);
      }
      held = held << 8 | (bytes.get() & 0xff);
    }
    heldBits -= bits;
    return (int) (held << (64 - heldBits - bits) >> (64 - bits));
  }

  static InputException damaged(Path file) {
    return InputException.in(file, "its compressed samples are damaged. Copy or export it again.");
  }
}
