package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.report.ReportPage;

/** Writes one page about a result and the steps that led to it. */
@Plugin(
    type = SulcusCommand.class,
    name = "report",
    label = "Sulcus Report...",
    priority = 370,
    headless = true,
    visible = false,
    description =
        "Writes one page, safe to share, on a result and the steps that led to it: maps, check"
            + " pictures, warnings, options, methods and a macro. The output is an .html file, or a"
            + " folder that gets report.html.")
public final class ReportCommand extends WritingCommand {

  @Parameter(label = "Input", description = "A result folder.", persist = false)
  private Input input = Input.NONE;

  @Override
  protected void execute(Job job) {
    ReportPage.write(
        input.text(),
        job,
        outputName().matches("(?s).*\\.html?")
            ? file(job)
            : folder(job, "report").resolve(ReportPage.FILE));
  }
}
