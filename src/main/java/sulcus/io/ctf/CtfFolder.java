package sulcus.io.ctf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;

/**
 * The files of a data set.
 *
 * @param stem what its own files are called, which a renamed folder need not share
 */
record CtfFolder(Path path, String stem) {
  private static final String HEADER = ".res4";

  /** From the folder, or from its header or samples. */
  static CtfFolder of(Path given) throws IOException {
    String stem = String.valueOf(given.getFileName()).replaceFirst("\\.[^.]*$", "");
    if (!Files.isDirectory(given)) {
      CtfFolder folder = new CtfFolder(given.toAbsolutePath().resolveSibling(""), stem);
      if (folder.own(HEADER).isEmpty()) {
        throw InputException.in(
            given, "its header " + stem + HEADER + " is missing. Copy the whole .ds folder.");
      }
      return folder;
    }
    List<String> stems =
        named(given, HEADER).stream()
            .map(file -> String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ""))
            .toList();
    if (stems.size() != 1 && !stems.contains(stem)) {
      throw InputException.in(
          given,
          stems.isEmpty()
              ? "its .res4 header is missing. Copy the whole .ds folder."
              : "it holds several data sets: " + Text.list(stems) + ". Give each its own folder.");
    }
    return new CtfFolder(given, stems.size() == 1 ? stems.get(0) : stem);
  }

  /** A folder's files with an ending, without hidden ones. */
  static List<Path> named(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).endsWith(ending))
          .filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    }
  }

  Path header() {
    return path.resolve(stem + HEADER);
  }

  Optional<Path> file(String name) {
    return Optional.of(path.resolve(name)).filter(Files::isRegularFile);
  }

  Optional<Path> own(String ending) {
    return file(stem + ending);
  }

  /** The files of samples, in order. */
  List<Path> parts() {
    List<Path> parts =
        IntStream.iterate(0, i -> i + 1)
            .mapToObj(i -> own(i == 0 ? ".meg4" : "." + i + "_meg4"))
            .takeWhile(Optional::isPresent)
            .map(Optional::orElseThrow)
            .toList();
    if (parts.isEmpty()) {
      throw InputException.in(
          path, "its samples, " + stem + ".meg4, are missing. Copy the whole .ds folder.");
    }
    return parts;
  }
}
