package sulcus.command;

import java.util.Map;
import java.util.TreeMap;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Decoding;
import sulcus.command.internal.decode.MovementOptions;
import sulcus.command.internal.evaluate.BayesEvaluation;
import sulcus.command.internal.evaluate.DecoderEvaluation;
import sulcus.command.internal.evaluate.EstimateEvaluation;
import sulcus.command.internal.evaluate.ExtentEvaluation;
import sulcus.command.internal.evaluate.FilterEvaluation;
import sulcus.command.internal.evaluate.MethodsEvaluation;
import sulcus.command.internal.evaluate.PatchEvaluation;
import sulcus.command.internal.evaluate.PatchTableEvaluation;
import sulcus.command.internal.evaluate.PriorEvaluation;
import sulcus.command.internal.evaluate.ResolutionEvaluation;
import sulcus.command.internal.options.Help;
import sulcus.command.internal.simulate.Study;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.decode.Training;
import sulcus.io.result.TemplateHead;

/** Scores inverse methods against a known truth. */
@Plugin(
    type = SulcusCommand.class,
    name = "evaluate",
    label = "Evaluate Inverse...",
    priority = 200,
    headless = true,
    visible = false,
    description =
        "Scores one estimate against a simulation's truth, maps a filter's resolution, or runs the"
            + " papers' studies and writes their tables and plots.")
public final class EvaluateCommand extends WritingCommand {
  /** The choices of the option {@code split}. */
  enum Split {
    RANDOM,
    CHRONOLOGICAL;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** The choices of the option {@code study}. */
  enum Kind {
    ALL,
    NOISE,
    LAYER_RADIUS,
    BLINK,
    FMRI_PRIOR,
    RESOLUTION,
    BAYES,
    DECODER,
    PATCH_TABLE,
    PATCH_SULCUS,
    PATCH_CORTEX,
    PATCH_FOLDS,
    EXTENT,
    METHODS;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Study",
      description =
          "noise, layer-radius and blink test the dipole layer's filters, and all runs those three."
              + " fmri-prior tests right and wrong priors. resolution maps an estimate's point"
              + " spread and cross-talk. bayes tests the hierarchical Bayesian inverse, and extent"
              + " the areas that it finds. decoder compares movement decoders on --data."
              + " patch-table is Table II of the cortical patch; patch-sulcus, patch-folds and"
              + " patch-cortex fit as many random patches as --draws. methods compares all"
              + " methods.",
      required = false,
      persist = false)
  private Kind study = Kind.ALL;

  @Parameter(
      label = "Noise level",
      description =
          "The RMS of the noise over that of the signal, in the studies that do not vary it.",
      min = "0.0001",
      max = "10",
      required = false,
      persist = false)
  private double noiseLevel = 0.2;

  @Parameter(
      label = "Draws",
      description =
          "How many draws of the noise, or splits of the trials, each figure is the mean of.",
      min = "1",
      max = "1000",
      required = false,
      persist = false)
  private int draws = 3;

  @Parameter(
      label = "Seed",
      description = "The same seed gives the same figures.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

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
      label = "Estimate",
      description =
          "An estimate to score against a truth, or whose resolution to map. For decoder, one whose"
              + " method is run anew on each set of training trials.",
      required = false,
      persist = false)
  private Input estimate = Input.NONE;

  @Parameter(
      label = "Truth",
      description = "The simulation that the estimate was made from.",
      required = false,
      persist = false)
  private Input truth = Input.NONE;

  @Parameter(
      label = "Lead field",
      description = "For resolution, the estimate's lead field.",
      required = false,
      persist = false)
  private Input leadField = Input.NONE;

  @Parameter(
      label = "Data",
      description = "For the decoders. " + MovementOptions.DATA_HELP,
      required = false,
      persist = false)
  private Input[] data = {};

  @Parameter(
      label = "Tracker",
      description = MovementOptions.TRACKER_HELP,
      required = false,
      persist = false)
  private Input[] tracker = {};

  @Parameter(
      label = "Region",
      description = "Sources that the decoders are also trained on alone. " + Help.REGION,
      required = false,
      persist = false)
  private Input region = Input.NONE;

  @Parameter(
      label = "Target",
      description = MovementOptions.TARGET_HELP,
      required = false,
      persist = false)
  private String target = "";

  @Parameter(
      label = "Time (s)",
      description = MovementOptions.TIME_HELP,
      required = false,
      persist = false)
  private TimeRange time = TimeRange.NONE;

  @Parameter(
      label = "Lags",
      description = "How many bins the decoders see.",
      min = "1",
      max = "200",
      required = false,
      persist = false)
  private int lags = 11;

  @Parameter(
      label = "Bin (s)",
      description = "The time over which their inputs are averaged.",
      min = "0.0001",
      max = "10",
      required = false,
      persist = false)
  private double bin = 0.02;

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
      label = "Split",
      description = "Train the decoders on random trials, or once on the earliest.",
      required = false,
      persist = false)
  private Split split = Split.RANDOM;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Parameter(
      label = "Source (mm)",
      description = "For resolution, x,y,z of a source whose own two maps to write.",
      required = false,
      persist = false)
  private Numbers source = Numbers.NONE;

  @Override
  protected void execute(Job job) {
    boolean usesEstimate = study == Kind.RESOLUTION || study == Kind.DECODER;
    if (usesEstimate && !truth.isEmpty()) {
      throw new UsageException("--study " + study + " takes no --truth. Leave out one of the two.");
    }
    if (!usesEstimate && estimate.isEmpty() != truth.isEmpty()) {
      throw new UsageException(
          "--estimate and --truth go together. Give both, or neither to run a study.");
    }
    refuseUnusedInputs();
    Study chosen =
        truth.isEmpty() ? named(job) : new EstimateEvaluation(estimate.text(), truth.text());
    chosen.run(job, folder(job, chosen.kind()));
  }

  /** Whoever gives a head.text() or data must not take the figures for theirs. */
  private void refuseUnusedInputs() {
    String chosen = truth.isEmpty() ? Text.id(study) : "";
    Map<String, Boolean> unused =
        new TreeMap<>(
            Map.of(
                "--head",
                    !head.text().equalsIgnoreCase(TemplateHead.NAME)
                        && !chosen.matches("fmri-prior|bayes|patch-cortex|extent|methods"),
                "--sensors", !sensors.isEmpty() && !chosen.matches("fmri-prior|patch-cortex"),
                "--data", data.length > 0 && !chosen.equals("decoder"),
                "--tracker", tracker.length > 0 && !chosen.equals("decoder"),
                "--region", !region.isEmpty() && !chosen.equals("decoder"),
                "--lead-field", !leadField.isEmpty() && !chosen.equals("resolution")));
    unused.forEach(
        (flag, given) -> {
          if (given) {
            throw new UsageException(
                (truth.isEmpty() ? "--study " + study : "Scoring against --truth")
                    + " does not use "
                    + flag
                    + ". Leave it out, or choose a --study that does.");
          }
        });
  }

  private Decoding decoding(Job job) {
    Decoding settings =
        new Decoding()
            .reportingTo(job)
            .training(Training.of(Training.Method.SPARSE, lags))
            .bin(bin);
    Decoding ordered = split == Split.CHRONOLOGICAL ? settings.chronological() : settings;
    return time.span().map(span -> ordered.during(span.from(), span.to())).orElse(ordered);
  }

  private Study named(Job job) {
    return switch (study) {
      case ALL, NOISE, LAYER_RADIUS, BLINK -> new FilterEvaluation(Text.id(study), draws, seed);
      case FMRI_PRIOR -> new PriorEvaluation(head.text(), sensors.text(), noiseLevel, draws, seed);
      case RESOLUTION -> new ResolutionEvaluation(estimate.text(), leadField.text(), source.text());
      case EXTENT -> new ExtentEvaluation(head.text(), noiseLevel, draws, seed);
      case METHODS -> new MethodsEvaluation(head.text(), noiseLevel, draws, seed);
      case BAYES -> new BayesEvaluation(head.text(), draws, seed);
      case DECODER ->
          new DecoderEvaluation(
              Input.texts(data),
              target,
              Input.texts(tracker),
              estimate.text(),
              region.text(),
              MovementOptions.preparation(detrend, targetLowPass, quantity),
              decoding(job),
              draws,
              seed);
      case PATCH_TABLE -> new PatchTableEvaluation(draws, seed);
      case PATCH_SULCUS, PATCH_FOLDS ->
          new PatchEvaluation("", "", study == Kind.PATCH_FOLDS, noiseLevel, draws, seed);
      case PATCH_CORTEX ->
          new PatchEvaluation(head.text(), sensors.text(), false, noiseLevel, draws, seed);
    };
  }
}
