package sulcus.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Text;

/** The block of numbers that follows the header of an image file. */
public final class Voxels {
  private static final int PIECE = 1 << 18;

  private Voxels() {}

  /** The product of an image's sizes, within the limit. */
  public static int count(long... sizes) {
    double product = 1;
    for (long size : sizes) {
      if (size < 1) {
        throw new InputException(
            "The image has a size of " + size + " along one axis. It is damaged; export it again.");
      }
      product *= (double) size;
    }
    return Limit.VOXELS.checked((long) product);
  }

  /** Room for an image's voxels, or an error that says how much memory they need. */
  public static float[] allocate(int count) {
    requireRoom(count);
    return new float[count];
  }

  private static void requireRoom(int count) {
    Memory.require(
        (double) Float.BYTES * count, "An image of " + Text.number(count, 3) + " voxels", "");
  }

  /**
   * The file of an image's voxels. It is unpacked only if it could hold them, and they fit in
   * memory.
   */
  public static BinaryFile open(Path path, int count, NumberType type, Monitor monitor)
      throws IOException {
    BinaryFile plain = BinaryFile.of(path);
    plain.require(
        0, (long) count * type.bytes() / (plain.isPacked() ? BinaryFile.GREATEST_COMPRESSION : 1));
    requireRoom(count);
    return BinaryFile.unpacking(path, monitor);
  }

  /** So many numbers from an offset, each mapped by {@code scale}. */
  public static float[] read(
      BinaryFile file,
      long offset,
      ByteOrder order,
      NumberType type,
      int count,
      DoubleUnaryOperator scale,
      Monitor monitor) {
    int bytes = type.bytes();
    file.require(offset, (long) count * bytes);
    float[] values = allocate(count);
    for (long start = 0; start < count; start += PIECE) {
      monitor.step("Reading " + file.path().getFileName(), start, count);
      int size = (int) Math.min(PIECE, count - start);
      ByteBuffer piece = file.read(offset + start * bytes, size * bytes).order(order);
      for (int i = 0; i < size; i++) {
        values[(int) start + i] = (float) scale.applyAsDouble(type.get(piece, i * bytes));
      }
    }
    return values;
  }

  /** The smallest of UINT8, INT16 and FLOAT32 that holds every value exactly. */
  public static NumberType smallestType(float[] values) {
    boolean bytes = true;
    for (float value : values) {
      if (value != (short) value) {
        return NumberType.FLOAT32;
      }
      bytes &= value >= 0 && value <= 255;
    }
    return bytes ? NumberType.UINT8 : NumberType.INT16;
  }

  /**
   * Writes a header, the values in the header's byte order and in a {@link #smallestType}, and a
   * footer.
   */
  public static void write(
      Path file, boolean gzip, ByteBuffer header, float[] values, NumberType type, byte[] footer) {
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out = gzip ? new QuickGzip(plain) : plain) {
      out.write(header.array());
      ByteBuffer piece = ByteBuffer.allocate(PIECE).order(header.order());
      for (float value : values) {
        switch (type) {
          case UINT8 -> piece.put((byte) (int) value);
          case INT16 -> piece.putShort((short) value);
          case FLOAT32 -> piece.putFloat(value);
          default -> throw new IllegalArgumentException("Cannot write " + type);
        }
        if (!piece.hasRemaining()) {
          out.write(piece.array());
          piece.clear();
        }
      }
      out.write(piece.array(), 0, piece.position());
      out.write(footer);
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    }
  }

  /** Noisy voxels gain little from a slower level. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
