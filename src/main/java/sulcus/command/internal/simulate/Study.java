package sulcus.command.internal.simulate;

import java.nio.file.Path;
import sulcus.command.Job;

/** What one choice of the option {@code study} does, with the options that concern it. */
public interface Study {
  /** The kind of result that it writes. */
  default String kind() {
    return "evaluation";
  }

  void run(Job job, Path folder);
}
