package sulcus.command;

import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import sulcus.core.Text;
import sulcus.io.result.Manifest;

/** A command that writes a result. */
public abstract class WritingCommand extends SulcusCommand {
  @Parameter(
      label = "Output",
      description =
          "Where to write the result. In ImageJ it may be left empty: a dialog's result then goes"
              + " into the open study, and a macro's lasts until ImageJ quits.",
      style = Style.OUTPUT,
      required = false,
      persist = false)
  @Nullable File output;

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

  @Parameter(
      type = ItemIO.OUTPUT,
      label = "Result",
      description = "The folder or file that was written.")
  @Nullable File result;

  @Parameter(
      type = ItemIO.OUTPUT,
      label = "Figures",
      description = "The figures that were found, as in sulcus.json.")
  Map<String, Object> figures = Map.of();

  @Override
  void publish(Path written) {
    result = written.toFile();
    figures = Manifest.existsIn(written) ? Manifest.read(written).figures() : Map.of();
  }

  /** The output's name in lower case, for its ending; empty if none is given. */
  final String outputName() {
    return output == null ? "" : Text.lower(output.getPath().strip());
  }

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
