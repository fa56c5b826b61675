package sulcus.command;

import java.nio.file.Path;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Atlas;
import sulcus.analysis.PatchFitting;
import sulcus.command.internal.imaging.PatchReport;
import sulcus.command.internal.options.Help;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.ModelError;
import sulcus.io.result.EstimateFiles;

/** Fits patches of cortex. */
@Plugin(
    type = SulcusCommand.class,
    name = "cortical-patch",
    label = "Cortical Patch Fit...",
    priority = 470,
    headless = true,
    visible = false,
    description =
        "Finds how large the active cortex is: fits Kincses's patch of uniform current, with an"
            + " interval for its area. The lead field must be on triangles.")
public final class CorticalPatchCommand extends LeadFieldInverseCommand {

  @Parameter(
      label = "Search",
      description =
          "refined samples all patches that fit the whitened data; growth is the paper's search.",
      required = false,
      persist = false)
  private CorticalPatch.Search search = CorticalPatch.Search.REFINED;

  @Parameter(
      label = "Patches",
      description =
          "How many patches are active at once: 1 to 4, or auto to let the data suggest it.",
      required = false,
      persist = false)
  private NumberOrRule patches = new NumberOrRule("1");

  @Parameter(label = "Region", description = Help.REGION, required = false, persist = false)
  private Input region = Input.NONE;

  @Parameter(
      label = "fMRI prior",
      description =
          "An fmri-prior result, which steers the search to its activation. Empty for none.",
      required = false,
      persist = false)
  private Input prior = Input.NONE;

  @Parameter(
      label = "Area range (mm²)",
      description =
          "About the least and the greatest area that a patch may have. Growth heeds only the"
              + " greatest.",
      required = false,
      persist = false)
  private Numbers area = new Numbers("10,2000");

  @Parameter(
      label = "Skull error",
      description =
          "The factor by which the skull's conductivity may well be off, such as 1.5; 1 if it is"
              + " known. For refined with EEG.",
      min = "1",
      max = "10",
      required = false,
      persist = false)
  private double skullError = 1;

  @Parameter(
      label = "Electrode error (mm)",
      description =
          "The RMS distance of the electrodes from their true places. For refined with EEG.",
      min = "0",
      max = "30",
      required = false,
      persist = false)
  private double electrodeError;

  @Parameter(
      label = "Nuisance (s)",
      description =
          "Times whose maps are taken out of the fit, such as 0.014 for the far field before the"
              + " median nerve's N20. Empty for none.",
      required = false,
      persist = false)
  private Numbers nuisance = Numbers.NONE;

  @Parameter(
      label = "Seed",
      description =
          "The same seed gives the same result. Another one shows how much of it is chance.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Override
  protected void execute(Job job) {
    int count = count();
    double[] range = area.values(2, "10,2000");
    double[] times = nuisance.values();
    Path folder = folder(job, EstimateFiles.KIND);
    Loaded loaded = load(job);
    PatchFitting method =
        new PatchFitting(loaded.field())
            .reportingTo(job)
            .search(search)
            .patches(count)
            .area(range[0], range[1])
            .allowing(new ModelError(skullError, electrodeError))
            .nuisance(times)
            .seed(seed);
    method = region.isEmpty() ? method : method.within(new Atlas(region.text(), job));
    method = prior.isEmpty() ? method : method.prior(prior(job, prior));
    PatchReport.write(method.fit(loaded.data()), job, folder);
  }

  private int count() {
    if (!patches.text().strip().matches("(?i)auto|[1-" + CorticalPatch.MOST_PATCHES + "]")) {
      throw new UsageException(
          "--patches is \""
              + patches
              + "\", but must be auto or a whole number from 1 to "
              + CorticalPatch.MOST_PATCHES
              + ".");
    }
    return (int) Text.parse(patches.text()).orElse(0);
  }
}
