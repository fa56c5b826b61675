package sulcus.core;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder of files that take long to compute, named by a checksum of all that they depend on. It
 * only saves time: a file that is missing, damaged or cannot be written is computed again. Several
 * processes may share it.
 */
public final class Cache {
  /** Keeps nothing. */
  static final Cache NONE = new Cache(null, 0);

  private static final long USUAL_BYTES = 2L << 30;
  private static final Duration ABANDONED = Duration.ofHours(1);
  private static final Pattern OWN = Pattern.compile("[0-9a-f]{64}(\\.bin|-\\d+\\.partial)");

  /** Reads a file's content, or throws if it is damaged. */
  @FunctionalInterface
  public interface Reader<T> {
    T read(FileChannel file) throws IOException;
  }

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Writer {
    void write(FileChannel file) throws IOException;
  }

  private final @Nullable Path folder;
  private final long mostBytes;

  private Cache(@Nullable Path folder, long mostBytes) {
    this.folder = folder;
    this.mostBytes = mostBytes;
  }

  /** Beyond {@code mostBytes}, the files that were used longest ago are deleted. */
  public static Cache in(Path folder, long mostBytes) {
    return new Cache(folder, mostBytes);
  }

  /**
   * The folder that {@code -Dsulcus.cache} or {@code SULCUS_CACHE} names, or else the system's for
   * the user.
   */
  public static Cache ofUser() {
    String given =
        System.getProperty("sulcus.cache", System.getenv().getOrDefault("SULCUS_CACHE", ""));
    if (given.equalsIgnoreCase("off")) {
      return NONE;
    }
    try {
      return in(given.isBlank() ? systemFolder().resolve("sulcus") : Path.of(given), USUAL_BYTES);
    } catch (InvalidPathException e) {
      return NONE;
    }
  }

  private static Path systemFolder() {
    Path home = Path.of(System.getProperty("user.home"));
    return Stream.of("XDG_CACHE_HOME", "LOCALAPPDATA")
        .map(name -> Path.of(System.getenv().getOrDefault(name, "")))
        .filter(Path::isAbsolute)
        .findFirst()
        .orElse(
            home.resolve(
                System.getProperty("os.name").startsWith("Mac") ? "Library/Caches" : ".cache"));
  }

  /** A name for what some classes compute from some numbers. It changes with their code. */
  public static String key(List<Class<?>> code, List<double[]> inputs) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Class<?> type : code.stream().flatMap(c -> Arrays.stream(c.getNestMembers())).toList()) {
        try (InputStream in =
            type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
          digest.update(Objects.requireNonNull(in).readAllBytes());
        }
      }
      for (double[] numbers : inputs) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (numbers.length + 1));
        bytes.asDoubleBuffer().put(numbers.length).put(numbers);
        digest.update(bytes);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** What was kept under a key, if it is whole. */
  public <T> Optional<T> read(String key, Reader<T> reader) {
    if (folder == null) {
      return Optional.empty();
    }
    Path file = folder.resolve(key + ".bin");
    try (FileChannel channel = FileChannel.open(file)) {
      T value = reader.read(channel);
      file.toFile().setLastModified(System.currentTimeMillis());
      return Optional.of(value);
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  /** Keeps a file of about so many bytes, if the disk has ample room. Gives whether it did. */
  public boolean write(String key, long bytes, Writer writer) {
    if (folder == null || bytes > mostBytes) {
      return false;
    }
    try {
      Files.createDirectories(folder);
      makeRoom(folder, bytes);
      // The result that is being computed may go to the same disk, and matters more.
      if (folder.toFile().getUsableSpace() < 10 * bytes) {
        return false;
      }
      Path partial = Files.createTempFile(folder, key + "-", ".partial");
      try {
        try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
          writer.write(channel);
        }
        Files.move(partial, folder.resolve(key + ".bin"), StandardCopyOption.ATOMIC_MOVE);
        return true;
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      return false;
    }
  }

  private void makeRoom(Path place, long bytes) throws IOException {
    record Entry(File file, long usedAt) {}
    List<Entry> newestFirst;
    try (Stream<Path> files = Files.list(place)) {
      newestFirst =
          files
              .map(Path::toFile)
              .filter(file -> OWN.matcher(file.getName()).matches())
              .map(file -> new Entry(file, file.lastModified()))
              .sorted(Comparator.comparingLong(Entry::usedAt).reversed())
              .toList();
    }
    long held = bytes;
    for (Entry entry : newestFirst) {
      held += entry.file.length();
      if (entry.file.getName().endsWith(".bin")
          ? held > mostBytes
          : System.currentTimeMillis() - entry.usedAt > ABANDONED.toMillis()) {
        entry.file.delete();
      }
    }
  }
}
