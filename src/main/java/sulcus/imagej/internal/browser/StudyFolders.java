package sulcus.imagej.internal.browser;

import ij.IJ;
import ij.Prefs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.command.internal.browse.Call;
import sulcus.core.InputException;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;

/** The open study, the recent ones, and the places of results that were given no output. */
public final class StudyFolders {
  private static final int MOST_RECENT = 10;
  private static final String KEY = "sulcus.study.";
  private static final Set<Path> PROMISED = new HashSet<>();
  private static @Nullable Path open;

  private StudyFolders() {}

  /** Those that are still there, latest first. */
  static synchronized List<Path> recent() {
    return remembered().map(File::new).filter(File::isDirectory).map(File::toPath).toList();
  }

  private static Stream<String> remembered() {
    return IntStream.range(0, MOST_RECENT)
        .mapToObj(i -> Prefs.get(KEY + i, ""))
        .filter(path -> !path.isEmpty());
  }

  static synchronized Optional<Path> current() {
    return Optional.ofNullable(open);
  }

  static synchronized void open(Path folder) {
    open = folder;
    List<String> paths =
        Stream.concat(Stream.of(folder.toString()), remembered())
            .distinct()
            .limit(MOST_RECENT)
            .toList();
    IntStream.range(0, paths.size()).forEach(i -> Prefs.set(KEY + i, paths.get(i)));
    // ImageJ saves them only when it quits in good order.
    if (IJ.getInstance() != null) {
      Prefs.savePreferences();
    }
  }

  static synchronized void close() {
    open = null;
  }

  /** The open study if it takes new results, or else today's folder under the user's home. */
  static Path keeping() {
    return current()
        .filter(StudyFolders::takesResults)
        .orElseGet(
            () ->
                Path.of(
                    System.getProperty("user.home"),
                    "Sulcus",
                    LocalDate.now(ZoneId.systemDefault()).toString()));
  }

  /** The study to open for a result. A home folder or a whole disk is none. */
  static Path around(Path result) {
    Path folder = result.resolveSibling("");
    return folder.getNameCount() == 0
            || folder.equals(Staging.resolved(Path.of(System.getProperty("user.home"))))
        ? result
        : folder;
  }

  /** What lies inside a result would keep that from being replaced. */
  private static boolean takesResults(Path folder) {
    return Files.isWritable(folder)
        && Stream.iterate(folder, Objects::nonNull, Path::getParent).noneMatch(Manifest::existsIn);
  }

  /**
   * A lasting place for a new result: beside the first of its inputs that is a result of the study.
   */
  public static synchronized Path newPlace(String commandId, List<Path> inputs) {
    Path study = keeping();
    Path folder =
        inputs.stream()
            .filter(Manifest::existsIn)
            .map(input -> Staging.resolved(input).resolveSibling(""))
            .filter(place -> place.startsWith(study) && takesResults(place))
            .findFirst()
            .orElse(study);
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw InputException.io("write in", folder, e);
    }
    Path place = Call.freePlace(Staging.resolved(folder), commandId, "", PROMISED::contains);
    PROMISED.add(place);
    return place;
  }

  /** Frees the name of a result that is written by now, or never will be. */
  public static synchronized void release(Path place) {
    PROMISED.remove(place);
  }
}
