package sulcus.core;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A temporary file for data too large for the heap. It goes when it is no longer reachable. */
public final class ScratchFile {
  private static final Cleaner CLEANER = Cleaner.create();
  private final Path path;
  private final FileChannel channel;
  private long size;

  public ScratchFile() {
    try {
      path = Files.createTempFile("sulcus-", ".tmp");
      channel =
          FileChannel.open(
              path,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw InputException.io("write in", Path.of(System.getProperty("java.io.tmpdir")), e);
    }
    FileChannel open = channel;
    CLEANER.register(
        this,
        () -> {
          try {
            open.close();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** Adds the buffer's remaining bytes, and gives the offset at which they start. */
  public synchronized long append(ByteBuffer bytes) {
    long start = size;
    try {
      while (bytes.hasRemaining()) {
        size += channel.write(bytes, size);
      }
    } catch (IOException e) {
      throw InputException.io("write the temporary file", path, e);
    }
    return start;
  }

  public synchronized long size() {
    return size;
  }

  /** Bytes that were appended, big-endian. */
  public synchronized ByteBuffer read(long offset, int count) {
    try {
      return read(channel, offset, count);
    } catch (IOException e) {
      throw InputException.io("read the temporary file", path, e);
    }
  }

  /** Exactly {@code count} bytes of any file. */
  public static ByteBuffer read(FileChannel channel, long offset, int count) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    while (bytes.hasRemaining()) {
      // The JDK copies through a native buffer as large as the request, and keeps that buffer.
      int part = Math.min(bytes.remaining(), 1 << 20);
      int read = channel.read(bytes.slice(bytes.position(), part), offset + bytes.position());
      if (read < 0) {
        throw new EOFException();
      }
      bytes.position(bytes.position() + read);
    }
    return bytes.flip();
  }
}
