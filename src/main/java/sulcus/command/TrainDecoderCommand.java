package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.decode.Inputs;
import sulcus.decode.MovementTrial;
import sulcus.decode.Training;
import sulcus.io.result.DecoderFiles;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;
import sulcus.signal.internal.ChannelFaults;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SampleSet;

/** Fits a linear map from the latest signals to a movement. */
@Plugin(
    type = SulcusCommand.class,
    name = "train-decoder",
    label = "Train Movement Decoder...",
    priority = 430,
    headless = true,
    description =
        "Learns to decode a movement from sensors or from cortical currents, by Toda's sparse"
            + " regression or by ridge regression.")
public final class TrainDecoderCommand extends WritingCommand {
  /** How many sources the paper offers to its regression. */
  static final int STRONGEST = 1500;

  @Parameter(
      label = "Data",
      description = MovementData.DATA_HELP,
      style = Style.INPUT,
      persist = false)
  private String[] data = {};

  @Parameter(label = "Target", description = MovementData.TARGET_HELP, persist = false)
  private String target = "";

  @Parameter(
      label = "Estimate",
      description =
          "An estimate of any inverse method, whose filter turns the trials into currents. Empty to"
              + " decode from the sensors.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String estimate = "";

  @Parameter(
      label = "Method",
      description =
          "sparse finds a relevance for each source or sensor, and drops most; ridge shrinks all"
              + " weights alike.",
      choices = {"sparse", "ridge"},
      required = false,
      persist = false)
  private String method = "sparse";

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
      description = MovementData.TIME_HELP,
      required = false,
      persist = false)
  private String time = "";

  @Parameter(
      label = "Tracker",
      description = MovementData.TRACKER_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String[] tracker = {};

  @Parameter(
      label = "Region",
      description = "The sources to choose from; empty for all. " + Regions.HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String region = "";

  @Parameter(
      label = "Strongest sources",
      description = "How many sources are used at most, by their variance in the trials.",
      min = "1",
      required = false,
      persist = false)
  private int strongest = STRONGEST;

  @Parameter(
      label = "Atlas",
      description =
          "Regions over which the weights are summed; empty for none. It takes the forms of"
              + " --region.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String atlas = "";

  @Parameter(
      label = "Channels",
      description = "Which sensors to decode from.",
      choices = {"all", "eeg", "meg"},
      required = false,
      persist = false)
  private String channels = "all";

  @Parameter(
      label = "Bad channels",
      description = "Names of channels to leave out, beyond those that the data mark bad.",
      required = false,
      persist = false)
  private String bad = "";

  @Parameter(label = "Rank", description = RankOption.HELP, required = false, persist = false)
  private String rank = "auto";

  @Parameter(
      label = "Penalty",
      description =
          "Ridge regression's penalty over an input's mean sum of squares, or auto for"
              + " cross-validation by trial.",
      required = false,
      persist = false)
  private String penalty = "auto";

  @Parameter(
      label = "Steps",
      description = "The most steps of the sparse regression.",
      min = "1",
      required = false,
      persist = false)
  private int steps = Training.USUAL_STEPS;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Training training =
        new Training(
            Values.choice(Training.Method.class, method),
            lags,
            penalty.equalsIgnoreCase("auto")
                ? OptionalDouble.empty()
                : OptionalDouble.of(Values.number("--penalty", penalty, 1e-12, 1e12)),
            steps);
    if (training.method() == Training.Method.SPARSE && training.penalty().isPresent()) {
      throw new UsageException(
          "--penalty goes with --method ridge; the sparse regression finds its own. Leave it out.");
    }
    Path folder = folder(job, DecoderFiles.KIND);
    MovementData runs = MovementData.toTrain(job, data, target, tracker, estimate);
    Optional<MovementData.Inverse> inverse = runs.inverse();
    if (inverse.isEmpty() && !(region + atlas).isBlank()) {
      throw new UsageException(
          "--region and --atlas name sources, so they need an --estimate. Give one, or leave them"
              + " out.");
    }
    Map<String, int[]> regions =
        inverse
            .filter(own -> !atlas.isBlank())
            .map(own -> Regions.atlas(job, atlas, own.filter().sources(), own.head()))
            .orElse(Map.of());
    List<Channel> used = runs.channels(channels, bad);
    List<MovementTrial> trials =
        runs.take(used, time).stream().map(MovementData.Taken::trial).toList();
    Inputs inputs =
        inverse
            .map(own -> Inputs.currents(own.filter(), own.sources(job, region), strongest))
            .orElseGet(() -> Inputs.sensors(used, trials));
    Sensors sensors =
        runs.sensors()
            .select(
                new ChannelNames(runs.sensors().names())
                    .indicesOf(used.stream().map(Channel::name).toList()));
    Training.Fit fit =
        training.fit(
            trials,
            used,
            runs.targets(),
            withinRank(job, inputs, sensors, trials),
            runs.binSamples(bin),
            job);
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
    new WeightReport(job, folder, fit).write(inverse, sensors, regions);
    job.note("Run decode on other trials to learn how well it does.");
  }

  /** A regression would blow up the rounding in directions that cleaning has emptied. */
  private Inputs withinRank(Job job, Inputs inputs, Sensors sensors, List<MovementTrial> trials) {
    SampleSet samples =
        SampleSet.of(
            trials.size(),
            sensors.size(),
            trials.get(0).times().count(),
            i -> trials.get(i).signals().readAll());
    ChannelFaults.find(sensors, samples).tell(sensors, ". Name such a channel in --bad.", job);
    RankSearch search = RankSearch.of(sensors, samples, RankOption.parse(rank, sensors));
    List<RankSearch.Finding> ranks = search.run();
    RankOption.report(job, ranks);
    List<Projector> empty = search.projectors(ranks);
    return empty.isEmpty() ? inputs : inputs.after(Projector.projection(empty, sensors.names()));
  }
}
