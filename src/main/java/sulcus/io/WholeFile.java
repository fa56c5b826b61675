package sulcus.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import sulcus.core.Limit;
import sulcus.core.Memory;
import sulcus.core.Text;

/** Files that are read into memory at once, after a look at their size. */
public final class WholeFile {
  /** A parser holds the bytes, a copy as it works, and what it makes of them. */
  private static final double COPIES = 3;

  private WholeFile() {}

  /** The size, if a file of so many bytes can be parsed. */
  public static int requireRoom(long size) {
    Limit.WHOLE_BYTES.require(size);
    Memory.require(COPIES * (double) size, "Reading it", "");
    return (int) size;
  }

  public static byte[] bytes(Path file) throws IOException {
    requireRoom(Files.size(file));
    return Files.readAllBytes(file);
  }

  /** A short text such as JSON, without a byte-order mark. */
  public static String text(Path file) throws IOException {
    Limit.TEXT_BYTES.require(Files.size(file));
    String text = Text.decode(bytes(file));
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }
}
