package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.files.EstimateExport;
import sulcus.command.internal.files.ForwardExport;
import sulcus.command.internal.files.LabelExport;
import sulcus.command.internal.options.MapForm;
import sulcus.core.UsageException;

/** Writes an estimate for other programs. */
@Plugin(
    type = SulcusCommand.class,
    name = "export",
    label = "Export Estimate...",
    priority = 380,
    headless = true,
    visible = false,
    description =
        "Writes an estimate in the format that the output's ending names: .nii or .nii.gz,"
            + " .func.gii, .stc, .label, .tif, .csv or .tsv. A lead field goes to MNE-Python's"
            + " -fwd.fif or -src.fif.")
public final class ExportCommand extends WritingCommand {

  @Parameter(
      label = "Estimate",
      description =
          "The result of an inverse method, or an fMRI prior. For .label also that of regions, for"
              + " -fwd.fif a lead field, and for -src.fif a lead field or a head.",
      persist = false)
  private Input estimate = Input.NONE;

  @Parameter(
      label = "Time (s)",
      description = "An instant, or a range such as 0,0.2. Empty for every sample.",
      required = false,
      persist = false)
  private TimeRange time = TimeRange.NONE;

  @Parameter(
      label = "Space",
      description =
          "The frame of a volume, a GIFTI surface or a table: the head model's own, or MNI space."
              + " fsaverage carries the values along the folds to fsaverage5's vertices.",
      required = false,
      persist = false)
  private EstimateExport.Space space = EstimateExport.Space.HEAD;

  @Parameter(
      label = "Voxel size (mm)",
      description = "For NIfTI. At the default, sources on a grid keep that grid.",
      min = "0.5",
      max = "20",
      required = false,
      persist = false)
  private double voxel = EstimateExport.USUAL_VOXEL_MM;

  @Parameter(
      label = "Average (s)",
      description = MapForm.AVERAGE_HELP,
      required = false,
      persist = false)
  private TimeRange average = TimeRange.NONE;

  @Parameter(
      label = "Band (Hz)",
      description = MapForm.BAND_HELP,
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Density",
      description = MapForm.DENSITY_HELP,
      required = false,
      persist = false)
  private boolean density;

  @Parameter(
      label = "Atlas",
      description = "For .label: the regions to write, in any form that regions takes.",
      required = false,
      persist = false)
  private Input atlas = Input.NONE;

  @Parameter(
      label = "Threshold",
      description =
          "For .label: the share of the peak that a source must reach. 0 takes all that are not 0.",
      min = "0",
      max = "1",
      required = false,
      persist = false)
  private double threshold;

  @Parameter(
      label = "Clusters",
      description = "For .label: write each connected piece as a label of its own.",
      required = false,
      persist = false)
  private boolean clusters;

  @Override
  protected void execute(Job job) {
    LabelExport labels = new LabelExport(atlas.text(), threshold, clusters);
    if (!labels.equals(LabelExport.PLAIN) && !outputName().endsWith(".label")) {
      throw new UsageException(
          "--atlas, --threshold and --clusters choose labels. End --output in .label.");
    }
    if (ForwardExport.isNamedBy(outputName())) {
      if (space != EstimateExport.Space.HEAD) {
        throw new UsageException("A lead field stays in its own head. Leave out --space.");
      }
      ForwardExport.write(job, estimate.text(), file(job));
      return;
    }
    if (!outputName().matches("(?s).*\\.(nii|nii\\.gz|gii|stc|label|tiff?|csv|tsv)")
        || outputName().endsWith(".surf.gii")) {
      throw new UsageException(
          "--output must name a file that ends in .nii, .nii.gz, .func.gii, .stc, .tif, .csv or"
              + " .tsv; in .label; or in -fwd.fif or -src.fif.");
    }
    new EstimateExport(
            estimate.text(),
            time.instantOrSpan(),
            MapForm.of(density, average.span(), band.band(), !time.isEmpty()),
            space,
            voxel,
            labels)
        .write(job, file(job));
  }
}
