package sulcus.io.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.io.Formats;

/** A folder that is one recording: CTF's {@code .ds}, EGI's {@code .mff}, or 4D's in BIDS. */
public final class RecordingFolder {
  private RecordingFolder() {}

  /** Whether the path is such a folder, by its name. */
  public static boolean is(Path path) {
    return name(path).matches("(?is).*(\\.ds|\\.mff|_meg)") && Files.isDirectory(path);
  }

  private static String name(Path path) {
    return String.valueOf(path.toAbsolutePath().normalize().getFileName());
  }

  /**
   * The folder that a file is a part of, or else the file. Positions, and what another program has
   * put there in its own format, stand for themselves.
   */
  public static Path whole(Path file) {
    Path folder =
        Objects.requireNonNullElse(file.getParent(), file.toAbsolutePath().resolveSibling(""));
    if (!Files.isRegularFile(file) || !name(folder).matches("(?is).*\\.(ds|mff)")) {
      return file;
    }
    boolean part =
        name(file).matches("(?is).*\\.(meg4|res4|mrk|eeg|avg|bin|xml)")
            ? !name(file).equalsIgnoreCase("coordinates.xml")
            : Formats.readerFor(file).isEmpty();
    return part ? folder : file;
  }

  /** Its files, without hidden ones and films; none if the path is no such folder. */
  public static List<Path> members(Path folder) {
    if (!is(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(Files::isRegularFile)
          .filter(file -> !name(file).matches("(?is)\\..*|.*\\.(mov|mp4|m4v|avi)"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw InputException.io("read", folder, e);
    }
  }
}
