package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Results;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.simulate.FingerMovements;
import sulcus.simulate.NoisePattern;
import sulcus.simulate.TwoDipoles;

/** Makes data with a known truth. */
@Plugin(
    type = SulcusCommand.class,
    name = "simulate",
    label = "Simulate Sources...",
    priority = 300,
    headless = true,
    description =
        "Makes data whose sources are known: the papers' two radial dipoles, or a recording of"
            + " finger movements.")
public final class SimulateCommand extends WritingCommand {
  private static final int TAPS_PER_HAND = 50;

  @Parameter(
      label = "Study",
      description =
          "two-dipoles gives trials, their average, the noise covariance and the true cortical"
              + " potential in the folder truth; finger-movements gives a recording.",
      choices = {"two-dipoles", "finger-movements"},
      required = false,
      persist = false)
  private String study = "two-dipoles";

  @Parameter(
      label = "Noise pattern",
      description = "Where on the cap the two dipoles' noise is strong.",
      choices = {"white", "edge", "centre", "side"},
      required = false,
      persist = false)
  private String noisePattern = "white";

  @Parameter(
      label = "Noise level",
      description = "The RMS of the average's noise over that of its signal.",
      min = "0.0001",
      max = "10",
      required = false,
      persist = false)
  private double noiseLevel = 0.1;

  @Parameter(
      label = "Eccentricity",
      description = "The two dipoles' distance from the centre, as a share of the scalp's radius.",
      min = "0.1",
      max = "0.85",
      required = false,
      persist = false)
  private double eccentricity = 0.7;

  @Parameter(
      label = "Synchronous",
      description = "Give both dipoles one time course.",
      required = false,
      persist = false)
  private boolean synchronous;

  @Parameter(
      label = "Blink",
      description = "Add a blink near 0.15 s to most trials of the two dipoles.",
      required = false,
      persist = false)
  private boolean blink;

  @Parameter(
      label = "Seed",
      description = "The same seed gives the same data.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Override
  protected void execute(Job job) {
    if (study.equals("finger-movements")) {
      Path folder = folder(job, "recording");
      FifWriter.write(
          folder.resolve(Results.RECORDING),
          new FingerMovements(TAPS_PER_HAND, seed).simulate(job),
          job);
      return;
    }
    Path folder = folder(job, "epochs");
    TwoDipoles.Data data =
        new TwoDipoles(
                eccentricity,
                Values.choice(NoisePattern.class, noisePattern),
                noiseLevel,
                synchronous,
                blink,
                seed)
            .simulate(job);
    Epochs epochs = data.epochs();
    FifWriter.write(folder.resolve(Results.TRIALS), epochs, job);
    FifWriter.write(folder.resolve(Results.AVERAGES), List.of(epochs.average(job)));
    FifWriter.write(
        folder.resolve(Results.NOISE),
        new NoiseEstimator(List.of(epochs), job).fromBaseline(epochs.times().beforeZero()));
    job.result("head", HeadFiles.describe(TwoDipoles.HEAD));
    job.nested("truth", EstimateFiles.KIND, truth -> EstimateFiles.write(truth, data.truth()));
  }
}
