package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Lcmv;
import sulcus.command.internal.imaging.MapReport;
import sulcus.core.UsageException;
import sulcus.inverse.Beamformer;
import sulcus.io.result.EstimateFiles;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;

/** Images sources with a minimum-variance filter. */
@Plugin(
    type = SulcusCommand.class,
    name = "beamformer",
    label = "Beamformer...",
    priority = 460,
    headless = true,
    visible = false,
    description =
        "Images EEG, MEG or both with an LCMV or DICS beamformer, whose one filter serves both"
            + " conditions.")
public final class BeamformerCommand extends LeadFieldInverseCommand {
  @Parameter(
      label = "Band (Hz)",
      description =
          "A band such as 8,13, which makes it DICS: the filter and the map come from that band's"
              + " cross-spectra. The measure amplitude then stands for power, or with --versus for"
              + " log-power.",
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Covariance time (s)",
      description =
          "The range, such as 0,0.5, whose samples give the data's covariance. Empty for every"
              + " sample.",
      required = false,
      persist = false)
  private TimeRange covarianceTime = TimeRange.NONE;

  @Parameter(
      label = "Regularisation",
      description =
          "What is added to the whitened covariance's diagonal, as a share of its mean. More is"
              + " steadier and less sharp.",
      min = "0",
      max = "1000",
      required = false,
      persist = false)
  private double regularisation = Beamformer.USUAL_LOADING;

  @Parameter(
      label = "Scaling",
      description =
          "unit-noise-gain gives multiples of a single trial's noise; unit-gain gives moments,"
              + " whose noise grows with depth.",
      required = false,
      persist = false)
  private Beamformer.Scaling scaling = Beamformer.Scaling.UNIT_NOISE_GAIN;

  @Parameter(
      label = "Keep single trials",
      description = "Also write every trial's values, as trials.npy.",
      required = false,
      persist = false)
  private boolean trials;

  @Override
  protected void execute(Job job) {
    Optional<TimeSpan> span = covarianceTime.span();
    Optional<Band> rhythm = band.band();
    if (rhythm.isPresent() && trials) {
      throw new UsageException(
          "--trials needs time courses, and --band gives only power. Leave one out.");
    }
    Path folder = folder(job, EstimateFiles.KIND);
    Loaded loaded = load(job);
    Lcmv method =
        new Lcmv(loaded.field()).reportingTo(job).regularisation(regularisation).scaling(scaling);
    Lcmv tuned = rhythm.map(own -> method.band(own.lowHz(), own.highHz())).orElse(method);
    Lcmv.Fit fit =
        span.map(own -> tuned.covarianceTime(own.from(), own.to()))
            .orElse(tuned)
            .fit(loaded.data());
    job.resolved("measure", fit.map().data().measure().toString());
    MapReport report = report(job, folder);
    report.span("covariance_range_s", fit.covarianceTime());
    job.result("regularisation", fit.loading());
    report.map(fit.map(), fit.problem(), trials);
  }
}
