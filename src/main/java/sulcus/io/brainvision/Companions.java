package sulcus.io.brainvision;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Reading;

/** Finds a recording's files in its folder, also after they were renamed. */
final class Companions {
  static final String OPTION = "companions";
  private final Sections header;
  private final Path given;
  private final Reading reading;
  private final List<Path> folder;

  private Companions(Sections header, Path given, Reading reading, List<Path> folder) {
    this.header = header;
    this.given = given;
    this.reading = reading;
    this.folder = folder;
  }

  /** Starts from any of the three files. */
  static Companions of(Path given, Reading reading) throws IOException {
    List<Path> folder;
    try (Stream<Path> files = Files.list(given.toAbsolutePath().resolveSibling("."))) {
      folder = files.map(file -> given.resolveSibling(file.getFileName())).sorted().toList();
    }
    Optional<Path> sibling =
        isHeader(given)
            ? Optional.of(given)
            : find(folder, stem(given) + (ends(given, ".amrk") ? ".ahdr" : ".vhdr"))
                .or(() -> find(folder, stem(given) + ".ahdr"));
    if (sibling.isPresent()) {
      return new Companions(Sections.read(sibling.get()), given, reading, folder);
    }
    List<Sections> naming = new ArrayList<>();
    for (Path file : folder) {
      if (isHeader(file) && Files.isRegularFile(file) && Files.size(file) > 0) {
        Sections header = Sections.read(file);
        if (named(header, isMarkers(given) ? "MarkerFile" : "DataFile")
            .equalsIgnoreCase(name(given))) {
          naming.add(header);
        }
      }
    }
    if (naming.size() != 1) {
      throw InputException.in(
          given,
          "a BrainVision recording is read through its header, but "
              + stem(given)
              + ".vhdr is not beside it. Put it there, or name the .vhdr file.");
    }
    return new Companions(naming.get(0), given, reading, folder);
  }

  Sections header() {
    return header;
  }

  Path data() throws IOException {
    if (ends(given, ".eeg")) {
      return given;
    }
    return locate("DataFile", ".eeg")
        .orElseThrow(
            () ->
                InputException.in(
                    header.path(),
                    "its samples are missing (DataFile="
                        + named(header, "DataFile")
                        + "). Put that file, or "
                        + stem(header.path())
                        + ".eeg, in the same folder."));
  }

  Optional<Path> markers() throws IOException {
    if (isMarkers(given)) {
      return Optional.of(given);
    }
    Optional<Path> found = locate("MarkerFile", isVAmp(header) ? ".amrk" : ".vmrk");
    if (found.isEmpty() && !named(header, "MarkerFile").isEmpty()) {
      reading
          .monitor()
          .warn(
              header.path()
                  + ": its marker file "
                  + named(header, "MarkerFile")
                  + " is missing, so it has no events. Put that file in the same folder.");
    }
    return found;
  }

  private Optional<Path> locate(String key, String usualEnding) throws IOException {
    String name = named(header, key);
    String stem = stem(header.path());
    Optional<Path> stated = find(folder, name);
    Optional<Path> sibling =
        find(folder, stem + name.substring(stem(name).length()))
            .or(() -> find(folder, stem + usualEnding));
    if (sibling.isEmpty() || sibling.equals(stated)) {
      return stated;
    }
    if (stated.isPresent()) {
      // The old name may by now belong to another person's recording.
      Optional<String> choice = reading.choice(OPTION, "siblings", "header");
      if (choice.isEmpty() && Files.mismatch(stated.get(), sibling.get()) >= 0) {
        throw InputException.in(
            header.path(),
            "it says "
                + key
                + "="
                + name
                + ", but a different "
                + name(sibling.get())
                + " lies beside it too. Add ‘reading option’ companions=siblings if the files were"
                + " renamed, or ‘reading option’ companions=header to follow the header.");
      }
      if (choice.orElse("").equals("header")) {
        return stated;
      }
    }
    reading
        .monitor()
        .warn(
            header.path()
                + " says "
                + key
                + "="
                + name
                + ", but seems to have been renamed. "
                + name(sibling.get())
                + " was read instead.");
    return sibling;
  }

  /** The name without any folder; {@code $b} stands for the header's own name. */
  private static String named(Sections header, String key) {
    return header
        .text(Sections.COMMON, key)
        .replaceFirst(".*[/\\\\]", "")
        .replace("$b", stem(header.path()));
  }

  /** Windows, where the files are made, ignores case. */
  private static Optional<Path> find(List<Path> folder, String name) {
    return folder.stream()
        .filter(file -> name(file).equalsIgnoreCase(name) && Files.isRegularFile(file))
        .min(Comparator.comparing(file -> !name(file).equals(name)));
  }

  /** V-Amp's files have endings of their own. */
  static boolean isVAmp(Sections header) {
    return ends(header.path(), ".ahdr");
  }

  private static boolean isHeader(Path file) {
    return ends(file, ".vhdr") || ends(file, ".ahdr");
  }

  private static boolean isMarkers(Path file) {
    return ends(file, ".vmrk") || ends(file, ".amrk");
  }

  private static boolean ends(Path file, String ending) {
    return Text.lower(name(file)).endsWith(ending);
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  static String stem(Path file) {
    return stem(name(file));
  }

  private static String stem(String name) {
    return name.replaceFirst("\\.[^.]*$", "");
  }
}
