package sulcus.io.neuroscan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.io.BinaryFile;
import sulcus.io.ChannelLabels;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Sensors;

/**
 * The header of every Neuroscan file: SETUP and an ELECTLOC for each channel, as in the vendor's
 * sethead.h. The coordinates in it place traces on the screen, not electrodes on the head.
 */
record Setup(BinaryFile file, ByteBuffer fields, List<Electrode> electrodes) {
  private static final int SETUP_BYTES = 900;
  private static final int ELECTRODE_BYTES = 75;

  /** One channel; {@code sweeps} is the number of trials in its average. */
  record Electrode(
      String label,
      boolean bad,
      int sweeps,
      int baseline,
      double sensitivity,
      double calibration) {}

  /** The table that follows a continuous file's samples. */
  record EventTable(long offset, int type, int count) {
    static final int HEADER_BYTES = 9;

    static int entryBytes(int type) {
      return type == 1 ? 8 : 19;
    }
  }

  static Setup read(Path path) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    int length = (int) Math.min(12, file.size());
    String start = text(file.read(0, length), 0, length);
    if (!Text.lower(start).startsWith("version")) {
      throw InputException.in(
          path,
          "this is not a Neuroscan file, which starts with \"Version\". Check its name, or export"
              + " it again.");
    }
    ByteBuffer fields = file.readLittleEndian(0, SETUP_BYTES);
    int channels = fields.getChar(370);
    if (channels == 0 || fields.getChar(376) == 0) {
      throw InputException.in(
          path, "its header gives no channel or no sampling rate. Export it again.");
    }
    ByteBuffer table = file.readLittleEndian(SETUP_BYTES, channels * ELECTRODE_BYTES);
    return new Setup(
        file,
        fields,
        IntStream.range(0, channels)
            .map(c -> c * ELECTRODE_BYTES)
            .mapToObj(
                at ->
                    new Electrode(
                        text(table, at, 10),
                        table.get(at + 14) != 0,
                        table.getChar(at + 15),
                        table.getShort(at + 47),
                        table.getFloat(at + 59),
                        table.getFloat(at + 71)))
            .toList());
  }

  private static String text(ByteBuffer buffer, int offset, int length) {
    byte[] bytes = new byte[length];
    buffer.get(offset, bytes);
    return new String(bytes, StandardCharsets.ISO_8859_1).split("\0", 2)[0].strip();
  }

  int channels() {
    return electrodes.size();
  }

  long dataOffset() {
    return SETUP_BYTES + (long) ELECTRODE_BYTES * channels();
  }

  int acceptedSweeps() {
    return fields.getChar(364);
  }

  int epochLength() {
    return fields.getChar(368);
  }

  boolean isSpectrum() {
    return fields.get(374) == 1;
  }

  double rateHz() {
    return fields.getChar(376);
  }

  /** In seconds; by way of text, so that -0.1 in single precision becomes -0.1. */
  double epochStart() {
    return Double.parseDouble(Float.toString(fields.getFloat(505)));
  }

  /** Often 0 or wrong. */
  long statedLength() {
    return Integer.toUnsignedLong(fields.getInt(864));
  }

  /**
   * How many bytes of one channel are stored before the next channel's; 1 or less for one sample.
   */
  int runBytes() {
    return fields.getInt(894);
  }

  /** The event table, if there is one where the header says. */
  Optional<EventTable> eventTable() {
    // Beyond 4 GB, the field PrevFile holds the upper half of the offset.
    long offset =
        Integer.toUnsignedLong(fields.getInt(886))
            + (file.size() >> 32 > 0 ? (long) fields.getInt(16) << 32 : 0);
    long room = file.size() - offset - EventTable.HEADER_BYTES;
    if (offset < dataOffset() || room < 0) {
      return Optional.empty();
    }
    ByteBuffer head = file.readLittleEndian(offset, EventTable.HEADER_BYTES);
    int type = head.get(0);
    int bytes = head.getInt(1);
    return type >= 1
            && type <= 3
            && bytes >= 0
            && bytes <= room
            && bytes % EventTable.entryBytes(type) == 0
        ? Optional.of(new EventTable(offset, type, bytes / EventTable.entryBytes(type)))
        : Optional.empty();
  }

  Sensors sensors(Monitor monitor) {
    List<String> names =
        ChannelLabels.distinct(
            electrodes.stream().map(Electrode::label).toList(), file.path(), monitor);
    return Sensors.of(
        IntStream.range(0, channels())
            .mapToObj(
                c ->
                    Channel.of(names.get(c), ChannelNames.typeOf(names.get(c)))
                        .withBad(electrodes.get(c).bad()))
            .toList());
  }
}
