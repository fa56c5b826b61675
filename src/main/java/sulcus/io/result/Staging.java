package sulcus.io.result;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;

/**
 * Makes an output appear whole or not at all: it is written in a hidden folder beside its place,
 * and renamed when it is complete. Closing removes whatever was not committed.
 */
public final class Staging implements AutoCloseable {
  private static final String PREFIX = ".sulcus-partial-";

  private static final String CLAIM = ".lock";
  private static final String EARLIER = "earlier-";
  private static final int MOST_TRIES = 30;

  /** What file managers leave behind. */
  private static final Set<String> LITTER = Set.of(".DS_Store", "Thumbs.db", "desktop.ini");

  private final Path target;
  private final boolean isFolder;
  private final boolean overwrite;
  private final Path hidden;
  private final FolderLock claim;
  private final Deque<Path> madeParents = new ArrayDeque<>();

  private Staging(Path target, boolean isFolder, boolean overwrite) {
    this.target = target;
    this.isFolder = isFolder;
    this.overwrite = overwrite;
    String prefix =
        PREFIX + Integer.toHexString(String.valueOf(target.getFileName()).hashCode()) + "-";
    recover(prefix);
    check(target, isFolder, overwrite);
    for (Path parent = target.getParent();
        parent != null && !Files.exists(parent);
        parent = parent.getParent()) {
      madeParents.add(parent);
    }
    hidden = target.resolveSibling(prefix + UUID.randomUUID().toString().substring(0, 8));
    try {
      Files.createDirectories(target.resolveSibling(""));
      // The claim comes first, so that a hidden folder whose claim is free has been abandoned.
      claim = FolderLock.claim(claimOf(hidden)).orElseThrow();
    } catch (IOException e) {
      throw InputException.io("write ‘output’", target, e);
    }
    try {
      Files.createDirectories(isFolder ? path() : hidden);
    } catch (IOException e) {
      close();
      throw InputException.io("write ‘output’", target, e);
    }
  }

  private static Path claimOf(Path hidden) {
    return hidden.resolveSibling(hidden.getFileName() + CLAIM);
  }

  /**
   * Removes what killed runs left of this output, and puts back an earlier result that one had just
   * moved aside.
   */
  private void recover(String prefix) {
    File[] left =
        target
            .resolveSibling("")
            .toFile()
            .listFiles(file -> file.getName().startsWith(prefix) && file.isDirectory());
    for (File folder : left == null ? new File[0] : left) {
      removeIfAbandoned(folder.toPath());
    }
  }

  /**
   * Gives whether it did; a folder that is another user's, or that cannot be told from a live one,
   * stays.
   */
  private boolean removeIfAbandoned(Path folder) {
    try (FolderLock free = FolderLock.claim(claimOf(folder)).orElse(null)) {
      if (free == null || !free.isCertain()) {
        return false;
      }
      Path earlier = folder.resolve(EARLIER + target.getFileName());
      if (Manifest.existsIn(earlier)
          && Files.exists(folder.resolve(target.getFileName()))
          && !Files.exists(target)) {
        Files.move(earlier, target, StandardCopyOption.ATOMIC_MOVE);
      }
      delete(folder);
      Files.deleteIfExists(claimOf(folder));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  public static Staging folder(Path target, boolean overwrite) {
    return new Staging(resolved(target), true, overwrite);
  }

  /** For a file; companions that are written beside {@link #path} are committed with it. */
  public static Staging file(Path target, boolean overwrite) {
    return new Staging(resolved(target), false, overwrite);
  }

  /** The absolute path, with links followed as far as it exists. */
  public static Path resolved(Path path) {
    Path absolute = path.toAbsolutePath().normalize();
    try {
      return Files.exists(absolute) || absolute.getParent() == null
          ? absolute.toRealPath()
          : resolved(absolute.getParent()).resolve(absolute.getFileName());
    } catch (IOException e) {
      throw InputException.io("reach", path, e);
    }
  }

  /** Where a path will be once the outputs that hold it are committed. */
  public static Path finalPath(Path path) {
    Path absolute = path.toAbsolutePath().normalize();
    Path result = Objects.requireNonNull(absolute.getRoot());
    for (Path name : absolute) {
      result = name.toString().startsWith(PREFIX) ? result : result.resolve(name);
    }
    return result;
  }

  /** Throws unless the output may be written. An empty folder counts as free. */
  private static void check(Path target, boolean isFolder, boolean overwrite) {
    if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (Files.isDirectory(target) != isFolder) {
      throw InputException.in(
          target,
          "‘output’ must be a "
              + (isFolder ? "folder, but this is a file" : "file, but this is a folder")
              + ". Choose another name.");
    }
    if (isFolder && contents(target).isEmpty()) {
      return;
    }
    if (isFolder && !Manifest.existsIn(target)) {
      throw InputException.in(
          target,
          "this folder exists, and Sulcus did not write it, so it is never replaced. Choose another"
              + " ‘output’.");
    }
    if (!overwrite) {
      throw InputException.in(
          target, "it exists already. Choose another ‘output’, or add ‘overwrite’ to replace it.");
    }
    if (isFolder) {
      List<String> own = Manifest.read(target).files();
      List<String> foreign =
          contents(target).stream()
              .filter(name -> !name.equals(Manifest.FILE) && !own.contains(name))
              .toList();
      if (!foreign.isEmpty()) {
        throw InputException.in(
            target,
            "replacing it would delete "
                + Text.list(foreign)
                + ", which was added later. Move that away, or choose another ‘output’.");
      }
    }
  }

  /** The files below a folder, by their relative paths with forward slashes. */
  public static List<String> contents(Path folder) {
    try (Stream<Path> walk = Files.walk(folder)) {
      return walk.filter(
              path ->
                  !Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
                      && !LITTER.contains(path.getFileName().toString()))
          .map(path -> folder.relativize(path).toString().replace(File.separatorChar, '/'))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw InputException.io("read", folder, e);
    }
  }

  public Path target() {
    return target;
  }

  /** Where to write. It has the output's own name, which some formats store. */
  public Path path() {
    return hidden.resolve(target.getFileName());
  }

  /** Puts the output in its place; an earlier one survives if that fails. */
  public void commit() {
    List<Path> written =
        isFolder
            ? List.of(path())
            : contents(hidden).stream()
                .map(hidden::resolve)
                .sorted(Comparator.comparing(path()::equals))
                .toList();
    written.forEach(path -> check(target.resolveSibling(path.getFileName()), isFolder, overwrite));
    for (Path path : written) {
      Path place = target.resolveSibling(path.getFileName());
      Path earlier = hidden.resolve(EARLIER + path.getFileName());
      try {
        // Without overwriting, only an empty folder gives way, and another run's new result makes
        // the move fail.
        if (isFolder && Files.exists(place) && (overwrite || contents(place).isEmpty())) {
          move(place, earlier);
        }
        try {
          move(path, place);
        } catch (IOException e) {
          if (Files.exists(earlier)) {
            move(earlier, place);
          }
          throw e;
        }
      } catch (IOException e) {
        throw mayBeInUse(e)
            ? new InputException(
                "Cannot replace ‘output’ "
                    + place
                    + ": another program has it open, or it is read-only. Close it there, or choose"
                    + " another name.",
                e)
            : InputException.io("write ‘output’", place, e);
      }
    }
    madeParents.clear();
  }

  /**
   * Windows renames nothing in which a file is open, and a virus scanner opens each new one for a
   * moment.
   */
  private static void move(Path from, Path to) throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        return;
      } catch (IOException e) {
        if (tries == MOST_TRIES || !mayBeInUse(e)) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
    }
  }

  /** A sharing violation has no exception of its own. */
  private static boolean mayBeInUse(IOException e) {
    return File.separatorChar == '\\'
        && (e instanceof AccessDeniedException || e.getClass() == FileSystemException.class);
  }

  @Override
  public void close() {
    delete(hidden);
    claim.close();
    claimOf(hidden).toFile().delete();
    // Only an empty folder is deleted, so one that another run uses by now stays.
    madeParents.forEach(parent -> parent.toFile().delete());
  }

  /** Removes a folder with all that is in it, as far as that is possible. */
  public static void delete(Path folder) {
    File[] children = Files.isSymbolicLink(folder) ? null : folder.toFile().listFiles();
    Arrays.stream(children == null ? new File[0] : children)
        .forEach(child -> delete(child.toPath()));
    folder.toFile().delete();
  }
}
