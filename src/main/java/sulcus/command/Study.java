package sulcus.command;

import java.nio.file.Path;

/** What one choice of the option {@code study} does, with the options that concern it. */
interface Study {
  /** The kind of result that it writes. */
  default String kind() {
    return "evaluation";
  }

  void run(Job job, Path folder);
}
