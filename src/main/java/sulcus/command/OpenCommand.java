package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.io.Contents;

/** Opens a file in ImageJ. */
@Plugin(
    type = SulcusCommand.class,
    name = "open",
    label = "Open Brain Data...",
    priority = 990,
    headless = true,
    description =
        "Opens a file or a result in ImageJ's windows. In the shell it reads the file and describes"
            + " it.")
public final class OpenCommand extends SulcusCommand {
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
    Contents contents = job.read(input, Object.class);
    job.host().print(Summary.of(job.path(input), contents));
    if (job.host().canShow()) {
      job.host().show(job.path(input), read, contents);
    }
  }
}
