package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.inverse.Beamformer;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/** Images sources with a minimum-variance filter. */
@Plugin(
    type = SulcusCommand.class,
    name = "beamformer",
    label = "Beamformer...",
    priority = 460,
    headless = true,
    description =
        "Images EEG, MEG or both with an LCMV beamformer, whose one filter serves both conditions.")
public final class BeamformerCommand extends LeadFieldInverseCommand {
  @Parameter(
      label = "Covariance time (s)",
      description =
          "The range, such as 0,0.5, whose samples give the data's covariance. Empty for every"
              + " sample.",
      required = false,
      persist = false)
  private String covarianceTime = "";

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
      choices = {"unit-noise-gain", "unit-gain"},
      required = false,
      persist = false)
  private String scaling = "unit-noise-gain";

  @Parameter(
      label = "Keep single trials",
      description = "Also write every trial's values, as trials.npy.",
      required = false,
      persist = false)
  private boolean trials;

  @Override
  protected void execute(Job job) {
    Optional<TimeSpan> span =
        Optional.of(covarianceTime)
            .filter(text -> !text.isBlank())
            .map(text -> Values.span("--covariance-time", text));
    Path folder = folder(job, EstimateFiles.KIND);
    InverseProblem problem = problem(job);
    TimeAxis axis = problem.data().axis();
    TimeAxis.Range samples = span.map(s -> axis.range(s, "--covariance-time")).orElse(axis.all());
    Beamformer beamformer =
        Beamformer.of(
            problem,
            samples,
            regularisation,
            Values.choice(Beamformer.Scaling.class, scaling),
            job);
    TimeSpan used = axis.slice(samples).span();
    job.result("covariance_range_s", List.of(used.from(), used.to()));
    job.result("regularisation", beamformer.loading());
    KeptFilter kept = beamformer.kept();
    SourceEstimate estimate = beamformer.estimate(job);
    write(job, folder, problem, estimate, kept);
    checkPeak(job, problem, estimate);
    FilterFiles.write(folder, kept);
    if (trials) {
      FilterFiles.writeTrials(folder, problem.data(), kept, job);
    }
  }
}
