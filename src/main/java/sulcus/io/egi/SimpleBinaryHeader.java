package sulcus.io.egi;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.NumberType;

/**
 * The header of a simple binary file, in which each instant has the channels and then a flag for
 * each event code.
 *
 * @param microvolts the size of a stored unit
 * @param length the samples in each segment, or in a continuous file
 */
record SimpleBinaryHeader(
    ByteOrder order,
    NumberType type,
    boolean segmented,
    int rateHz,
    int channels,
    double microvolts,
    List<String> categories,
    int segments,
    int length,
    List<String> codes,
    int dataOffset) {
  static SimpleBinaryHeader read(BinaryFile file) {
    file.require(0, 36);
    ByteBuffer bytes = file.read(0, (int) Math.min(file.size(), 1 << 20));
    bytes.order(bytes.get(0) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int version = bytes.getInt(0);
    if (version < 2 || version > 7) {
      throw InputException.in(
          file.path(),
          "this is not EGI's simple binary, which starts with a version from 2 to 7. Check what"
              + " program wrote it, and export it as BrainVision or EDF+.");
    }
    boolean segmented = version % 2 == 1;
    int bits = bytes.getShort(26);
    int range = bytes.getShort(28);
    bytes.position(30);
    List<String> categories = new ArrayList<>();
    for (int left = segmented ? bytes.getShort() : 0; left > 0; left--) {
      categories.add(text(bytes, bytes.get() & 0xff));
    }
    int segments = segmented ? bytes.getChar() : 1;
    int length = bytes.getInt();
    List<String> codes = new ArrayList<>();
    for (int left = Limit.CHANNELS.checked(bytes.getShort()); left > 0; left--) {
      codes.add(text(bytes, 4));
    }
    int rate = bytes.getChar(20);
    int channels = Limit.CHANNELS.checked(bytes.getShort(22));
    if (rate < 1 || channels < 1 || segments < 1 || length < 1) {
      throw InputException.in(
          file.path(), "its header announces no rate, channels or samples. Export it again.");
    }
    Limit.SAMPLES.require((long) segments * length);
    return new SimpleBinaryHeader(
        bytes.order(),
        List.of(NumberType.INT16, NumberType.FLOAT32, NumberType.FLOAT64).get(version / 2 - 1),
        segmented,
        rate,
        channels,
        bits == 0 || range == 0 ? 1 : Math.scalb((double) range, -bits),
        categories,
        segments,
        length,
        codes,
        bytes.position());
  }

  private static String text(ByteBuffer bytes, int count) {
    byte[] text = new byte[count];
    bytes.get(text);
    return Text.decode(text).replace('\0', ' ').strip();
  }

  /** Each segment starts with its category in two bytes and its time in four. */
  int preamble() {
    return segmented ? 6 : 0;
  }

  long offset(int segment) {
    return dataOffset
        + segment * (preamble() + (long) length * (channels + codes.size()) * type.bytes());
  }
}
