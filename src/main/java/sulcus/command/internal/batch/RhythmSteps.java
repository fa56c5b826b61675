package sulcus.command.internal.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import sulcus.analysis.Selection;

/**
 * The steps of a participant that measure rhythms and links, at the sensors or through an
 * estimate's filter.
 */
final class RhythmSteps {
  static final List<String> IDS = List.of("spectrum", "time-frequency", "connectivity");

  private RhythmSteps() {}

  /** What a step adds to its condition, in the names of folders and groups. */
  static String suffix(String command) {
    return IDS.contains(command) ? "_" + command.replace("-", "") : "";
  }

  /**
   * The options of one.
   *
   * @param estimate none for the sensors
   * @param versus what the estimate's condition was set against, if anything
   */
  static List<Object> pairs(
      Path trials, String condition, Optional<Path> estimate, Optional<String> versus) {
    return List.of(
        "data",
        trials,
        "condition",
        condition,
        "estimate",
        estimate.map(Path::toString).orElse(""),
        "versus",
        versus.filter(name -> !name.equalsIgnoreCase(Selection.BASELINE)).orElse(""));
  }
}
