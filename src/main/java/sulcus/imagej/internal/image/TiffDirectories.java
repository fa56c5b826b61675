package sulcus.imagej.internal.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.Set;
import sulcus.core.InputException;
import sulcus.io.BinaryFile;

/**
 * Checks a TIFF file's chain of directories, whose offsets and counts ImageJ follows without a
 * look.
 */
public final class TiffDirectories {
  private static final int VERSION = 42;
  private static final int ENTRY_BYTES = 12;

  private TiffDirectories() {}

  public static void check(BinaryFile file) {
    ByteBuffer start = file.read(0, 8);
    ByteOrder order = start.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    if (start.order(order).getShort(2) != VERSION) {
      throw InputException.in(
          file.path(),
          "it does not start as a plain TIFF file does. Open it in ImageJ, and give the image's"
              + " title.");
    }
    Set<Long> seen = new HashSet<>();
    for (long at = Integer.toUnsignedLong(start.getInt(4)); at != 0; ) {
      if (!seen.add(at)) {
        throw InputException.in(
            file.path(), "its pages run in a circle. It is damaged; save it again.");
      }
      int bytes = ENTRY_BYTES * file.read(at, 2).order(order).getChar();
      ByteBuffer entries = file.read(at + 2, bytes + 4).order(order);
      for (int entry = 0; entry < bytes; entry += ENTRY_BYTES) {
        // Each of an entry's values takes a byte at least.
        file.require(0, Integer.toUnsignedLong(entries.getInt(entry + 4)));
      }
      at = Integer.toUnsignedLong(entries.getInt(bytes));
    }
  }
}
