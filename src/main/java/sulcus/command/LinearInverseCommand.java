package sulcus.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Prior;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Measure;
import sulcus.inverse.Regularisation;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.io.table.TableWriter;
import sulcus.render.LinePlot;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.internal.Modality;

/** Images currents with a weighted minimum norm. */
@Plugin(
    type = SulcusCommand.class,
    name = "linear-inverse",
    label = "Linear Inverse...",
    priority = 490,
    headless = true,
    description =
        "Images EEG, MEG or both with Babiloni's fMRI-weighted minimum norm, or with MNE, dSPM,"
            + " sLORETA or eLORETA.")
public final class LinearInverseCommand extends LeadFieldInverseCommand {
  private static final int FEW_ELECTRODES = 28;

  @Parameter(
      label = "Method",
      description =
          "weighted is the paper's minimum norm with depth weighting; dspm and sloreta are scaled"
              + " by their noise, and have no unit.",
      choices = {"weighted", "mne", "dspm", "sloreta", "eloreta"},
      required = false,
      persist = false)
  private String method = "weighted";

  @Parameter(
      label = "fMRI prior",
      description = "An fmri-prior result. Empty for none.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String prior = "";

  @Parameter(
      label = "fMRI metric",
      description =
          "How the prior enters: diag favours active sources, and corr also couples them; auto is"
              + " diag when there is a prior.",
      choices = {"auto", "none", "diag", "corr"},
      required = false,
      persist = false)
  private String fmri = "auto";

  @Parameter(
      label = "K",
      description =
          "The variance of the most active source over an inactive one's: a number from 1, or auto"
              + " for the one of greatest evidence.",
      required = false,
      persist = false)
  private String k = "10";

  @Parameter(
      label = "Lambda",
      description =
          "The regularisation: l-curve, gcv, balanced, or a number on the scale of 1/SNR^2, such as"
              + " 0.111. With log-power, l-curve gives way to what suits a rhythm.",
      required = false,
      persist = false)
  private String lambda = "l-curve";

  @Parameter(
      label = "Depth weighting",
      description =
          "The exponent p, from 0 to 2, of each source's weight 1/|a|^(2p); or whitened, for 1/|a|"
              + " of the whitened gain. Empty for 1 with weighted (whitened with under 28"
              + " electrodes and no prior), and 0 otherwise.",
      required = false,
      persist = false)
  private String depth = "";

  @Parameter(
      label = "Keep single trials",
      description = "Also write every trial's currents, as trials.npy.",
      required = false,
      persist = false)
  private boolean trials;

  @Override
  protected void execute(Job job) {
    LinearInverse.Method kind = Values.choice(LinearInverse.Method.class, method);
    LinearInverse.Metric metric = metric();
    Regularisation regularisation =
        forMeasure(job, "lambda", regularisation(lambda), Regularisation.Rule.L_CURVE);
    Optional<Depth> asked = Optional.of(depth).filter(text -> !text.isBlank()).map(Depth::parse);
    OptionalDouble given =
        k.equalsIgnoreCase("auto")
            ? OptionalDouble.empty()
            : OptionalDouble.of(Values.number("--k", k, 1, 1e9));
    if (kind == LinearInverse.Method.ELORETA
        && asked.filter(own -> own.exponent() != 0).isPresent()) {
      throw new UsageException(
          "--depth does not go with eloreta, which finds its own weights. Leave it out.");
    }
    job.resolved("fmri", Text.id(metric));

    Path folder = folder(job, EstimateFiles.KIND);
    InverseProblem problem = problem(job);
    requireMemory(problem.data(), problem.leadField().sources().size(), problem.components(), 2);
    Depth weights = asked.orElseGet(() -> usualDepth(job, kind, problem, regularisation));
    job.resolved("depth", weights.toString());
    LinearInverse inverse = weights.inverse(problem, kind, regularisation, job);
    List<LinePlot> plots = new ArrayList<>();
    double strength = 1;
    if (metric != LinearInverse.Metric.NONE) {
      inverse = inverse.with(job.require("--prior", prior, Prior.class, "an fMRI prior"), metric);
      double[] evidence = inverse.evidence(job);
      strength = given.orElse(LinearInverse.bestStrength(evidence));
      plots.add(reportEvidence(job, folder, evidence, strength, problem.data()));
      warnOfCancelledPrior(job, problem.data());
      if (!problem.data().isRatio()
          && (kind == LinearInverse.Method.DSPM || kind == LinearInverse.Method.SLORETA)) {
        job.note(
            "--method "
                + method
                + " divides each source by its noise, which undoes much of the prior's weight on"
                + " it. weighted and mne keep it.");
      }
    }
    LinearInverse.Solution solution = inverse.solve(strength, regularisation);
    plots.add(0, reportLambda(job, solution));
    KeptFilter kept = solution.kept();
    SourceEstimate estimate = solution.estimate(job);
    Parallel.all(
        () -> write(job, folder, problem, estimate, kept),
        () -> FilterFiles.writeWithoutSources(folder, kept),
        () -> LinePlot.figure(plots, plots.size()).save(folder.resolve("l-curve.png")));
    if (metric == LinearInverse.Metric.NONE) {
      checkPeak(job, problem, estimate);
    }
    if (trials) {
      FilterFiles.writeTrials(folder, problem.data(), kept, job);
    }
  }

  @Override
  RhythmNoise rhythmNoise() {
    return Values.choice(Measure.class, measure) == Measure.LOG_POWER
        ? RhythmNoise.POOLED
        : RhythmNoise.WHITE;
  }

  static Regularisation regularisation(String text) {
    return Values.regularisation(
        "--lambda",
        text,
        Regularisation.Rule.L_CURVE,
        Regularisation.Rule.GCV,
        Regularisation.Rule.BALANCED);
  }

  /**
   * With few electrodes a deep source is much like a shallow one, and the paper's weights pull the
   * peak inwards. They stay where the user has set the filter up by hand, or follows the paper with
   * a prior.
   */
  private Depth usualDepth(
      Job job, LinearInverse.Method kind, InverseProblem problem, Regularisation regularisation) {
    Sensors sensors = problem.data().sensors();
    // Bad electrodes count, so that everyone with one cap is imaged alike.
    int cap = Modality.EEG.rows(problem.data().conditions().get(0).average().sensors()).length;
    if (kind == LinearInverse.Method.WEIGHTED
        && cap < FEW_ELECTRODES
        && sensors.good(ChannelType.EEG).length == sensors.size()
        && problem.data().measure() == Measure.AMPLITUDE
        && prior.isBlank()
        && regularisation.rule() != Regularisation.Rule.FIXED) {
      job.note(
          "With "
              + sensors.size()
              + " electrodes the paper's weights pull a peak inwards, so --depth is whitened. 1"
              + " gives the paper's.");
      return Depth.WHITENED;
    }
    return new Depth(kind.usualDepth(), false);
  }

  private LinearInverse.Metric metric() {
    if (fmri.equals("auto")) {
      return prior.isBlank() ? LinearInverse.Metric.NONE : LinearInverse.Metric.DIAG;
    }
    if (prior.isBlank() && !fmri.equals("none")) {
      throw new UsageException("--fmri " + fmri + " needs a --prior. Make one with fmri-prior.");
    }
    return Values.choice(LinearInverse.Metric.class, fmri);
  }

  private static LinePlot reportEvidence(
      Job job, Path folder, double[] evidence, double strength, Contrast data) {
    List<Double> strengths = LinearInverse.STRENGTHS;
    double best = LinearInverse.bestStrength(evidence);
    double gain = evidence[strengths.indexOf(best)];
    TableWriter.write(
        folder.resolve("evidence.tsv"),
        List.of("k", "log_evidence"),
        evidence.length,
        i -> List.of(strengths.get(i), evidence[i]));
    job.results(Map.of("k", strength, "best_k", best, "log_evidence", gain));
    LinearInverse.Verdict verdict = LinearInverse.verdict(evidence);
    if (data.measure().isPower()) {
      job.note(
          "The evidence is of all the band's power, and says nothing of the prior's fit to the"
              + " contrast.");
    } else if (verdict == LinearInverse.Verdict.AGAINST) {
      job.warn(
          "The EEG or MEG speaks against the fMRI prior: the data are over ten times as likely"
              + " without it than with K = 10. Check that both come from one task and time, and"
              + " compare with --fmri none.");
    } else {
      job.note(
          (verdict == LinearInverse.Verdict.UNDECIDED
                  ? "The data hardly tell whether the fMRI prior helps"
                  : "The data support the fMRI prior")
              + ": their evidence is greatest at K = "
              + Text.number(best)
              + ", by a logarithm of "
              + Text.number(gain, 2)
              + " over no prior.");
    }
    return new LinePlot(
        "Evidence for the fMRI prior",
        "log₁₀ K",
        "ln of the odds over no prior",
        List.of(
            new LinePlot.Curve(
                "Evidence", strengths.stream().mapToDouble(Math::log10).toArray(), evidence)));
  }

  private static LinePlot reportLambda(Job job, LinearInverse.Solution solution) {
    double chosen = solution.lambda();
    job.results(Map.of("lambda", chosen, "explained", solution.explained()));
    job.note(
        "Lambda is "
            + Text.number(chosen, 3)
            + ", and the currents explain "
            + Math.round(100 * solution.explained())
            + " % of the whitened data.");

    BiFunction<String, DoubleStream, LinePlot.Curve> curve =
        (name, values) -> {
          List<double[]> norms = values.mapToObj(solution::norms).toList();
          return new LinePlot.Curve(
              name,
              norms.stream().mapToDouble(n -> Math.log10(n[0])).toArray(),
              norms.stream().mapToDouble(n -> Math.log10(n[1])).toArray());
        };
    return new LinePlot(
        "L-curve",
        "log₁₀ of the residual's norm",
        "log₁₀ of the solution's norm",
        List.of(
            curve.apply(
                "λ from a thousandth to a thousand times that",
                IntStream.rangeClosed(-30, 30)
                    .mapToDouble(step -> chosen * Math.pow(10, step / 10.0))),
            curve.apply("λ = " + Text.number(chosen, 3), DoubleStream.of(chosen))));
  }
}
