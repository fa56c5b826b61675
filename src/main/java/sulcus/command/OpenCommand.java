package sulcus.command;

import java.util.Optional;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.files.Summary;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.options.MapForm;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.signal.Band;

/** Opens a file in ImageJ. */
@Plugin(
    type = SulcusCommand.class,
    name = "open",
    label = "Open Brain Data...",
    priority = 990,
    headless = true,
    visible = false,
    description =
        "Opens a file or a result in ImageJ's windows. In the shell it reads the file and describes"
            + " it.")
public final class OpenCommand extends SulcusCommand {
  /** The choices of the option {@code as}. */
  enum Shown {
    AUTO,
    VIEWER,
    STACK,
    HYPERSTACK;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(label = "Input", description = "A file or a result folder.", persist = false)
  private Input input = Input.NONE;

  @Parameter(
      label = "Show a map as",
      description =
          "For an estimate or a prior: viewer is the cortex that can be turned; stack is a 32-bit"
              + " stack of standard views; hyperstack lies on the MRI's grid; auto opens the stack"
              + " and the viewer.",
      required = false,
      persist = false)
  private Shown as = Shown.AUTO;

  @Parameter(
      label = "Band (Hz)",
      description = MapForm.BAND_HELP,
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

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
    Optional<Band> asked = band.band();
    Contents stored = job.read(input.text(), Object.class);
    Contents contents =
        as == Shown.AUTO && asked.isEmpty()
            ? stored
            : EstimateChoice.withMap(job.path(input.text()), stored, asked);
    boolean map = contents.first(SourceEstimate.class).isPresent();
    if (as != Shown.AUTO
        && contents
            .first(Manifest.class)
            .filter(manifest -> map || (ResultScene.canShow(manifest) && as == Shown.VIEWER))
            .isEmpty()) {
      throw InputException.in(
          job.path(input.text()),
          "it is not an estimate or a prior, which --as " + as + " needs. Leave that option out.");
    }
    summary = Summary.of(job.path(input.text()), contents);
    job.host().print(summary);
    if (job.host().canShow() && as == Shown.AUTO) {
      job.host().show(job.path(input.text()), read, contents);
    } else if (job.host().canShow()) {
      job.host().showMap(job.path(input.text()), contents, Host.Form.valueOf(as.name()));
    }
  }
}
