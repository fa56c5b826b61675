package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.fif.FifWriter;
import sulcus.signal.Recording;

/** Saves a file in another format. */
@Plugin(
    type = SulcusCommand.class,
    name = "convert",
    label = "Convert Brain Data...",
    priority = 970,
    headless = true,
    description =
        "Saves a recording or electrode positions in the format that the output's ending names.")
public final class ConvertCommand extends WritingCommand {
  @Parameter(
      label = "Input",
      description = "A file or a result folder.",
      style = Style.INPUT,
      persist = false)
  private String input = "";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    if (!Text.lower(output).endsWith(".fif")) {
      throw new UsageException("--output must name a .fif file.");
    }
    FifWriter.write(
        file(job), job.require("--input", input, Recording.class, "a continuous recording"), job);
  }
}
