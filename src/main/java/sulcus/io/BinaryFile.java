package sulcus.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.ScratchFile;

/**
 * Random access to a file's bytes. It holds no handle open, and unpacks gzip to a temporary file.
 */
public final class BinaryFile {
  /** Deflate packs no tighter than this. */
  public static final int GREATEST_COMPRESSION = 1032;

  /** Beyond this size, a file that was packed tighter than any signal or scan is refused. */
  private static final long SUSPECT_BYTES = 500_000_000;

  private static final int SUSPECT_COMPRESSION = 100;

  private final Path path;
  private final long size;
  private final @Nullable ScratchFile unpacked;

  private BinaryFile(Path path, long size, @Nullable ScratchFile unpacked) {
    this.path = path;
    this.size = size;
    this.unpacked = unpacked;
  }

  /** The bytes as they are. */
  public static BinaryFile of(Path path) throws IOException {
    return new BinaryFile(path, Files.size(path), null);
  }

  /** The bytes, unpacked if they start as gzip does. */
  public static BinaryFile unpacking(Path path, Monitor monitor) throws IOException {
    BinaryFile plain = of(path);
    if (!plain.isPacked()) {
      return plain;
    }
    ScratchFile scratch = new ScratchFile();
    try (InputStream packed = Files.newInputStream(path);
        InputStream in = new GZIPInputStream(packed, 1 << 16)) {
      for (byte[] part = in.readNBytes(1 << 20); part.length > 0; part = in.readNBytes(1 << 20)) {
        long consumed = plain.size - packed.available();
        monitor.step("Unpacking " + path.getFileName(), consumed, plain.size);
        scratch.append(ByteBuffer.wrap(part));
        Limit.UNPACKED_BYTES.require(scratch.size());
        if (scratch.size() > Math.max(SUSPECT_BYTES, SUSPECT_COMPRESSION * consumed)) {
          throw InputException.in(
              path,
              "it unpacks to over 500 MB, and to over 100 times its size. If it is not damaged,"
                  + " unpack it yourself first.");
        }
      }
    }
    return new BinaryFile(path, scratch.size(), scratch);
  }

  /** At least a file's first bytes, as far as it has them, without unpacking the rest. */
  public static BinaryFile start(Path path, int count) throws IOException {
    BinaryFile plain = of(path);
    if (!plain.isPacked()) {
      return plain;
    }
    ScratchFile scratch = new ScratchFile();
    try (InputStream packed = Files.newInputStream(path);
        InputStream in = new GZIPInputStream(packed)) {
      scratch.append(ByteBuffer.wrap(in.readNBytes(count)));
    }
    return new BinaryFile(path, scratch.size(), scratch);
  }

  boolean isPacked() {
    return size >= 2 && read(0, 2).getShort() == 0x1f8b;
  }

  public Path path() {
    return path;
  }

  public long size() {
    return size;
  }

  /**
   * Throws unless the file holds these bytes, so that no memory is taken on a header's word alone.
   */
  public void require(long offset, long count) {
    if (offset < 0 || count < 0 || count > size - offset) {
      throw InputException.in(
          path,
          "the file ends before the data that it announces. It was cut short or is damaged; copy it"
              + " again.");
    }
  }

  /** Big-endian bytes. */
  public ByteBuffer read(long offset, int count) {
    require(offset, count);
    if (unpacked != null) {
      return unpacked.read(offset, count);
    }
    try (FileChannel channel = FileChannel.open(path)) {
      return ScratchFile.read(channel, offset, count);
    } catch (IOException e) {
      throw InputException.io("read", path, e);
    }
  }

  public ByteBuffer readLittleEndian(long offset, int count) {
    return read(offset, count).order(ByteOrder.LITTLE_ENDIAN);
  }
}
