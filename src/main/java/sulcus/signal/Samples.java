package sulcus.signal;

import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.linalg.Matrix;

/** Channels × time, read in blocks so that a long recording never has to fit in memory. */
public interface Samples {
  /** Reads a block. */
  @FunctionalInterface
  interface Source {
    Matrix read(int start, int count);
  }

  int channels();

  int length();

  /** A new matrix of {@code count} samples of every channel, which the caller may change. */
  Matrix read(int start, int count);

  /** How many samples are best read at once. */
  int blockLength();

  static Samples of(Matrix values) {
    return of(
        values.rows(),
        values.columns(),
        (start, count) -> values.columnRange(start, start + count));
  }

  static Samples of(int channels, int length, Source source) {
    return of(channels, length, Math.max(256, (1 << 22) / Math.max(1, channels)), source);
  }

  static Samples of(int channels, int length, int blockLength, Source source) {
    return new Samples() {
      @Override
      public int channels() {
        return channels;
      }

      @Override
      public int length() {
        return length;
      }

      @Override
      public int blockLength() {
        return blockLength;
      }

      @Override
      public Matrix read(int start, int count) {
        Objects.checkFromIndexSize(start, count, length);
        return count == 0 ? Matrix.zeros(channels, 0) : source.read(start, count);
      }
    };
  }

  /** The parts one after another. */
  static Samples joined(List<Samples> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    int[] starts = new int[parts.size() + 1];
    for (int i = 0; i < parts.size(); i++) {
      starts[i + 1] = Limit.SAMPLES.checked((long) starts[i] + parts.get(i).length());
    }
    int channels = parts.get(0).channels();
    return of(
        channels,
        starts[parts.size()],
        parts.stream().mapToInt(Samples::blockLength).max().orElseThrow(),
        (start, count) -> {
          Matrix block = Matrix.zeros(channels, count);
          for (int i = 0; i < parts.size() && starts[i] < start + count; i++) {
            int from = Math.max(start, starts[i]);
            int to = Math.min(start + count, starts[i + 1]);
            if (from < to) {
              block.set(0, from - start, parts.get(i).read(from - starts[i], to - from));
            }
          }
          return block;
        });
  }

  default Matrix readAll() {
    return read(0, length());
  }

  default Samples slice(int from, int to) {
    return of(channels(), to - from, blockLength(), (start, count) -> read(from + start, count));
  }

  default Samples select(int... rows) {
    return map(rows.length, block -> block.selectRows(rows));
  }

  /** A view in which every block goes through a function that treats each instant by itself. */
  default Samples map(int channels, UnaryOperator<Matrix> function) {
    return of(
        channels, length(), blockLength(), (start, count) -> function.apply(read(start, count)));
  }

  /** Passes each block on, in order, with the number of its first sample. */
  default void forEachBlock(String task, Monitor monitor, ObjIntConsumer<Matrix> action) {
    for (long start = 0; start < length(); start += blockLength()) {
      monitor.step(task, start, length());
      action.accept(
          read((int) start, (int) Math.min(blockLength(), length() - start)), (int) start);
    }
  }

  /** A block that may reach past the ends, where the signal is turned about its end point. */
  default Matrix readPadded(long start, int count) {
    int last = length() - 1;
    long end = start + count - 1;
    if (start >= 0 && end <= last) {
      return read((int) start, count);
    }
    int from = (int) Math.max(0, end > last ? Math.min(start, 2L * last - end) : start);
    int to = (int) Math.min(last, start < 0 ? Math.max(end, -start) : end);
    Matrix inside = read(from, to - from + 1);
    Matrix padded = Matrix.zeros(channels(), count);
    int first = (int) Math.min(count, Math.max(0, -start));
    int after = (int) Math.max(first, Math.min(count, last + 1 - start));
    for (int c = 0; c < channels(); c++) {
      if (after > first) {
        System.arraycopy(
            inside.data(),
            c * inside.columns() + (int) (start + first) - from,
            padded.data(),
            c * count + first,
            after - first);
      }
      for (int i = first > 0 ? 0 : after; i < count; i = i + 1 == first ? after : i + 1) {
        long at = start + i;
        int pivot = at < 0 ? 0 : last;
        int mirrored = (int) Math.max(0, Math.min(last, 2L * pivot - at));
        padded.set(c, i, 2 * inside.get(c, pivot - from) - inside.get(c, mirrored - from));
      }
    }
    return padded;
  }
}
