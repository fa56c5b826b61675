package sulcus.io.edf;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;

/**
 * The header of a GDF file, which is EDF's with binary numbers and a type for each channel.
 *
 * @param closed whether it counts its records, so that an event table can follow them
 * @param eventNames what the file calls its own event codes, from 0
 */
record GdfHeader(double version, EdfHeader layout, boolean closed, List<String> eventNames) {
  private static final int BLOCK = 256;

  private static final Map<Integer, NumberType> TYPES =
      Map.ofEntries(
          Map.entry(0, NumberType.INT8),
          Map.entry(1, NumberType.INT8),
          Map.entry(2, NumberType.UINT8),
          Map.entry(3, NumberType.INT16),
          Map.entry(4, NumberType.UINT16),
          Map.entry(5, NumberType.INT32),
          Map.entry(6, NumberType.UINT32),
          Map.entry(7, NumberType.INT64),
          Map.entry(8, NumberType.UINT64),
          Map.entry(16, NumberType.FLOAT32),
          Map.entry(17, NumberType.FLOAT64),
          Map.entry(279, NumberType.INT24),
          Map.entry(535, NumberType.UINT24));

  /** The code of ISO 11073 for volts; its lowest five bits hold a prefix. */
  private static final int VOLTS = 4256;

  private static final Map<Integer, String> PREFIXES =
      Map.of(0, "", 18, "m", 19, "u", 20, "n", 21, "p");

  static GdfHeader read(BinaryFile file, Monitor monitor) {
    Path path = file.path();
    String start =
        text(file.read(0, (int) Math.min(8, file.size())), 0, (int) Math.min(8, file.size()));
    if (!start.matches("GDF [0-3]\\.\\d+")) {
      throw InputException.in(
          path,
          "this is not a GDF file: it does not start as one. Check the file's ending, or export it"
              + " again.");
    }
    double version = Double.parseDouble(start.substring(4));
    boolean old = version < 1.9;
    ByteBuffer fixed = file.readLittleEndian(0, BLOCK);
    int count =
        Limit.CHANNELS.checked(
            old ? Integer.toUnsignedLong(fixed.getInt(252)) : fixed.getChar(252));
    long dataOffset = old ? fixed.getLong(184) : (long) BLOCK * fixed.getChar(184);
    long described = (count + 1L) * BLOCK;
    file.require(described, dataOffset - described);
    ByteBuffer fields = file.readLittleEndian(BLOCK, count * BLOCK);
    List<EdfHeader.Signal> signals = new ArrayList<>();
    long recordBytes = 0;
    for (int i = 0; i < count; i++) {
      EdfHeader.Signal signal = signal(path, fields, i, old, Math.toIntExact(recordBytes));
      recordBytes += (long) signal.samples() * signal.type().bytes();
      signals.add(signal);
    }
    long announced = fixed.getLong(236);
    int records = 0;
    if (recordBytes > 0) {
      file.require(dataOffset, recordBytes);
      long bytes = file.size() - dataOffset;
      // The events follow the records, and are no surplus.
      records =
          announced > 0 && bytes / recordBytes >= announced
              ? Limit.SAMPLES.checked(announced)
              : EdfHeader.wholeRecords(file, announced, bytes, recordBytes, monitor);
    }
    double seconds =
        version < 2.21
            ? NumberType.UINT32.get(fixed, 244) / NumberType.UINT32.get(fixed, 248)
            : fixed.getDouble(244);
    return new GdfHeader(
        version,
        new EdfHeader(
            dataOffset,
            records,
            Double.isFinite(seconds) ? seconds : 0,
            Math.toIntExact(recordBytes),
            false,
            signals),
        recordBytes == 0 || records == announced,
        old
            ? List.of()
            : eventNames(file.readLittleEndian(described, (int) (dataOffset - described))));
  }

  private static EdfHeader.Signal signal(
      Path path, ByteBuffer fields, int i, boolean old, int offset) {
    int count = fields.limit() / BLOCK;
    String label = text(fields, 16 * i, 16);
    int code = fields.getInt(220 * count + 4 * i);
    int samples = fields.getInt(216 * count + 4 * i);
    NumberType type = TYPES.get(code);
    if (type == null || samples < 0) {
      throw InputException.in(
          path,
          "the samples of "
              + label
              + " are of GDF's type "
              + code
              + ", which Sulcus does not read, or their count is damaged. Export them as 32-bit"
              + " numbers.");
    }
    String unit = old ? text(fields, 96 * count + 8 * i, 8) : text(fields, 96 * count + 6 * i, 6);
    int coded = old ? 0 : fields.getChar(102 * count + 2 * i);
    NumberType digital = old ? NumberType.INT64 : NumberType.FLOAT64;
    return new EdfHeader.Signal(
        label,
        text(fields, 16 * count + 80 * i, 80),
        PREFIXES.containsKey(coded - VOLTS) ? PREFIXES.get(coded - VOLTS) + "V" : unit,
        fields.getDouble(104 * count + 8 * i),
        fields.getDouble(112 * count + 8 * i),
        digital.get(fields, 120 * count + 8 * i),
        digital.get(fields, 128 * count + 8 * i),
        old
            ? text(fields, 136 * count + 80 * i, 80)
            : String.format(
                Locale.ROOT,
                "LP:%f HP:%f",
                fields.getFloat(204 * count + 4 * i),
                fields.getFloat(208 * count + 4 * i)),
        type,
        samples,
        offset);
  }

  /** The header ends with entries of a tag, three bytes of length and a value. */
  private static List<String> eventNames(ByteBuffer entries) {
    while (entries.remaining() >= 4) {
      int word = entries.getInt();
      int length = word >>> 8;
      if ((word & 0xff) == 0 || length > entries.remaining()) {
        break;
      }
      byte[] value = new byte[length];
      entries.get(value);
      if ((word & 0xff) == 1) {
        return Arrays.stream(Text.decode(value).split("\0", 257))
            .limit(256)
            .map(String::strip)
            .toList();
      }
    }
    return List.of();
  }

  private static String text(ByteBuffer bytes, int at, int width) {
    int end = at;
    while (end < at + width && bytes.get(end) != 0) {
      end++;
    }
    return Text.decode(Arrays.copyOfRange(bytes.array(), at, end)).strip();
  }
}
