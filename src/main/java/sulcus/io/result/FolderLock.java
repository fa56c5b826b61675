package sulcus.io.result;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Monitor;

/**
 * A claim on a file that ends with its process, however that ends. Where the file system has no
 * locks, only this process is kept out.
 */
public final class FolderLock implements AutoCloseable {
  private static final String FILE = ".sulcus-lock";

  /**
   * Closing any channel to a file frees the process's locks on it, so one that is held here is not
   * opened again.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;
  private final boolean certain;

  private FolderLock(Path file, FileChannel channel, boolean certain) {
    this.file = file;
    this.channel = channel;
    this.certain = certain;
  }

  /** Empty if another run holds it. */
  static Optional<FolderLock> claim(Path file) throws IOException {
    if (!HELD.add(file)) {
      return Optional.empty();
    }
    FileChannel channel;
    try {
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      HELD.remove(file);
      throw e;
    }
    FolderLock lock = new FolderLock(file, channel, true);
    try {
      if (channel.tryLock() != null) {
        return Optional.of(lock);
      }
    } catch (IOException unsupported) {
      return Optional.of(new FolderLock(file, channel, false));
    }
    lock.close();
    return Optional.empty();
  }

  /** Whether the file system vouches that nobody else holds it. */
  boolean isCertain() {
    return certain;
  }

  /** Works in a folder, which is made if need be, once no other run does. */
  public static void holding(Path folder, Monitor monitor, Runnable work) {
    try {
      Path file = Files.createDirectories(folder).toRealPath().resolve(FILE);
      Optional<FolderLock> lock = claim(file);
      while (lock.isEmpty()) {
        monitor.step("Waiting for another run in " + folder, 0, 1);
        Thread.sleep(100);
        lock = claim(file);
      }
      try {
        work.run();
      } finally {
        lock.get().close();
      }
    } catch (IOException e) {
      throw InputException.io("write", folder, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException();
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw InputException.io("write", file, e);
    } finally {
      HELD.remove(file);
    }
  }
}
