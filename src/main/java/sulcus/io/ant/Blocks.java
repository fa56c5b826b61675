package sulcus.io.ant;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import sulcus.core.Limit;
import sulcus.core.Memory;
import sulcus.io.BinaryFile;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/** The samples of a file, which are compressed in blocks of a few seconds. */
final class Blocks {
  private record Unpacked(int index, int[][] rows) {}

  private final BinaryFile file;
  private final double[] scales;
  private final int length;
  private final int perBlock;
  private final int[] order;
  private final long[] offsets;

  /** Trials that follow each other mostly lie in one block. */
  private final AtomicReference<Unpacked> latest =
      new AtomicReference<>(new Unpacked(-1, new int[0][]));

  Blocks(Riff riff, double[] scales, int length) {
    file = riff.file();
    this.scales = scales;
    this.length = length;
    ByteBuffer sequence = riff.bytes("raw3/chan");
    order = IntStream.range(0, scales.length).map(c -> sequence.getChar(2 * c)).toArray();
    ByteBuffer table = riff.bytes("raw3/ep");
    perBlock = (int) Math.min(length, Math.max(0, riff.count(table)));
    if (perBlock < 1
        || (length - 1) / perBlock >= table.remaining() / riff.word()
        || Arrays.stream(order).filter(row -> row < order.length).distinct().count()
            < order.length) {
      throw Residuals.damaged(file.path());
    }
    Riff.Chunk data = riff.chunk("raw3/data");
    int count = (length - 1) / perBlock + 1;
    offsets = new long[count + 1];
    for (int b = 0; b <= count; b++) {
      offsets[b] = data.offset() + (b < count ? riff.count(table) : data.size());
    }
    for (int b = 0; b < count; b++) {
      long bytes = offsets[b + 1] - offsets[b];
      file.require(offsets[b], bytes);
      // A sample takes at least one bit.
      if (8 * bytes < (long) size(b) * order.length) {
        throw Residuals.damaged(file.path());
      }
    }
    Memory.require(16.0 * perBlock * order.length, "Unpacking its samples", "");
  }

  private int size(int block) {
    return Math.min(perBlock, length - block * perBlock);
  }

  Samples samples() {
    return Samples.of(order.length, length, this::read);
  }

  private Matrix read(int start, int count) {
    Matrix values = Matrix.zeros(order.length, count);
    int first = start / perBlock;
    for (int b = first; b <= (start + count - 1) / perBlock; b++) {
      int[][] rows = rows(b);
      int shift = b * perBlock - start;
      for (int c = 0; c < rows.length; c++) {
        for (int t = Math.max(0, -shift); t < Math.min(rows[c].length, count - shift); t++) {
          values.set(c, shift + t, scales[c] * rows[c][t]);
        }
      }
    }
    return values;
  }

  private int[][] rows(int block) {
    Unpacked known = Objects.requireNonNull(latest.get());
    if (known.index == block) {
      return known.rows;
    }
    // No sample takes more than two full words.
    long bytes = Math.min(offsets[block + 1] - offsets[block], 8L * size(block) * order.length);
    Residuals packed =
        new Residuals(file.path(), file.read(offsets[block], Limit.WHOLE_BYTES.checked(bytes)));
    int[][] rows = new int[order.length][];
    int[] row = new int[size(block)];
    for (int c : order) {
      row = packed.next(row);
      rows[c] = row;
    }
    latest.set(new Unpacked(block, rows));
    return rows;
  }
}
