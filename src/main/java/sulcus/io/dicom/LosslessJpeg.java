package sulcus.io.dicom;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import sulcus.core.InputException;

/**
 * The predictive JPEG of ITU-T T.81, annex H, for one component. Hospital archives use it, and
 * ImageIO lacks it.
 */
final class LosslessJpeg {
  private final ByteBuffer in;

  /** For each table: the numbers of codes of 1 to 16 bits, then their meanings. */
  private final byte[][] tables = new byte[4][];

  private int precision;
  private int columns;
  private int restartInterval;
  private int pending;
  private int pendingBits;

  private LosslessJpeg(byte[] stream) {
    in = ByteBuffer.wrap(stream);
  }

  static int[] decode(byte[] stream, int size) {
    return new LosslessJpeg(stream).image(size);
  }

  private int[] image(int size) {
    in.position(2);
    while (true) {
      int marker = in.get() & 0xff;
      if (marker == 0xff) {
        continue;
      }
      ByteBuffer segment = in.slice(in.position(), in.getShort(in.position()) & 0xffff);
      in.position(in.position() + segment.limit());
      switch (marker) {
        case 0xc3 -> {
          precision = segment.get(2);
          columns = segment.getShort(5) & 0xffff;
          if ((long) columns * (segment.getShort(3) & 0xffff) != size) {
            throw new InputException(
                "Its compressed image is not of the size that it announces. Export it again.");
          }
        }
        case 0xc4 -> tables(segment.position(2));
        case 0xdd -> restartInterval = segment.getShort(2) & 0xffff;
        case 0xda -> {
          return scan(size, tables[segment.get(4) >> 4 & 3], segment.get(5), segment.get(7) & 15);
        }
        default -> {}
      }
    }
  }

  private void tables(ByteBuffer segment) {
    while (segment.hasRemaining()) {
      int id = segment.get() & 3;
      tables[id] =
          new byte
              [16
                  + IntStream.range(0, 16)
                      .map(k -> segment.get(segment.position() + k) & 0xff)
                      .sum()];
      segment.get(tables[id]);
    }
  }

  private int[] scan(int size, byte[] table, int predictor, int shift) {
    int[] pixels = new int[size];
    int start = 0;
    for (int i = 0; i < size; i++) {
      if (restartInterval > 0 && i == start + restartInterval) {
        start = i;
        pendingBits = 0;
        in.getShort();
      }
      int predicted =
          i == start
              ? 1 << (precision - shift - 1)
              : i - start < columns
                  ? pixels[i - 1]
                  : i % columns == 0
                      ? pixels[i - columns]
                      : predict(
                          predictor, pixels[i - 1], pixels[i - columns], pixels[i - columns - 1]);
      pixels[i] = (predicted + difference(table)) & 0xffff;
    }
    Arrays.setAll(pixels, i -> pixels[i] << shift);
    return pixels;
  }

  private static int predict(int predictor, int left, int above, int diagonal) {
    return switch (predictor) {
      case 1 -> left;
      case 2 -> above;
      case 3 -> diagonal;
      case 4 -> left + above - diagonal;
      case 5 -> left + ((above - diagonal) >> 1);
      case 6 -> above + ((left - diagonal) >> 1);
      case 7 -> (left + above) >> 1;
      default -> throw new IllegalArgumentException("No predictor " + predictor);
    };
  }

  private int difference(byte[] table) {
    int code = 0;
    int passed = 0;
    for (int length = 0; length < 16; length++) {
      code = code << 1 | bits(1);
      int count = table[length] & 0xff;
      if (code < count) {
        int width = table[16 + passed + code];
        if (width == 0 || width == 16) {
          return width == 0 ? 0 : 32768;
        }
        int value = bits(width);
        return value >> (width - 1) == 1 ? value : value - (1 << width) + 1;
      }
      code -= count;
      passed += count;
    }
    throw new IllegalArgumentException("No such Huffman code");
  }

  private int bits(int count) {
    while (pendingBits < count) {
      int next = in.get() & 0xff;
      if (next == 0xff) {
        // A zero is stuffed in after it.
        in.get();
      }
      pending = pending << 8 | next;
      pendingBits += 8;
    }
    pendingBits -= count;
    return pending >> pendingBits & ((1 << count) - 1);
  }
}
