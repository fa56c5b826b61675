package sulcus.command;

import java.util.Map;
import java.util.TreeMap;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.UsageException;
import sulcus.io.result.TemplateHead;

/** Scores inverse methods against a known truth. */
@Plugin(
    type = SulcusCommand.class,
    name = "evaluate",
    label = "Evaluate Inverse...",
    priority = 200,
    headless = true,
    description =
        "Scores one estimate against a simulation's truth, maps a filter's resolution, or runs the"
            + " papers' studies and writes their tables and plots.")
public final class EvaluateCommand extends WritingCommand {
  @Parameter(
      label = "Study",
      description =
          "noise, layer-radius and blink test the dipole layer's filters, and all runs those three."
              + " fmri-prior tests right and wrong priors. resolution maps an estimate's point"
              + " spread and cross-talk. bayes tests the hierarchical Bayesian inverse. decoder"
              + " compares movement decoders on --data. patch-table is Table II of the cortical"
              + " patch; patch-sulcus and patch-cortex fit as many random patches as --draws.",
      choices = {
        "all",
        "noise",
        "layer-radius",
        "blink",
        "fmri-prior",
        "resolution",
        "bayes",
        "decoder",
        "patch-table",
        "patch-sulcus",
        "patch-cortex"
      },
      required = false,
      persist = false)
  private String study = "all";

  @Parameter(
      label = "Head",
      description = "The head of the studies that take one: a head-model result, or template.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String head = "template";

  @Parameter(
      label = "Sensors",
      description =
          "The sensors of those studies: a position file, a recording, or 10-05. Empty for 128"
              + " electrodes.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String sensors = "";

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
      label = "Estimate",
      description =
          "An estimate to score against a truth, or whose resolution to map. For decoder, one whose"
              + " method is run anew on each set of training trials.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String estimate = "";

  @Parameter(
      label = "Truth",
      description = "The simulation that the estimate was made from.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String truth = "";

  @Parameter(
      label = "Data",
      description = "For the decoders. " + MovementData.DATA_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  String[] data = {};

  @Parameter(
      label = "Tracker",
      description = MovementData.TRACKER_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  String[] tracker = {};

  @Parameter(
      label = "Region",
      description = "Sources that the decoders are also trained on alone. " + Regions.HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  String region = "";

  @Parameter(
      label = "Target",
      description = MovementData.TARGET_HELP,
      required = false,
      persist = false)
  String target = "";

  @Parameter(
      label = "Time (s)",
      description = MovementData.TIME_HELP,
      required = false,
      persist = false)
  String time = "";

  @Parameter(
      label = "Lags",
      description = "How many bins the decoders see.",
      min = "1",
      max = "200",
      required = false,
      persist = false)
  int lags = 11;

  @Parameter(
      label = "Bin (s)",
      description = "The time over which their inputs are averaged.",
      min = "0.0001",
      max = "10",
      required = false,
      persist = false)
  double bin = 0.02;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Parameter(
      label = "Lead field",
      description = "For resolution, the estimate's lead field.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String leadField = "";

  @Parameter(
      label = "Source (mm)",
      description = "For resolution, x,y,z of a source whose own two maps to write.",
      required = false,
      persist = false)
  private String source = "";

  @Override
  protected void execute(Job job) {
    boolean usesEstimate = study.equals("resolution") || study.equals("decoder");
    if (usesEstimate && !truth.isBlank()) {
      throw new UsageException("--study " + study + " takes no --truth. Leave out one of the two.");
    }
    if (!usesEstimate && estimate.isBlank() != truth.isBlank()) {
      throw new UsageException(
          "--estimate and --truth go together. Give both, or neither to run a study.");
    }
    refuseUnusedInputs();
    Study chosen = truth.isBlank() ? named() : new EstimateEvaluation(estimate, truth);
    chosen.run(job, folder(job, chosen.kind()));
  }

  /** Whoever gives a head or data must not take the figures for theirs. */
  private void refuseUnusedInputs() {
    String chosen = truth.isBlank() ? study : "";
    Map<String, Boolean> unused =
        new TreeMap<>(
            Map.of(
                "--head",
                    !head.equalsIgnoreCase(TemplateHead.NAME)
                        && !chosen.matches("fmri-prior|bayes|patch-cortex"),
                "--sensors", !sensors.isBlank() && !chosen.matches("fmri-prior|patch-cortex"),
                "--data", data.length > 0 && !chosen.equals("decoder"),
                "--tracker", tracker.length > 0 && !chosen.equals("decoder"),
                "--region", !region.isBlank() && !chosen.equals("decoder"),
                "--lead-field", !leadField.isBlank() && !chosen.equals("resolution")));
    unused.forEach(
        (flag, given) -> {
          if (given) {
            throw new UsageException(
                (truth.isBlank() ? "--study " + study : "Scoring against --truth")
                    + " does not use "
                    + flag
                    + ". Leave it out, or choose a --study that does.");
          }
        });
  }

  private Study named() {
    return switch (study) {
      case "all", "noise", "layer-radius", "blink" -> new FilterEvaluation(study, draws, seed);
      case "fmri-prior" -> new PriorEvaluation(head, sensors, noiseLevel, draws, seed);
      case "resolution" -> new ResolutionEvaluation(estimate, leadField, source);
      case "bayes" -> new BayesEvaluation(head, draws, seed);
      case "decoder" -> new DecoderEvaluation(this, estimate, draws, seed);
      case "patch-table" -> new PatchTableEvaluation(draws, seed);
      case "patch-sulcus" -> new PatchEvaluation("", "", noiseLevel, draws, seed);
      case "patch-cortex" -> new PatchEvaluation(head, sensors, noiseLevel, draws, seed);
      default -> throw new IllegalStateException(study);
    };
  }
}
