package sulcus.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import sulcus.analysis.MinimumNorm;
import sulcus.command.internal.imaging.LinearReport;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Regularisation;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.Manifest;

/**
 * The inverse behind a result of {@code linear-inverse}, rebuilt from its recorded options for
 * trying other values of λ and K. One thread at a time may use it.
 */
public final class LinearTuning {
  public static final String COMMAND = "linear-inverse";

  /**
   * A rebuilt estimate may differ from the stored one by this share of its peak, through rounding.
   */
  private static final double TOLERANCE = 1e-4;

  /** The regularisation λ and the strength K of the prior. */
  public record Setting(double lambda, double strength) {
    /** The one that a result was made with. */
    public static Setting of(Manifest result) {
      return new Setting(result.number("lambda"), result.has("k") ? result.number("k") : 1);
    }
  }

  private final DoubleFunction<LinearInverse> forLambda;
  private final boolean refits;
  private LinearInverse inverse;
  private double fittedLambda;
  private LinearInverse.Solution solution;
  private double solvedStrength;

  private LinearTuning(
      DoubleFunction<LinearInverse> forLambda,
      boolean refits,
      LinearInverse inverse,
      Setting first) {
    this.forLambda = forLambda;
    this.refits = refits;
    this.inverse = inverse;
    // A rule may have fitted eLORETA's weights at another λ than the one that it ended with.
    fittedLambda = Double.NaN;
    solvedStrength = first.strength;
    solution = inverse.solve(first.strength, Regularisation.fixed(first.lambda));
  }

  /** Whether a result was made by {@code linear-inverse}. */
  public static boolean suits(Manifest result) {
    return result.command().equals(COMMAND) && result.has("lambda");
  }

  /** Whether K has a say in it. */
  public static boolean hasPrior(Manifest result) {
    return result.has("k");
  }

  /**
   * Reads the result's inputs again.
   *
   * @throws InputException if they are gone, or no longer give the stored estimate
   */
  public static LinearTuning of(Manifest result, SourceEstimate stored) {
    Definition definition = Definition.of(COMMAND);
    Map<String, List<String>> typed = new LinkedHashMap<>();
    recorded(result).forEach((option, text) -> typed.put(option.id(), List.of(text)));
    LinearInverseCommand command = (LinearInverseCommand) definition.create(typed);
    try (Job job = new Job(definition, definition.validate(command), new Host() {}, () -> false)) {
      LeadFieldInverseCommand.Loaded loaded = command.load(job);
      MinimumNorm method = command.method(job).apply(loaded.field());
      InverseProblem problem = method.problem(loaded.data());
      Setting first = Setting.of(result);
      LinearTuning tuning =
          new LinearTuning(
              lambda -> method.lambda(lambda).filters(problem),
              result.option("method").equals(Text.id(LinearInverse.Method.ELORETA)),
              method.filters(problem),
              first);
      SourceEstimate.Peak peak = stored.peak();
      if (!problem.leadField().sources().positions().equals(stored.sources().positions())
          || problem.data().times().length != stored.times().length
          || !(tuning
                  .preview(first, peak.sample())
                  .values()
                  .minus(stored.values().selectColumns(peak.sample()))
                  .maxAbs()
              <= TOLERANCE * Math.abs(peak.value()))) {
        throw new InputException(
            "Its data, lead field or prior have changed since the estimate was made. Run Linear"
                + " Inverse again.");
      }
      return tuning;
    }
  }

  /** The options that differ from their defaults, but not where the result went. */
  private static Map<Option, String> recorded(Manifest result) {
    Map<Option, String> options = new LinkedHashMap<>();
    for (Option option : Definition.of(COMMAND).options()) {
      String text = chosen(result, option.id());
      if (!text.isEmpty()
          && !text.equals(option.defaultText())
          && !option.isOutput()
          && !option.id().equals("overwrite")) {
        options.put(option, text);
      }
    }
    return options;
  }

  /**
   * What the evidence chose beside K stays as it is. A result that states neither has the paper's
   * prior.
   */
  private static String chosen(Manifest result, String id) {
    String text = result.option(id);
    boolean open =
        hasPrior(result)
            && (text.equalsIgnoreCase("auto")
                || (text.isEmpty() && result.option("k").equalsIgnoreCase("auto")));
    if (open && id.equals("blur")) {
      return result.has(LinearReport.BLUR) ? Text.number(result.number(LinearReport.BLUR)) : "0";
    }
    if (open && id.equals("coupled-share") && result.option("fmri").equals("corr")) {
      return result.has(LinearReport.COUPLED_SHARE)
          ? Text.number(result.number(LinearReport.COUPLED_SHARE))
          : "1";
    }
    return text;
  }

  /**
   * The options, by their macro keys, with which {@code linear-inverse} makes the result again with
   * another setting.
   */
  public static Map<String, String> options(
      Manifest result, Setting setting, UnaryOperator<String> inputName) {
    Map<String, String> options = new LinkedHashMap<>();
    recorded(result)
        .forEach(
            (option, text) ->
                options.put(option.key(), option.isInput() ? inputName.apply(text) : text));
    options.put("lambda", Text.number(setting.lambda, 12));
    if (hasPrior(result)) {
      options.put("k", Text.number(setting.strength, 12));
    }
    return options;
  }

  private LinearInverse.Solution solve(Setting setting) {
    if (setting.strength != solvedStrength) {
      solution = inverse.solve(setting.strength, Regularisation.fixed(setting.lambda));
      solvedStrength = setting.strength;
    }
    return solution.with(setting.lambda);
  }

  /**
   * One column, quickly. eLORETA keeps the weights of the last whole estimate; the other methods
   * are exact.
   */
  public SourceEstimate preview(Setting setting, int sample) {
    return solve(setting).estimate(sample, Monitor.SILENT);
  }

  /** What {@code linear-inverse} gives with this setting. */
  public SourceEstimate estimate(Setting setting) {
    if (refits && setting.lambda != fittedLambda) {
      inverse = forLambda.apply(setting.lambda);
      fittedLambda = setting.lambda;
      solvedStrength = Double.NaN;
    }
    return solve(setting).estimate(Monitor.SILENT);
  }
}
