package lab;

import java.util.Arrays;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.Job;
import sulcus.command.LeadFieldInverseCommand;
import sulcus.command.SulcusCommand;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.KernelFilter;
import sulcus.linalg.Matrix;

/**
 * Gives each source the product of the whitened data with its whitened gain, scaled to length 1.
 */
@Plugin(
    type = SulcusCommand.class,
    name = "matched-filter",
    label = "Matched Filter...",
    headless = true,
    visible = false,
    description = "Images EEG or MEG by how well each source's pattern matches the data.")
public final class MatchedFilterCommand extends LeadFieldInverseCommand {
  @Parameter(
      label = "Scale",
      description = "What the values are multiplied by.",
      min = "0",
      required = false,
      persist = false)
  private double scale = 1;

  @Override
  protected void execute(Job job) {
    image(job, this::filter);
  }

  private KeptFilter filter(InverseProblem problem) {
    Matrix patterns = problem.whitenedGain().transpose();
    double[] factors =
        Arrays.stream(patterns.rowDots(patterns)).map(power -> scale / Math.sqrt(power)).toArray();
    return KernelFilter.of(
        problem, patterns.scaleRows(factors).times(problem.whitener()), "Match", "");
  }
}
