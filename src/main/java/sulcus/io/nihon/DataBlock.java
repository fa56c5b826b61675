package sulcus.io.nihon;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;
import sulcus.signal.Samples;

/**
 * An unbroken stretch of a recording. Each instant has a word for each electrode, and one of marks.
 *
 * @param codes the number of each channel's input
 */
record DataBlock(int rateHz, List<Integer> codes, long offset, int length) {
  private static final int CONTROL_COUNT = 0x91;
  private static final int EXTENSION = 0x3ee;
  private static final int ADDRESS_BYTES = 20;
  private static final int CHANNEL_BYTES = 10;

  static List<DataBlock> all(BinaryFile file) {
    List<DataBlock> blocks = new ArrayList<>();
    for (int c = 0; c < unsigned(file, CONTROL_COUNT, 1); c++) {
      long control = address(file, c);
      for (int b = 0; b < unsigned(file, control + 17, 1); b++) {
        blocks.add(at(file, unsigned(file, control + 18 + (long) b * ADDRESS_BYTES, 4)));
      }
    }
    long extension = unsigned(file, EXTENSION, 4);
    if (extension > 0
        && !blocks.isEmpty()
        && file.read(0, 6).equals(StandardCharsets.US_ASCII.encode("EEG-12"))) {
      return List.of(extended(file, extension, blocks));
    }
    blocks.removeIf(block -> block.length == 0 || block.codes.isEmpty());
    if (blocks.isEmpty()) {
      throw InputException.in(file.path(), "it holds no samples. Copy or export it again.");
    }
    return blocks;
  }

  /** An entry in the table of blocks with which the samples' file and the log both start. */
  static long address(BinaryFile file, int index) {
    return unsigned(file, CONTROL_COUNT + 1 + index * ADDRESS_BYTES, 4);
  }

  static int count(BinaryFile file) {
    return (int) unsigned(file, CONTROL_COUNT, 1);
  }

  static long unsigned(BinaryFile file, long at, int bytes) {
    ByteBuffer value = file.readLittleEndian(at, bytes);
    return bytes == 1
        ? value.get() & 0xff
        : bytes == 2 ? value.getChar() : Integer.toUnsignedLong(value.getInt());
  }

  private static DataBlock at(BinaryFile file, long start) {
    int rate = (int) unsigned(file, start + 0x1a, 2) & 0x3fff;
    long tenths = unsigned(file, start + 0x1c, 4);
    int count = (int) unsigned(file, start + 0x26, 1);
    ByteBuffer inputs = file.read(start + 0x27, count * CHANNEL_BYTES);
    return new DataBlock(
        rate,
        IntStream.range(0, count).mapToObj(c -> inputs.get(c * CHANNEL_BYTES) & 0xff).toList(),
        start + 0x27 + inputs.limit(),
        Limit.SAMPLES.checked(tenths * rate / 10));
  }

  /** The EEG-1200 keeps its samples behind a second set of tables, up to the file's end. */
  private static DataBlock extended(BinaryFile file, long extension, List<DataBlock> old) {
    if (old.size() > 1) {
      throw InputException.in(
          file.path(),
          "it is an EEG-1200's file with several blocks, which Sulcus does not read. Export it as"
              + " EDF+.");
    }
    long start = unsigned(file, unsigned(file, extension + 18, 4) + 20, 4);
    int count = Limit.CHANNELS.checked(unsigned(file, start + 68, 2));
    ByteBuffer inputs = file.readLittleEndian(start + 72, count * CHANNEL_BYTES);
    long offset = start + 72 + inputs.limit();
    return new DataBlock(
        old.get(0).rateHz,
        IntStream.range(0, count).mapToObj(c -> (int) inputs.getChar(c * CHANNEL_BYTES)).toList(),
        offset,
        Limit.SAMPLES.checked((file.size() - offset) / (2L * (count + 1))));
  }

  Samples samples(BinaryFile file) {
    int count = codes.size();
    double[] steps = new double[count + 1];
    double[] lowest = new double[count];
    for (int c = 0; c < count; c++) {
      boolean direct = Inputs.isDirect(codes.get(c));
      lowest[c] = direct ? 12.0029 : 3200e-6;
      steps[c] = (lowest[c] + (direct ? 12.00256 : 3199.902e-6)) / 65535;
    }
    int[] rows = IntStream.range(0, count).toArray();
    return NumberType.UINT16
        .multiplexed(file, offset, ByteOrder.LITTLE_ENDIAN, steps, length)
        .map(count, block -> block.selectRows(rows).minusPerRow(lowest));
  }
}
