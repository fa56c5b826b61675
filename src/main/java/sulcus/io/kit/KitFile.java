package sulcus.io.kit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.Formats;

/**
 * A file of the MEG160 program: a directory of sections, each an array of little-endian records.
 */
final class KitFile {
  /** The sections that are read, with their places in the directory. */
  enum Section {
    SYSTEM(1),
    CHANNELS(4),
    SENSITIVITY(5),
    AMPLIFIER(7),
    ACQUISITION(8),
    SAMPLES(9),
    COREGISTRATION(12),
    DIGITISED(26);
    private final int index;

    Section(int index) {
      this.index = index;
    }
  }

  /** An entry is four integers: offset, record size, room for records, and records. */
  private static final int ENTRY_BYTES = 16;

  private final BinaryFile file;
  private final ByteBuffer directory;

  KitFile(Path path) throws IOException {
    Formats.requireContent(path);
    file = BinaryFile.of(path);
    ByteBuffer own = file.readLittleEndian(0, ENTRY_BYTES);
    int entries = own.getInt(12);
    if (own.getInt(4) != ENTRY_BYTES || entries <= Section.SAMPLES.index || entries > 1024) {
      throw InputException.in(
          path, "it does not start as a KIT/Yokogawa file does. Check what program wrote it.");
    }
    directory = file.readLittleEndian(0, entries * ENTRY_BYTES);
  }

  BinaryFile bytes() {
    return file;
  }

  Path path() {
    return file.path();
  }

  long offset(Section section) {
    return Integer.toUnsignedLong(directory.getInt(section.index * ENTRY_BYTES));
  }

  int count(Section section) {
    return section.index * ENTRY_BYTES < directory.limit()
        ? directory.getInt(section.index * ENTRY_BYTES + 12)
        : 0;
  }

  ByteBuffer record(Section section, int index) {
    int size = directory.getInt(section.index * ENTRY_BYTES + 4);
    if (size <= 0 || index >= count(section)) {
      throw InputException.in(
          path(), "its " + Text.id(section) + " section is incomplete. Export it again.");
    }
    return file.readLittleEndian(offset(section) + (long) index * size, size);
  }

  /** Text that ends at a zero byte. */
  static String name(ByteBuffer record, int offset, int length) {
    byte[] bytes = new byte[length];
    record.get(offset, bytes);
    return Text.decode(bytes).replaceFirst("(?s)\\x00.*", "").strip();
  }

  /** Three doubles in metres, as mm. */
  static Vec3 point(ByteBuffer record, int offset) {
    return new Vec3(
            record.getDouble(offset), record.getDouble(offset + 8), record.getDouble(offset + 16))
        .times(1000);
  }
}
