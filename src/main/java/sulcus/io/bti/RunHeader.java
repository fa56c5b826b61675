package sulcus.io.bti;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;
import sulcus.io.internal.FixedText;
import sulcus.signal.Band;

/**
 * The header of a run, which follows its samples.
 *
 * @param epochs the length of each stretch that was recorded
 * @param columns in the order of their samples
 */
record RunHeader(NumberType type, double rateHz, int[] epochs, List<Column> columns, Band band) {
  private static final List<NumberType> TYPES =
      List.of(NumberType.INT16, NumberType.INT32, NumberType.FLOAT32, NumberType.FLOAT64);
  private static final int FIXED_BYTES = 96;
  private static final int EPOCH_BYTES = 56;
  private static final int CHANNEL_BYTES = 104;
  private static final int EVENT_BYTES = 72;
  private static final int PROCESS_BYTES = 360;
  private static final int STEP_BYTES = 28;
  private static final int MOST_EPOCHS = 100_000;
  private static final int MOST_STEPS = 1000;

  /** A stored channel, with its number in the system's configuration. */
  record Column(String label, int number, double scale, int index) {}

  /** Where the header lies, by the file's last eight bytes; empty if there is none. */
  static OptionalLong offset(BinaryFile file) {
    if (file.size() < FIXED_BYTES + 8) {
      return OptionalLong.empty();
    }
    long stated = file.read(file.size() - 8, 8).getLong();
    // Old software left the upper bytes unset.
    long low = stated & Integer.MAX_VALUE;
    long at = SystemConfig.aligned(file.size() - low <= Integer.MAX_VALUE ? low : stated);
    return at > 0 && at <= file.size() - FIXED_BYTES ? OptionalLong.of(at) : OptionalLong.empty();
  }

  static RunHeader read(BinaryFile file) {
    long start = offset(file).orElseThrow(() -> damaged(file));
    ByteBuffer fixed = file.read(start, FIXED_BYTES);
    int format = fixed.getShort(8);
    int count = Limit.CHANNELS.checked(Short.toUnsignedInt(fixed.getShort(52)));
    int stretches = fixed.getInt(12);
    double rate = 1 / fixed.getFloat(28);
    if (format < 1
        || format > TYPES.size()
        || count < 1
        || stretches < 1
        || stretches > MOST_EPOCHS
        || !(rate > 1e-3 && rate < 1e7)) {
      throw damaged(file);
    }
    ByteBuffer lists =
        file.read(start + FIXED_BYTES, stretches * EPOCH_BYTES + count * CHANNEL_BYTES);
    int[] epochs = IntStream.range(0, stretches).map(i -> lists.getInt(i * EPOCH_BYTES)).toArray();
    List<Column> columns =
        IntStream.range(0, count)
            .mapToObj(c -> lists.slice(stretches * EPOCH_BYTES + c * CHANNEL_BYTES, CHANNEL_BYTES))
            .map(
                one ->
                    new Column(
                        FixedText.at(one, 0, 16),
                        one.getShort(16),
                        one.getFloat(20),
                        one.getInt(64)))
            .sorted(Comparator.comparingInt(Column::index))
            .toList();
    NumberType type = TYPES.get(format - 1);
    long length =
        Limit.SAMPLES.checked(Arrays.stream(epochs).mapToLong(Integer::toUnsignedLong).sum());
    if (length < 1
        || length * count * type.bytes() > start
        || IntStream.range(0, count).anyMatch(c -> columns.get(c).index != c)) {
      throw damaged(file);
    }
    long history =
        start
            + FIXED_BYTES
            + lists.limit()
            + EVENT_BYTES * Integer.toUnsignedLong(fixed.getInt(20));
    return new RunHeader(type, rate, epochs, columns, band(file, history, fixed.getInt(48)));
  }

  private static InputException damaged(BinaryFile file) {
    return InputException.in(
        file.path(),
        "it does not end with a 4D header that fits its samples. It was cut short or is damaged;"
            + " copy it again.");
  }

  /** What the filters in the file's history have left. */
  private static Band band(BinaryFile file, long start, int processes) {
    Band band = Band.ALL;
    long at = start;
    for (int p = 0; p < Math.min(processes, MOST_STEPS); p++) {
      int steps = file.read(at, PROCESS_BYTES).getInt(320);
      at += PROCESS_BYTES;
      for (int s = 0; s < Math.min(steps, MOST_STEPS); s++) {
        ByteBuffer step = file.read(at, STEP_BYTES + 8);
        String name = FixedText.at(step, 4, 20);
        double one = step.getFloat(STEP_BYTES);
        double other = step.getFloat(STEP_BYTES + 4);
        Band passed =
            switch (name) {
              case "b_filt_hp" -> new Band(one, Double.POSITIVE_INFINITY);
              case "b_filt_lp" -> new Band(0, one);
              case "b_filt_b_pass" -> new Band(Math.min(one, other), Math.max(one, other));
              default -> Band.ALL;
            };
        band = passed.lowHz() < passed.highHz() ? band.and(passed) : band;
        long size =
            switch (name) {
              case "BTi_defaults" -> 56;
              case "b_filt_hp", "b_filt_lp", "b_filt_notch" -> 36;
              case "b_filt_b_pass", "b_filt_b_reject" -> 8;
              default -> 36 + Integer.toUnsignedLong(step.getInt(STEP_BYTES));
            };
        at = SystemConfig.aligned(at + STEP_BYTES + size);
      }
    }
    return band;
  }

  int length() {
    return Arrays.stream(epochs).sum();
  }
}
