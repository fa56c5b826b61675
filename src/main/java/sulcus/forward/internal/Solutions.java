package sulcus.forward.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/** Blocks of solutions in the cache, each followed by its checksum. */
final class Solutions {
  private Solutions() {}

  static void write(FileChannel file, List<float[]> blocks) throws IOException {
    for (float[] block : blocks) {
      ByteBuffer bytes = buffer(block.length);
      bytes.asFloatBuffer().put(block);
      bytes.putLong(Float.BYTES * block.length, checksum(bytes));
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    }
  }

  static List<float[]> read(FileChannel file, int count, int length) throws IOException {
    List<float[]> blocks = new ArrayList<>();
    ByteBuffer bytes = buffer(length);
    while (blocks.size() < count) {
      bytes.clear();
      while (bytes.hasRemaining()) {
        if (file.read(bytes) < 0) {
          throw new EOFException();
        }
      }
      if (bytes.getLong(Float.BYTES * length) != checksum(bytes)) {
        throw new IOException("The solutions are damaged");
      }
      float[] block = new float[length];
      bytes.rewind().asFloatBuffer().get(block);
      blocks.add(block);
    }
    return blocks;
  }

  private static ByteBuffer buffer(int length) {
    return ByteBuffer.allocate(Float.BYTES * length + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static long checksum(ByteBuffer bytes) {
    CRC32 sum = new CRC32();
    sum.update(bytes.array(), 0, bytes.capacity() - Long.BYTES);
    return sum.getValue();
  }
}
