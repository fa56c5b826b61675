package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;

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
      label = "Show a map as",
      description =
          "For an estimate or a prior: viewer is the cortex that can be turned; stack is a 32-bit"
              + " stack of standard views; hyperstack lies on the MRI's grid; auto opens the stack"
              + " and the viewer.",
      choices = {"auto", "viewer", "stack", "hyperstack"},
      required = false,
      persist = false)
  private String as = "auto";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Contents contents = job.read(input, Object.class);
    boolean map = contents.first(SourceEstimate.class).isPresent();
    if (!as.equals("auto")
        && contents
            .first(Manifest.class)
            .filter(ResultScene::canShow)
            .filter(manifest -> map || as.equals("viewer"))
            .isEmpty()) {
      throw InputException.in(
          job.path(input),
          "it is not an estimate or a prior, which --as " + as + " needs. Leave that option out.");
    }
    job.host().print(Summary.of(job.path(input), contents));
    if (job.host().canShow() && as.equals("auto")) {
      job.host().show(job.path(input), read, contents);
    } else if (job.host().canShow()) {
      job.host().showMap(job.path(input), contents, Values.choice(Host.Form.class, as));
    }
  }
}
