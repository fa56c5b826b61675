package sulcus.command;

import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.SensorKinds;
import sulcus.command.internal.simulate.FingerMovementSimulation;
import sulcus.command.internal.simulate.PatchSimulation;
import sulcus.command.internal.simulate.ReachingSimulation;
import sulcus.command.internal.simulate.RhythmSimulation;
import sulcus.command.internal.simulate.Study;
import sulcus.command.internal.simulate.SulcusSimulation;
import sulcus.command.internal.simulate.TwoDipoleSimulation;
import sulcus.core.Text;
import sulcus.simulate.NoisePattern;
import sulcus.simulate.TwoDipoles;

/** Makes data with a known truth. */
@Plugin(
    type = SulcusCommand.class,
    name = "simulate",
    label = "Simulate Sources...",
    priority = 300,
    headless = true,
    visible = false,
    description =
        "Makes data whose sources are known: the papers' two radial dipoles, patches on a head's"
            + " cortex, or a recording of finger movements.")
public final class SimulateCommand extends WritingCommand {

  /** The choices of the option {@code study}. */
  enum Kind {
    TWO_DIPOLES,
    PATCHES,
    FINGER_MOVEMENTS,
    REACHING,
    SULCUS_PATCH,
    RHYTHMS;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Study",
      description =
          "two-dipoles gives trials, their average, the noise covariance and the true cortical"
              + " potential in the folder truth; patches gives the same with true currents;"
              + " finger-movements gives a recording; reaching gives Toda's MEG trials, with the"
              + " fingertip's path and an fMRI map; sulcus-patch gives averages in Kincses's"
              + " sulcus, with its lead field; rhythms gives a recording with alpha, and a mu"
              + " rhythm that falls and drives another.",
      required = false,
      persist = false)
  private Kind study = Kind.TWO_DIPOLES;

  @Parameter(
      label = "Head",
      description = "The head of the studies that take one: a head-model result, or template.",
      required = false,
      persist = false)
  private Input head = new Input("template");

  @Parameter(
      label = "Sensors",
      description =
          "The sensors of those studies: a position file, a recording, or 10-05. Empty for 128"
              + " electrodes.",
      required = false,
      persist = false)
  private Input sensors = Input.NONE;

  @Parameter(
      label = "Noise pattern",
      description = "Where on the cap the two dipoles' noise is strong.",
      required = false,
      persist = false)
  private NoisePattern noisePattern = NoisePattern.WHITE;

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
      description = "Give all dipoles or patches one time course.",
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
      label = "Channels",
      description = "Which of the sensors record the patches.",
      required = false,
      persist = false)
  private SensorKinds channels = SensorKinds.ALL;

  @Parameter(
      label = "Patches",
      description =
          "How many patches to place at random, on the half of the cortex that is nearest to the"
              + " sensors.",
      min = "1",
      max = "10",
      required = false,
      persist = false)
  private int patches = 2;

  @Parameter(
      label = "Places (mm)",
      description = "x,y,z for each patch's centre, in one list. Empty for random ones.",
      required = false,
      persist = false)
  private Numbers places = Numbers.NONE;

  @Parameter(
      label = "Radius (mm)",
      description = "Each patch's radius along the cortex.",
      min = "0",
      max = "50",
      required = false,
      persist = false)
  private double radius = 10;

  @Parameter(
      label = "Latencies (s)",
      description =
          "When each patch's current peaks, from 0.05 to 0.3. Empty for 0.1, 0.15 and so on.",
      required = false,
      persist = false)
  private Numbers latencies = Numbers.NONE;

  @Parameter(
      label = "BOLD run",
      description = "Also write bold.nii, which is active at the patches, and its events.",
      required = false,
      persist = false)
  private boolean bold;

  @Parameter(
      label = "Trials",
      description = "How many reaches to simulate. The paper has 561.",
      min = "8",
      max = "5000",
      required = false,
      persist = false)
  private int trials = 160;

  @Parameter(
      label = "Seed",
      description = "The same seed gives the same data.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Study chosen =
        switch (study) {
          case PATCHES ->
              new PatchSimulation(
                  head.text(),
                  sensors.text(),
                  channels,
                  PatchSimulation.Layout.of(
                      patches, places.values(), radius, latencies.values(), synchronous),
                  noiseLevel,
                  bold,
                  seed);
          case REACHING -> new ReachingSimulation(head.text(), trials, noiseLevel, seed);
          case SULCUS_PATCH -> new SulcusSimulation(noiseLevel, seed);
          case RHYTHMS -> new RhythmSimulation(head.text(), sensors.text(), seed);
          case FINGER_MOVEMENTS -> new FingerMovementSimulation(seed);
          default ->
              new TwoDipoleSimulation(
                  new TwoDipoles(eccentricity, noisePattern, noiseLevel, synchronous, blink, seed));
        };
    chosen.run(job, folder(job, chosen.kind()));
  }
}
