package sulcus.command;

import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.scijava.plugin.Parameter;
import sulcus.analysis.Forward;
import sulcus.analysis.PriorSource;
import sulcus.analysis.Selection;
import sulcus.analysis.SensorKinds;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.imaging.MapReport;
import sulcus.command.internal.options.Help;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.io.Contents;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;

/**
 * An inverse method that works from a lead field. It has the shared options and checks, so a lab's
 * own method needs only its kernel:
 *
 * <pre>
 * protected void execute(Job job) {
 *   image(job, problem -&gt; KernelFilter.of(problem, kernel(problem), "Current", "A·m"));
 * }
 * </pre>
 */
public abstract class LeadFieldInverseCommand extends InverseCommand {

  @Parameter(
      label = "Lead field",
      description =
          "A lead-field result, or MNE-Python's -fwd.fif. It may hold more channels than the data.",
      persist = false)
  Input leadField = Input.NONE;

  @Parameter(
      label = "Channels",
      description = "Which sensors to use.",
      required = false,
      persist = false)
  SensorKinds channels = SensorKinds.ALL;

  @Parameter(
      label = "Bad channels",
      description = "Names of channels to leave out, beyond those that the data mark bad.",
      required = false,
      persist = false)
  String bad = "";

  @Parameter(label = "Rank", description = Help.RANK, required = false, persist = false)
  String rank = "auto";

  /** The lead field, and what is to be imaged on it. */
  public record Loaded(Forward field, Selection data) {}

  @Override
  protected final Selection selection(Job job) {
    return narrowed(super.selection(job), channels, bad, rank);
  }

  /** Reads the data, the noise and the lead field, and records the lead field's head. */
  protected final Loaded load(Job job) {
    Supplier<Contents> ahead = job.readAhead(leadField.text(), LeadField.class);
    Selection chosen = selection(job);
    Contents contents = ahead.get();
    Forward field = Forward.of(job.path(leadField.text()), contents);
    SensorReport.copy(contents.first(Manifest.class).orElseThrow(), job);
    return new Loaded(field, chosen);
  }

  /**
   * Does all that a linear method needs: reads and checks the inputs, has the filter made, and
   * writes the estimate with its filter, scalp map and test.
   */
  protected final void image(Job job, Function<InverseProblem, KeptFilter> method) {
    Path folder = folder(job, EstimateFiles.KIND);
    Loaded loaded = load(job);
    Forward.Problem checked = loaded.field.problem(loaded.data, job);
    report(job, folder)
        .map(checked.image(method.apply(checked.problem()), job), checked.problem(), false);
  }

  final MapReport report(Job job, Path folder) {
    return new MapReport(job, folder, job.path(leadField.text()));
  }

  static PriorSource prior(Job job, Input option) {
    return PriorSource.of(job.require("--prior", option.text(), Prior.class, "an fMRI prior"));
  }
}
