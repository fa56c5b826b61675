package sulcus.command;

import java.nio.file.Path;
import java.util.Map;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Atlas;
import sulcus.analysis.FilterImaging;
import sulcus.analysis.RegionTrials;
import sulcus.analysis.Trials;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.options.MapForm;
import sulcus.command.internal.report.RegionReport;
import sulcus.core.Text;
import sulcus.inverse.Estimate;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.RegionSummary;
import sulcus.signal.Evoked;

/** Sums an estimate up by region. */
@Plugin(
    type = SulcusCommand.class,
    name = "regions",
    label = "Region Time Courses...",
    priority = 390,
    headless = true,
    visible = false,
    description =
        "Gives each region of an atlas, an annotation or the ROI Manager its time course, peak and"
            + " latency.")
public final class RegionsCommand extends WritingCommand {

  /** The choices of the option {@code summary}. */
  enum Rule {
    AUTO,
    COMPONENT,
    MEAN,
    RMS;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(label = "Estimate", description = "The result of an inverse method.", persist = false)
  private Input estimate = Input.NONE;

  @Parameter(
      label = "Atlas",
      description =
          "aal or brodmann; an .annot or .label file of fsaverage or of the person; an image of"
              + " labels; a table with the columns region and index; or in ImageJ roi-manager."
              + " FILE:NAME,NAME picks some regions.",
      persist = false)
  private Input atlas = Input.NONE;

  @Parameter(
      label = "Summary",
      description =
          "component is the sources' first principal component, in which opposite walls of a sulcus"
              + " do not cancel; auto takes it for signed currents, and the mean otherwise.",
      required = false,
      persist = false)
  private Rule summary = Rule.AUTO;

  @Parameter(
      label = "Band (Hz)",
      description = MapForm.BAND_HELP,
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Single trials",
      description =
          "An epoch result, or a file of trials, to take through the estimate's filter. Each"
              + " trial's course in each region goes into trials.npy. Empty for none.",
      required = false,
      persist = false)
  private Input data = Input.NONE;

  @Parameter(
      label = "Density",
      description = MapForm.DENSITY_HELP,
      required = false,
      persist = false)
  private boolean density;

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "regions");
    Atlas regions = new Atlas(atlas.text(), job);
    Estimate map = EstimateChoice.open(job, estimate.text(), band.band());
    Map<String, int[]> found = regions.regions(map.sources());
    RegionReport.members(found, map.sources().space(), folder);
    RegionReport.write(
        (summary == Rule.AUTO ? regions : regions.summary(RegionSummary.valueOf(summary.name())))
            .timeCourses(density ? map.density() : map, found),
        job,
        folder);
    if (!data.isEmpty()) {
      RegionReport.trials(
          new RegionTrials(
                  Trials.of(job.path(data.text()).toString(), job.read(data.text(), Evoked.class)),
                  FilterImaging.of(
                      job.path(estimate.text()), job.read(estimate.text(), KeptFilter.class)),
                  regions)
              .reportingTo(job)
              .compute(),
          job,
          folder);
    }
  }
}
