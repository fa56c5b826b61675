package sulcus.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/** How a binary file stores one number. */
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  /** Always little-endian. */
  INT24(3),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT32(4),
  FLOAT64(8),
  /** Always little-endian. */
  UINT24(3);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  public int bytes() {
    return bytes;
  }

  /** The number at a byte offset, in the buffer's order. */
  public double get(ByteBuffer buffer, int offset) {
    return switch (this) {
      case INT8 -> buffer.get(offset);
      case UINT8 -> buffer.get(offset) & 0xff;
      case INT16 -> buffer.getShort(offset);
      case UINT16 -> buffer.getShort(offset) & 0xffff;
      case INT24 ->
          (buffer.get(offset) & 0xff)
              | (buffer.get(offset + 1) & 0xff) << 8
              | buffer.get(offset + 2) << 16;
      case UINT24 -> (int) INT24.get(buffer, offset) & 0xffffff;
      case INT32 -> buffer.getInt(offset);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(offset));
      case INT64 -> (double) buffer.getLong(offset);
      case UINT64 ->
          2.0 * (double) (buffer.getLong(offset) >>> 1) + (double) (buffer.getLong(offset) & 1);
      case FLOAT32 -> buffer.getFloat(offset);
      case FLOAT64 -> buffer.getDouble(offset);
    };
  }

  /** The buffer's first {@code count} numbers. */
  public double[] getAll(ByteBuffer buffer, int count) {
    Objects.checkFromIndexSize(0, (long) count * bytes, buffer.limit());
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = get(buffer, i * bytes);
    }
    return values;
  }

  /** A view of samples stored instant by instant from an offset, each channel times its scale. */
  public Samples multiplexed(
      BinaryFile file, long offset, ByteOrder order, double[] scales, int length) {
    int channels = scales.length;
    int stride = channels * bytes;
    file.require(offset, (long) length * stride);
    // Small pieces stay in the cache while they are transposed.
    int piece = Math.max(1, (1 << 19) / stride);
    return Samples.of(
        channels,
        length,
        (start, count) -> {
          Matrix block = Matrix.zeros(channels, count);
          Parallel.loop(
              (count + piece - 1) / piece,
              p -> {
                int first = p * piece;
                int size = Math.min(piece, count - first);
                ByteBuffer buffer =
                    file.read(offset + (long) (start + first) * stride, size * stride).order(order);
                for (int c = 0; c < channels; c++) {
                  for (int t = 0; t < size; t++) {
                    block.set(c, first + t, scales[c] * get(buffer, t * stride + c * bytes));
                  }
                }
              });
          return block;
        });
  }
}
