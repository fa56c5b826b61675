package sulcus.io.table;

import java.nio.ByteBuffer;
import sulcus.core.Limit;
import sulcus.core.ScratchFile;
import sulcus.io.NumberType;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/**
 * A table's numbers as series, kept in a temporary file so that the table may be larger than
 * memory.
 */
final class SampleGrid {
  private static final int BUFFER_BYTES = 1 << 20;

  private final ScratchFile file = new ScratchFile();
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private long count;

  void add(double value) {
    if (!buffer.hasRemaining()) {
      flush();
    }
    buffer.putDouble(value);
    count++;
  }

  private void flush() {
    file.append(buffer.flip());
    buffer.clear();
  }

  /** The values as so many series, which were added one after another or side by side. */
  Samples series(int series, boolean oneAfterAnother) {
    flush();
    int length = Limit.SAMPLES.checked(count / series);
    return Samples.of(
        series,
        length,
        (start, size) -> {
          if (!oneAfterAnother) {
            return Matrix.wrap(size, series, read((long) start * series, size * series))
                .transpose();
          }
          Matrix block = Matrix.zeros(series, size);
          for (int s = 0; s < series; s++) {
            block.set(s, 0, Matrix.wrap(1, size, read((long) s * length + start, size)));
          }
          return block;
        });
  }

  private double[] read(long first, int size) {
    return NumberType.FLOAT64.getAll(file.read(8 * first, Math.multiplyExact(8, size)), size);
  }
}
