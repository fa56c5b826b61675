package sulcus.command;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Atlas;
import sulcus.analysis.Decoding;
import sulcus.analysis.SensorKinds;
import sulcus.command.internal.decode.MovementOptions;
import sulcus.command.internal.decode.WeightReport;
import sulcus.command.internal.options.Help;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.decode.Training;
import sulcus.io.result.DecoderFiles;

/** Fits a linear map from the latest signals to a movement. */
@Plugin(
    type = SulcusCommand.class,
    name = "train-decoder",
    label = "Train Movement Decoder...",
    priority = 430,
    headless = true,
    visible = false,
    description =
        "Learns to decode a movement from sensors or from cortical currents, by Toda's sparse"
            + " regression or by ridge regression.")
public final class TrainDecoderCommand extends WritingCommand {
  /** The choices of the option {@code gain}. */
  enum GainRule {
    FIXED,
    TIMED,
    RAW;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(label = "Data", description = MovementOptions.DATA_HELP, persist = false)
  private Input[] data = {};

  @Parameter(label = "Target", description = MovementOptions.TARGET_HELP, persist = false)
  private String target = "";

  @Parameter(
      label = "Estimate",
      description =
          "An estimate of any inverse method, whose filter turns the trials into currents. Empty to"
              + " decode from the sensors.",
      required = false,
      persist = false)
  private Input estimate = Input.NONE;

  @Parameter(
      label = "Method",
      description =
          "sparse finds a relevance for each source or sensor, and drops most; ridge shrinks all"
              + " weights alike.",
      required = false,
      persist = false)
  private Training.Method method = Training.Method.SPARSE;

  @Parameter(
      label = "Lags",
      description = "How many bins the decoder sees, the present one among them.",
      min = "1",
      max = "200",
      required = false,
      persist = false)
  private int lags = 11;

  @Parameter(
      label = "Bin (s)",
      description = "The time over which the inputs are averaged, and the step of the output.",
      min = "0.0001",
      max = "10",
      required = false,
      persist = false)
  private double bin = 0.02;

  @Parameter(
      label = "Time (s)",
      description = MovementOptions.TIME_HELP,
      required = false,
      persist = false)
  private TimeRange time = TimeRange.NONE;

  @Parameter(
      label = "Tracker",
      description = MovementOptions.TRACKER_HELP,
      required = false,
      persist = false)
  private Input[] tracker = {};

  @Parameter(
      label = "Region",
      description = "The sources to choose from; empty for all. " + Help.REGION,
      required = false,
      persist = false)
  private Input region = Input.NONE;

  @Parameter(
      label = "Strongest sources",
      description = "How many sources are used at most, by their variance in the trials.",
      min = "1",
      required = false,
      persist = false)
  private int strongest = Decoding.STRONGEST;

  @Parameter(
      label = "Atlas",
      description =
          "Regions over which the weights are summed; empty for none. It takes the forms of"
              + " --region.",
      required = false,
      persist = false)
  private Input atlas = Input.NONE;

  @Parameter(
      label = "Channels",
      description = "Which sensors to decode from.",
      required = false,
      persist = false)
  private SensorKinds channels = SensorKinds.ALL;

  @Parameter(
      label = "Bad channels",
      description = "Names of channels to leave out, beyond those that the data mark bad.",
      required = false,
      persist = false)
  private String bad = "";

  @Parameter(label = "Rank", description = Help.RANK, required = false, persist = false)
  private String rank = "auto";

  @Parameter(
      label = "Penalty",
      description =
          "Ridge regression's penalty over an input's mean sum of squares, or auto for"
              + " cross-validation by trial.",
      required = false,
      persist = false)
  private NumberOrRule penalty = new NumberOrRule("auto");

  @Parameter(
      label = "Steps",
      description = "The most steps of the sparse regression.",
      min = "1",
      required = false,
      persist = false)
  private int steps = Training.USUAL_STEPS;

  @Parameter(
      label = "Quantity",
      description = MovementOptions.QUANTITY_HELP,
      required = false,
      persist = false)
  private MovementOptions.Motion quantity = MovementOptions.Motion.POSITION;

  @Parameter(
      label = "Target low pass (Hz)",
      description = MovementOptions.LOW_PASS_HELP,
      min = "0",
      required = false,
      persist = false)
  private double targetLowPass;

  @Parameter(
      label = "Detrend",
      description = MovementOptions.DETREND_HELP,
      required = false,
      persist = false)
  private boolean detrend;

  @Parameter(
      label = "Gain",
      description =
          "timed lets the gain change with the time in a trial, which helps where movements start"
              + " from rest. It takes six times as long. raw keeps the sparse weights of currents"
              + " as the paper has them, not scaled to held-out trials.",
      required = false,
      persist = false)
  private GainRule gain = GainRule.FIXED;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Decoding settings =
        new Decoding()
            .reportingTo(job)
            .training(new Training(method, lags, penalty.numberOrAuto(1e-12, 1e12), steps))
            .bin(bin)
            .strongest(strongest)
            .channels(channels)
            .without(Text.split(bad, ",").toArray(String[]::new))
            .rank(rank);
    Decoding ruled =
        switch (gain) {
          case FIXED -> settings;
          case TIMED -> settings.timedGain();
          case RAW -> settings.rawGain();
        };
    Decoding timed = time.span().map(span -> ruled.during(span.from(), span.to())).orElse(ruled);
    Path folder = folder(job, DecoderFiles.KIND);
    MovementOptions given =
        MovementOptions.read(job, Input.texts(data), target, Input.texts(tracker), estimate.text());
    Optional<MovementOptions.Inverse> inverse = given.inverse();
    if (inverse.isEmpty() && !(region.isEmpty() && atlas.isEmpty())) {
      throw new UsageException(
          "--region and --atlas name sources, so they need an --estimate. Give one, or leave them"
              + " out.");
    }
    Map<String, int[]> regions =
        inverse
            .filter(own -> !atlas.isEmpty())
            .map(own -> new Atlas(atlas.text(), job).regions(own.sources()))
            .orElse(Map.of());
    Decoding.Fit trained =
        inverse
            .map(own -> timed.fromCurrents(own.filter(), own.rows(job, region.text())))
            .orElse(timed)
            .train(
                MovementOptions.preparation(detrend, targetLowPass, quantity).apply(given.runs()));
    job.result("eye_r2", trained.eyeR2());
    Training.Fit fit = trained.training();
    job.results(
        Map.of("rank", trained.checks().rank(), "rank_reason", trained.checks().rankReason()));
    job.results(DecoderFiles.write(folder, fit));
    job.results(
        Map.of(
            "from",
            inverse.isPresent() ? "sources" : "sensors",
            "inputs",
            fit.inputs(),
            "trials",
            fit.trials(),
            "bins",
            fit.bins(),
            "missing_bins",
            fit.missingBins()));
    job.note(
        "Trained on "
            + Text.count(fit.bins(), "bin")
            + " of "
            + Text.count(fit.trials(), "trial")
            + (fit.missingBins() == 0
                ? "."
                : "; left out " + fit.missingBins() + " with a missing target or signal."));
    new WeightReport(job, folder, fit).write(inverse, trained.sensors(), regions);
    job.note("Run decode on other trials to learn how well it does.");
  }
}
