package sulcus.command;

import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.files.Summary;

/** Says what a file holds. */
@Plugin(
    type = SulcusCommand.class,
    name = "describe",
    label = "Describe Brain Data...",
    priority = 980,
    headless = true,
    visible = false,
    description =
        "Says what a file or a result holds: channels, events, times, positions, volumes and"
            + " surfaces.")
public final class DescribeCommand extends SulcusCommand {
  @Parameter(label = "Input", description = "A file or a result folder.", persist = false)
  private Input input = Input.NONE;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Parameter(
      type = ItemIO.OUTPUT,
      label = "Summary",
      description = "What the input holds, in words.")
  private String summary = "";

  @Override
  protected void execute(Job job) {
    summary = Summary.of(job.path(input.text()), job.read(input.text(), Object.class));
    job.host().print(summary);
  }
}
