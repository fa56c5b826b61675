package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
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
      label = "Head",
      description = "The head of the studies that take one: a head-model result, or template.",
      style = Style.INPUT,
      required = false,
      persist = false)
  String head = "template";

  @Parameter(
      label = "Sensors",
      description =
          "The sensors of those studies: a position file, a recording, or 10-05. Empty for 128"
              + " electrodes.",
      style = Style.INPUT,
      required = false,
      persist = false)
  String sensors = "";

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
  double noiseLevel = 0.1;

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
    Study chosen =
        switch (study) {
          case "finger-movements" -> new FingerMovementSimulation(seed);
          default ->
              new TwoDipoleSimulation(
                  new TwoDipoles(
                      eccentricity,
                      Values.choice(NoisePattern.class, noisePattern),
                      noiseLevel,
                      synchronous,
                      blink,
                      seed));
        };
    chosen.run(job, folder(job, chosen.kind()));
  }
}
