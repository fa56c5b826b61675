package sulcus.command;

import java.nio.file.Path;
import org.scijava.plugin.Parameter;

/** A command that writes a result. */
public abstract class WritingCommand extends SulcusCommand {
  @Parameter(
      label = "Output",
      description =
          "Where to write the result. In ImageJ it may be left empty; the result is then kept until"
              + " ImageJ quits.",
      style = Style.OUTPUT,
      required = false,
      persist = false)
  String output = "";

  @Parameter(
      label = "Overwrite",
      description = "Replace an earlier result at that place.",
      required = false,
      persist = false)
  boolean overwrite;

  @Parameter(
      label = "Threads",
      description =
          "The most threads to work on. 0 for all cores, or in ImageJ for as many as Edit > Options"
              + " > Memory & Threads allows.",
      min = "0",
      required = false,
      persist = false)
  int threads;

  @Override
  final int threads() {
    return threads;
  }

  /** Claims the output, before any long work, and gives the folder to write in. */
  protected final Path folder(Job job, String kind) {
    return job.beginFolder(job.outputPath(output), kind, overwrite);
  }

  /** The same for an output that is one file. */
  protected final Path file(Job job) {
    return job.beginFile(job.outputPath(output), overwrite);
  }
}
