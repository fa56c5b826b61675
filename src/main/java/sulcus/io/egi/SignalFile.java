package sulcus.io.egi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;
import sulcus.linalg.Matrix;
import sulcus.signal.Samples;

/** A {@code signalN.bin}: blocks of samples, in each of which one channel follows another. */
record SignalFile(BinaryFile file, int channels, int rateHz, List<Block> blocks) {
  /** {@code offsets} gives each channel's first byte within a block. */
  record Layout(int bytes, int[] offsets, NumberType type, int rateHz, int samples) {}

  record Block(long offset, Layout layout) {}

  /** The first so many blocks. */
  static SignalFile read(Path path, long count, Monitor monitor) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    List<Block> blocks = new ArrayList<>();
    Layout layout = layout(file, 0);
    for (long at = 0; blocks.size() < count; at += layout.bytes) {
      monitor.step("Reading " + path.getFileName(), blocks.size(), count);
      ByteBuffer start = file.readLittleEndian(at, 8);
      // A block with no header is laid out as the one before it.
      boolean headed = start.getInt(0) != 0;
      if (headed) {
        Layout next = layout(file, at);
        if (next.offsets.length != layout.offsets.length || next.rateHz != layout.rateHz) {
          throw InputException.in(
              path, "its channels or its rate change on the way. Export each part by itself.");
        }
        layout =
            Arrays.equals(next.offsets, layout.offsets) && next.bytes == layout.bytes
                ? layout
                : next;
      }
      at += headed ? start.getInt(4) : 4;
      file.require(at, layout.bytes);
      blocks.add(new Block(at, layout));
    }
    return new SignalFile(file, layout.offsets.length, layout.rateHz, blocks);
  }

  private static Layout layout(BinaryFile file, long at) {
    ByteBuffer fixed = file.readLittleEndian(at, 16);
    int bytes = fixed.getInt(8);
    int channels = fixed.getInt(12);
    if (fixed.getInt(0) != 1 || channels < 1 || bytes < 1 || fixed.getInt(4) < 16 + 8L * channels) {
      throw InputException.in(
          file.path(), "a block does not start as EGI's signals do. Copy or export it again.");
    }
    int[] words = new int[2 * Limit.CHANNELS.checked(channels)];
    file.readLittleEndian(at + 16, 8 * channels).asIntBuffer().get(words);
    int depth = words[channels] & 0xff;
    int rate = words[channels] >> 8;
    if ((depth != 32 && depth != 64)
        || rate < 1
        || Arrays.stream(words).skip(channels).distinct().count() > 1) {
      throw InputException.in(
          file.path(),
          "its channels are not floating-point numbers at one rate. Export it as simple binary.");
    }
    NumberType type = depth == 32 ? NumberType.FLOAT32 : NumberType.FLOAT64;
    int samples = bytes / channels / type.bytes();
    int[] offsets = Arrays.copyOf(words, channels);
    if (samples < 1
        || Arrays.stream(offsets).anyMatch(o -> o < 0 || o > bytes - samples * type.bytes())) {
      throw InputException.in(
          file.path(), "a block's channels do not lie within it. Copy or export it again.");
    }
    return new Layout(bytes, offsets, type, rate, samples);
  }

  /**
   * The blocks from one up to, but without, another; each channel times its scale. A box may store
   * more channels than have a name and a scale.
   */
  Samples samples(int from, int to, double[] scales) {
    return Samples.joined(
        blocks.subList(from, to).stream()
            .map(
                block ->
                    Samples.of(
                        scales.length,
                        block.layout.samples,
                        (start, count) -> part(block, start, count, scales)))
            .toList());
  }

  private Matrix part(Block block, int start, int count, double[] scales) {
    NumberType type = block.layout.type;
    int[] offsets = block.layout.offsets;
    int size = type.bytes();
    // Converted files may have one block for a whole recording.
    if (block.layout.bytes > 1 << 22) {
      Matrix part = Matrix.zeros(scales.length, count);
      for (int c = 0; c < scales.length; c++) {
        ByteBuffer row =
            file.readLittleEndian(block.offset + offsets[c] + (long) start * size, count * size);
        part.set(c, 0, Matrix.wrap(1, count, type.getAll(row, count)).times(scales[c]));
      }
      return part;
    }
    ByteBuffer bytes = file.readLittleEndian(block.offset, block.layout.bytes);
    return Matrix.of(
        scales.length,
        count,
        (c, t) -> scales[c] * type.get(bytes, offsets[c] + (start + t) * size));
  }
}
