package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.FilterImaging;
import sulcus.analysis.Forward;
import sulcus.analysis.Imaged;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.imaging.ArtifactReport;
import sulcus.command.internal.imaging.MapReport;
import sulcus.core.UsageException;
import sulcus.forward.LeadField;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.bayes.BayesianFilter;
import sulcus.io.Contents;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Manifest;

/** Images other data with the filter that an estimate keeps. */
@Plugin(
    type = SulcusCommand.class,
    name = "apply-filter",
    label = "Apply Inverse Filter...",
    priority = 440,
    headless = true,
    visible = false,
    description =
        "Applies the filter of an earlier estimate, unchanged, to new trials, averages or another"
            + " run.")
public final class ApplyFilterCommand extends InverseCommand {

  @Parameter(
      label = "Estimate",
      description = "The estimate whose filter to apply.",
      persist = false)
  private Input estimate = Input.NONE;

  @Parameter(
      label = "Lead field",
      description =
          "For a hierarchical Bayesian filter, the lead field of the same sources at the new head"
              + " position. Empty if the head has not moved.",
      required = false,
      persist = false)
  private Input leadField = Input.NONE;

  @Parameter(
      label = "Keep single trials",
      description = "Also write every trial's values, as trials.npy.",
      required = false,
      persist = false)
  private boolean trials;

  @Override
  protected void execute(Job job) {
    if (!noise.isEmpty()) {
      throw new UsageException(
          "--noise does not go with apply-filter: a filter keeps the noise that it was fitted with."
              + " Leave it out.");
    }
    Path folder = folder(job, EstimateFiles.KIND);
    Contents origin = job.read(estimate.text(), KeptFilter.class);
    FilterImaging filter = FilterImaging.of(job.path(estimate.text()), origin).reportingTo(job);
    if (!leadField.isEmpty()) {
      origin = job.read(leadField.text(), LeadField.class);
      filter = filter.movedTo(Forward.of(job.path(leadField.text()), origin));
    }
    SensorReport.copy(origin.first(Manifest.class).orElseThrow(), job);
    Imaged map = filter.image(selection(job));
    MapReport report = new MapReport(job, folder);
    report.map(map, Optional.empty());
    if (map.filter().orElseThrow() instanceof BayesianFilter bayesian) {
      ArtifactReport.write(job, folder, bayesian, map.data());
    }
    if (trials) {
      report.trials(map);
    }
  }
}
