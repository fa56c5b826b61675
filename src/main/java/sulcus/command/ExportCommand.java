package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.files.EstimateExport;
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
            + " .func.gii, .stc, .tif, .csv or .tsv.")
public final class ExportCommand extends WritingCommand {

  @Parameter(
      label = "Estimate",
      description = "The result of an inverse method, or an fMRI prior.",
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

  @Override
  protected void execute(Job job) {
    if (!outputName().matches("(?s).*\\.(nii|nii\\.gz|gii|stc|tiff?|csv|tsv)")
        || outputName().endsWith(".surf.gii")) {
      throw new UsageException(
          "--output must name a file that ends in .nii, .nii.gz, .func.gii, .stc, .tif, .csv or"
              + " .tsv.");
    }
    new EstimateExport(
            estimate.text(),
            time.instantOrSpan(),
            MapForm.of(density, average.span(), band.band(), !time.isEmpty()),
            space,
            voxel)
        .write(job, file(job));
  }
}
