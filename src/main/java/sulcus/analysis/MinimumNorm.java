package sulcus.analysis;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Prior;
import sulcus.inverse.Contrast;
import sulcus.inverse.Estimate;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Measure;
import sulcus.inverse.Regularisation;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.internal.Modality;

/** Babiloni's fMRI-weighted minimum norm, and MNE, dSPM, sLORETA and eLORETA. */
public final class MinimumNorm extends InverseMethod<MinimumNorm> implements Imaging {
  private static final int FEW_ELECTRODES = 28;

  /** The exponent p of the sources' weights ‖a‖^(−2p), and whether a is the whitened gain. */
  public record Depth(double exponent, boolean whitened) {
    public static final Depth WHITENED = new Depth(0.5, true);
  }

  /**
   * A map, and how its filter was chosen.
   *
   * @param regularisation the rule or number that gave the solution's λ
   * @param strength K; 1 without a prior
   * @param evidence for each of {@link LinearInverse#STRENGTHS}; empty without a prior
   */
  public record Fit(
      Imaged map,
      InverseProblem problem,
      LinearInverse.Solution solution,
      Regularisation regularisation,
      Depth depth,
      double strength,
      double[] evidence) {}

  private final Forward field;
  private final LinearInverse.Method method;
  private Regularisation lambda = Regularisation.by(Regularisation.Rule.L_CURVE);
  private @Nullable Depth depth;
  private @Nullable Prior prior;
  private LinearInverse.Metric metric = LinearInverse.Metric.DIAG;
  private OptionalDouble strength = OptionalDouble.empty();

  public MinimumNorm(Forward field, LinearInverse.Method method) {
    this.field = field;
    this.method = method;
    monitor = field.monitor();
  }

  /** On the scale of 1 / SNR². */
  public MinimumNorm lambda(double value) {
    return lambda(
        Regularisation.fixed(within("‘lambda’", value, Double.MIN_NORMAL, Double.MAX_VALUE)));
  }

  /** By default the L-curve, which for a rhythm gives way to what suits its noise. */
  public MinimumNorm lambda(Regularisation rule) {
    return with(copy -> copy.lambda = rule);
  }

  /** The exponent, from 0 to 2; by default the one that the method was published with. */
  public MinimumNorm depth(double exponent) {
    return depth(new Depth(within("‘depth’", exponent, 0, 2), false));
  }

  public MinimumNorm depth(Depth weights) {
    if (method == LinearInverse.Method.ELORETA && weights.exponent != 0) {
      throw new UsageException(
          "‘depth’ does not go with eloreta, which finds its own weights. Leave it out.");
    }
    return with(copy -> copy.depth = weights);
  }

  /** Makes the most active source's variance K times an inactive one's. The paper has K = 10. */
  public MinimumNorm prior(PriorSource fmri, double k) {
    return prior(fmri).with(copy -> copy.strength = OptionalDouble.of(within("‘k’", k, 1, 1e9)));
  }

  /** With the K of greatest evidence. */
  public MinimumNorm prior(PriorSource fmri) {
    return with(
        copy -> {
          copy.prior = fmri.priorOn(field);
          copy.strength = OptionalDouble.empty();
        });
  }

  /**
   * Lets the prior also couple its active sources, for which it must have been made with BOLD runs.
   */
  public MinimumNorm coupled() {
    return with(copy -> copy.metric = LinearInverse.Metric.CORR);
  }

  @Override
  public Estimate apply(Selection data) {
    return fit(data).map.estimate();
  }

  public Fit fit(Selection data) {
    InverseInputs inputs = inputs(data);
    Regularisation rule = inputs.suiting(lambda, Regularisation.Rule.L_CURVE, forRhythm(data));
    Forward.Problem checked = field.problem(inputs, forRhythm(data), monitor);
    InverseProblem problem = checked.problem();
    InverseInputs.requireMemory(
        problem.data(), problem.leadField().sources().size(), problem.components(), 2);
    Depth weights = depthFor(problem, rule);
    LinearInverse inverse = depth(weights).lambda(rule).filters(problem);
    double[] evidence = prior == null ? new double[0] : inverse.evidence(monitor);
    if (prior != null) {
      judgePrior(evidence, problem.data());
    }
    double k = prior == null ? 1 : strength.orElse(LinearInverse.bestStrength(evidence));
    LinearInverse.Solution solution = inverse.solve(k, rule);
    Imaged map = checked.image(solution.kept(), () -> solution.estimate(monitor), monitor);
    return new Fit(
        prior == null ? map.withCheckedPeak(problem, monitor) : map,
        problem,
        solution,
        rule,
        weights,
        k,
        evidence);
  }

  /** The problem that {@link #fit} solves. */
  public InverseProblem problem(Selection data) {
    return field.problem(inputs(data), forRhythm(data), monitor).problem();
  }

  /** Its filters for every λ and K. */
  public LinearInverse filters(InverseProblem problem) {
    Depth weights = depthFor(problem, lambda);
    LinearInverse plain =
        LinearInverse.of(problem, method, weights.exponent, weights.whitened, lambda, monitor);
    return prior == null ? plain : plain.with(prior, metric);
  }

  private static RhythmNoise forRhythm(Selection data) {
    return data.measure == Measure.LOG_POWER ? RhythmNoise.POOLED : RhythmNoise.WHITE;
  }

  /**
   * With few electrodes a deep source is much like a shallow one, and the paper's weights pull the
   * peak inwards. They stay where the user has set the filter up by hand, or follows the paper with
   * a prior.
   */
  private Depth depthFor(InverseProblem problem, Regularisation rule) {
    if (depth != null) {
      return depth;
    }
    Sensors sensors = problem.data().sensors();
    // Bad electrodes count, so that everyone with one cap is imaged alike.
    int cap = Modality.EEG.rows(problem.data().conditions().get(0).average().sensors()).length;
    if (method == LinearInverse.Method.WEIGHTED
        && cap < FEW_ELECTRODES
        && sensors.good(ChannelType.EEG).length == sensors.size()
        && problem.data().measure() == Measure.AMPLITUDE
        && prior == null
        && rule.rule() != Regularisation.Rule.FIXED) {
      monitor.note(
          "With "
              + sensors.size()
              + " electrodes the paper's weights pull a peak inwards, so ‘depth’ is whitened. 1"
              + " gives the paper's.");
      return Depth.WHITENED;
    }
    return new Depth(method.usualDepth(), false);
  }

  private void judgePrior(double[] evidence, Contrast data) {
    double best = LinearInverse.bestStrength(evidence);
    LinearInverse.Verdict verdict = LinearInverse.verdict(evidence);
    if (data.measure().isPower()) {
      monitor.note(
          "The evidence is of all the band's power, and says nothing of the prior's fit to the"
              + " contrast.");
    } else if (verdict == LinearInverse.Verdict.AGAINST) {
      monitor.warn(
          "The EEG or MEG speaks against the fMRI prior: the data are over ten times as likely"
              + " without it than with K = 10. Check that both come from one task and time, and"
              + " compare with ‘fMRI metric’ none.");
    } else {
      monitor.note(
          (verdict == LinearInverse.Verdict.UNDECIDED
                  ? "The data hardly tell whether the fMRI prior helps"
                  : "The data support the fMRI prior")
              + ": their evidence is greatest at K = "
              + Text.number(best)
              + ", by a logarithm of "
              + Text.number(evidence[LinearInverse.STRENGTHS.indexOf(best)], 2)
              + " over no prior.");
    }
    warnOfCancelledPrior(data);
    if (!data.isRatio()
        && (method == LinearInverse.Method.DSPM || method == LinearInverse.Method.SLORETA)) {
      monitor.note(
          "‘method’ "
              + Text.id(method)
              + " divides each source by its noise, which undoes much of the prior's weight on it."
              + " weighted and mne keep it.");
    }
  }
}
