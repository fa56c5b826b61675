package sulcus.command.internal.demo;

import java.nio.file.Path;

/** A part of the demo, which needs no other. */
public interface DemoPart {
  /** Its name in the option {@code part}. */
  String id();

  default Path folderIn(Path demo) {
    return demo.resolve(id());
  }

  /** Runs its commands, with their outputs in a folder that exists. */
  void run(Steps steps, Path folder);
}
