package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Says what a file holds. */
@Plugin(
    type = SulcusCommand.class,
    name = "describe",
    label = "Describe Brain Data...",
    priority = 980,
    headless = true,
    description =
        "Says what a file or a result holds: channels, events, times, positions, volumes and"
            + " surfaces.")
public final class DescribeCommand extends SulcusCommand {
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
    job.host().print(Summary.of(job.path(input), job.read(input, Object.class)));
  }
}
