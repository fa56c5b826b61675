package sulcus.analysis;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import sulcus.core.UsageException;
import sulcus.fmri.Prior;
import sulcus.inverse.Estimate;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Looseness;
import sulcus.inverse.Measure;
import sulcus.inverse.PriorChoice;
import sulcus.inverse.Regularisation;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.internal.Modality;

/** Babiloni's fMRI-weighted minimum norm, and MNE, dSPM, sLORETA and eLORETA. */
public final class MinimumNorm extends InverseMethod<MinimumNorm> implements Imaging {
  private static final int FEW_ELECTRODES = 28;

  /** The exponent p of the sources' weights ‖a‖^(−2p), and what ‖a‖ is taken of. */
  public record Depth(double exponent, LinearInverse.Norm norm) {
    /** MNE-Python's default. */
    public static final Depth MNE = new Depth(0.8, LinearInverse.Norm.LIMITED);

    public static final Depth WHITENED = new Depth(0.5, true);

    public Depth(double exponent, boolean whitened) {
      this(exponent, whitened ? LinearInverse.Norm.WHITENED : LinearInverse.Norm.PLAIN);
    }

    public boolean whitened() {
      return norm == LinearInverse.Norm.WHITENED;
    }
  }

  /**
   * A map, and how its filter was chosen.
   *
   * @param regularisation the rule or number that gave the solution's λ
   * @param prior the form in which it entered; empty without one
   */
  public record Fit(
      Imaged map,
      InverseProblem problem,
      LinearInverse.Solution solution,
      Regularisation regularisation,
      Depth depth,
      Optional<PriorChoice> prior) {
    /** K; 1 without a prior. */
    public double strength() {
      return prior.map(PriorChoice::strength).orElse(1.0);
    }
  }

  private final Forward field;
  private final LinearInverse.Method method;
  private Regularisation lambda = Regularisation.by(Regularisation.Rule.L_CURVE);
  private @Nullable Depth depth;
  private Looseness loose = Looseness.NONE;
  private @Nullable Prior prior;
  private LinearInverse.Metric metric = LinearInverse.Metric.DIAG;
  private OptionalDouble strength = OptionalDouble.empty();
  private @Nullable OptionalDouble blurMm;
  private @Nullable OptionalDouble coupledShare;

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
    if (method == LinearInverse.Method.ELORETA
        && weights.exponent != 0
        && !weights.equals(Depth.MNE)) {
      throw new UsageException(
          "‘depth’ does not go with eloreta, which finds its own weights. Leave it out.");
    }
    return with(copy -> copy.depth = weights);
  }

  /**
   * On a free lead field, gives currents across each normal this share of the variance along it.
   * MNE-Python has 0.2.
   */
  public MinimumNorm loose(double share) {
    return with(copy -> copy.loose = new Looseness(share, loose.signed()));
  }

  /** On a free lead field, gives only each current's part along its normal, with its sign. */
  public MinimumNorm signed() {
    return with(copy -> copy.loose = new Looseness(loose.tangential(), true));
  }

  /** Makes the most active source's variance K times an inactive one's. The paper has K = 10. */
  public MinimumNorm prior(PriorSource fmri, double k) {
    return prior(fmri).with(copy -> copy.strength = OptionalDouble.of(within("‘k’", k, 1, 1e9)));
  }

  /** With the K, the blur and the coupled share of greatest evidence. */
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

  /**
   * How far the prior's places may be off, as a standard deviation in mm; empty leaves it to the
   * evidence. Under a given K the default is 0.
   */
  public MinimumNorm blur(OptionalDouble deviationMm) {
    deviationMm.ifPresent(value -> within("‘blur’", value, 0, 100));
    return with(copy -> copy.blurMm = deviationMm);
  }

  /**
   * Couples only a share of each active source's variance; empty leaves it to the evidence. Under a
   * given K the default is 1.
   */
  public MinimumNorm coupled(OptionalDouble share) {
    share.ifPresent(value -> within("‘coupled share’", value, 0, 1));
    return coupled().with(copy -> copy.coupledShare = share);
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
    LinearInverse plain =
        LinearInverse.of(problem, method, weights.exponent, weights.norm, loose, rule, monitor);
    Optional<PriorChoice> choice = choose(plain, inputs.knowNoise());
    choice.ifPresent(
        own -> {
          PriorVerdict.tell(own, problem.data(), method, strength.isEmpty(), monitor);
          warnOfCancelledPrior(problem.data());
        });
    LinearInverse.Solution solution =
        choice
            .map(own -> own.inverse().solve(own.strength(), rule))
            .orElseGet(() -> plain.solve(1, rule));
    Imaged map = checked.image(solution.kept(), () -> solution.estimate(monitor), monitor);
    return new Fit(
        prior == null ? map.withCheckedPeak(problem, monitor) : map,
        problem,
        solution,
        rule,
        weights,
        choice);
  }

  private Optional<PriorChoice> choose(LinearInverse plain, boolean noiseKnown) {
    PriorChoice.Given usual =
        strength.isPresent()
            ? PriorChoice.Given.paper(strength.getAsDouble())
            : PriorChoice.Given.NOTHING;
    PriorChoice.Given given =
        new PriorChoice.Given(
            strength,
            Objects.requireNonNullElse(blurMm, usual.blurMm()),
            Objects.requireNonNullElse(coupledShare, usual.coupledShare()));
    return Optional.ofNullable(prior)
        .map(own -> PriorChoice.of(plain, own, metric, given, noiseKnown, monitor));
  }

  /** The problem that {@link #fit} solves. */
  public InverseProblem problem(Selection data) {
    return field.problem(inputs(data), forRhythm(data), monitor).problem();
  }

  /** Its filters for every λ and K. */
  public LinearInverse filters(InverseProblem problem) {
    Depth weights = depthFor(problem, lambda);
    LinearInverse plain =
        LinearInverse.of(problem, method, weights.exponent, weights.norm, loose, lambda, monitor);
    return choose(plain, true).map(PriorChoice::inverse).orElse(plain);
  }

  private static RhythmNoise forRhythm(Selection data) {
    return data.measure == Measure.LOG_POWER ? RhythmNoise.POOLED : RhythmNoise.WHITE;
  }

  /**
   * With few electrodes a deep source is much like a shallow one, and the paper's weights pull the
   * peak inwards. In MEG they blow up the sources that it hardly sees. They stay where the user has
   * set the filter up by hand, or follows the paper with a prior.
   */
  private Depth depthFor(InverseProblem problem, Regularisation rule) {
    if (depth != null) {
      return depth;
    }
    Sensors sensors = problem.data().sensors();
    // Bad electrodes count, so that everyone with one cap is imaged alike.
    int cap = Modality.EEG.rows(problem.data().conditions().get(0).average().sensors()).length;
    int electrodes = sensors.good(ChannelType.EEG).length;
    if (method == LinearInverse.Method.WEIGHTED
        && (electrodes == 0 || (cap < FEW_ELECTRODES && electrodes == sensors.size()))
        && problem.data().measure() == Measure.AMPLITUDE
        && prior == null
        && rule.rule() != Regularisation.Rule.FIXED) {
      monitor.note(
          (electrodes == 0 ? "In MEG" : "With " + electrodes + " electrodes")
              + " the paper's weights pull a peak inwards, so ‘depth’ is whitened. 1 gives the"
              + " paper's.");
      return Depth.WHITENED;
    }
    return new Depth(method.usualDepth(), false);
  }
}
