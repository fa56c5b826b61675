package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.inverse.internal.ChangedPower;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * The filters x = R Aᵀ (A R Aᵀ + λ C)⁻¹ b of one problem, for every λ and every strength K of an
 * fMRI prior (Babiloni et al.). R = W P Wᵀ, with the method's weights W and, for α from the prior,
 *
 * <pre>Pᵢⱼ = gᵢ gⱼ corrᵢⱼ,   gᵢ² = 1 + (K − 1) αᵢ / max α</pre>
 *
 * Only the active sources change with K, so a new K costs little more than one decomposition in
 * sensor space.
 */
public final class LinearInverse {
  /** The strengths over which the evidence is reported. */
  public static final List<Double> STRENGTHS =
      List.of(1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0, 50.0, 100.0, 300.0, 1000.0);

  /**
   * The λ of MNE-Python's examples, with which eLORETA's weights are fitted before a rule has
   * chosen one.
   */
  private static final double USUAL_LAMBDA = 1.0 / 9;

  /** Odds of three to one, below which evidence is hardly worth a mention. */
  private static final double NOTABLE = Math.log(3);

  /** Odds of ten to one, which it takes to doubt a user's fMRI. */
  private static final double STRONG = Math.log(10);

  private static final double PAPERS_STRENGTH = 10;

  /** How sources are weighted, and how the result is scaled. */
  public enum Method {
    WEIGHTED("Current"),
    MNE("Current"),
    DSPM("dSPM"),
    SLORETA("sLORETA"),
    ELORETA("eLORETA current");

    private final String quantity;

    Method(String quantity) {
      this.quantity = quantity;
    }

    /** The exponent p of ‖a‖^(−2p) that the method was published with. */
    public double usualDepth() {
      return this == WEIGHTED ? 1 : 0;
    }

    private boolean isNormalised() {
      return this == DSPM || this == SLORETA;
    }

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** What ‖a‖ is taken of, in the weights by depth. */
  public enum Norm {
    /** The referenced gain, or the whitened one for sensors of several types. */
    PLAIN,
    WHITENED,
    /**
     * As in MNE-Python: the strongest direction at the gradiometers, or else the magnetometers, or
     * else the electrodes, with a limit.
     */
    LIMITED
  }

  /** How the prior enters R. */
  public enum Metric {
    NONE,
    DIAG,
    CORR
  }

  /** What the data say about an fMRI prior. */
  public enum Verdict {
    FOR,
    UNDECIDED,
    AGAINST
  }

  private final InverseProblem problem;
  private final Method method;
  private final Looseness loose;
  private final Contrast.Moment moment;
  private final SourceWeights weights;

  /** The whitened A W. */
  private final Matrix gain;

  private final Matrix wholeGram;
  private final PriorCovariance prior;

  /** The evidence and the solutions share their decompositions. */
  private final Map<Double, FilterFamily> families = new ConcurrentHashMap<>();

  private LinearInverse(
      InverseProblem problem,
      Method method,
      Looseness loose,
      Contrast.Moment moment,
      SourceWeights weights,
      Matrix gain,
      Matrix wholeGram,
      PriorCovariance prior) {
    this.problem = problem;
    this.method = method;
    this.loose = loose;
    this.moment = moment;
    this.weights = weights;
    this.gain = gain;
    this.wholeGram = wholeGram;
    this.prior = prior;
  }

  /**
   * The filters without an fMRI.
   *
   * @param depth the exponent p in ‖a‖^(−2p); eLORETA finds its own weights
   * @param regularisation the λ or rule that will be used, on which those depend
   */
  public static LinearInverse of(
      InverseProblem problem,
      Method method,
      double depth,
      Regularisation regularisation,
      Monitor monitor) {
    return of(problem, method, depth, false, regularisation, monitor);
  }

  /**
   * The same; {@code ofWhitenedGain} takes ‖a‖ after whitening, as it always is for sensors of
   * several types.
   */
  public static LinearInverse of(
      InverseProblem problem,
      Method method,
      double depth,
      boolean ofWhitenedGain,
      Regularisation regularisation,
      Monitor monitor) {
    return of(
        problem,
        method,
        depth,
        ofWhitenedGain ? Norm.WHITENED : Norm.PLAIN,
        Looseness.NONE,
        regularisation,
        monitor);
  }

  /** The same with any measure of depth, and with loose sources. */
  public static LinearInverse of(
      InverseProblem problem,
      Method method,
      double depth,
      Norm norm,
      Looseness loose,
      Regularisation regularisation,
      Monitor monitor) {
    loose.require(problem.leadField());
    Matrix whitened = problem.whitenedGain();
    int components = problem.components();
    SourceWeights shapes =
        loose.tangential() < 1 ? loose.roots(problem.leadField().sources()) : null;
    Contrast.Moment moment = problem.data().imagedMoment(problem.data().range(), monitor);
    BiFunction<SourceWeights, Matrix, LinearInverse> weighted =
        (weights, plain) -> {
          Matrix gain = weights.weighColumns(plain);
          return new LinearInverse(
              problem,
              method,
              loose,
              moment,
              weights,
              gain,
              gain.gram(),
              new PriorCovariance(gain, new double[gain.columns() / components]));
        };
    if (method == Method.ELORETA) {
      Matrix seen = shapes == null ? whitened : shapes.weighColumns(whitened.copy());
      double lambda =
          regularisation.rule() == Regularisation.Rule.FIXED
              ? regularisation.value()
              : weighted
                  .apply(
                      ExactWeights.of(seen, components, USUAL_LAMBDA, shapes, monitor),
                      whitened.copy())
                  .solve(1, regularisation)
                  .lambda();
      return weighted.apply(ExactWeights.of(seen, components, lambda, shapes, monitor), whitened);
    }
    SourceWeights byDepth = SourceWeights.byDepth(problem, whitened, depth, norm);
    return weighted.apply(shapes == null ? byDepth : byDepth.times(shapes), whitened);
  }

  /** The same filters under an fMRI prior. */
  public LinearInverse with(Prior fmri, Metric metric) {
    Prior own = fmri.on(problem.leadField().sources());
    double greatest = Arrays.stream(own.values()).max().orElseThrow();
    if (!(greatest > 0)) {
      throw new InputException(
          "‘prior’ has no active source among the lead field's. Make it with a lower ‘threshold’.");
    }
    if (metric == Metric.CORR && own.coupling() == null) {
      throw new InputException(
          "‘fMRI metric’ corr needs the coupling between sources, which ‘prior’ lacks. Run"
              + " fmri-prior with ‘BOLD runs’ and ‘events’, or use ‘fMRI metric’ diag.");
    }
    PriorCovariance diagonal =
        new PriorCovariance(
            gain,
            Arrays.stream(own.values())
                .map(alpha -> metric == Metric.NONE ? 0 : alpha / greatest)
                .toArray());
    return with(metric == Metric.CORR ? diagonal.coupled(own.coupling(), 1) : diagonal);
  }

  InverseProblem problem() {
    return problem;
  }

  /** The same with only this share of each active source's variance coupled. */
  LinearInverse coupledBy(double share) {
    return with(prior.coupledBy(share));
  }

  private LinearInverse with(PriorCovariance other) {
    return new LinearInverse(problem, method, loose, moment, weights, gain, wholeGram, other);
  }

  private FilterFamily family(double strength) {
    FilterFamily known = families.get(strength);
    FilterFamily family = known == null ? decompose(strength) : known;
    if (STRENGTHS.contains(strength)) {
      families.put(strength, family);
    }
    return family;
  }

  private FilterFamily decompose(double strength) {
    return new FilterFamily(
        gain, problem.whitener(), prior.at(strength), wholeGram.plus(prior.addedGram(strength)));
  }

  /**
   * How much likelier the data are under each of {@link #STRENGTHS} than with no fMRI, as natural
   * logarithms. The data count for as many samples as they hold independent patterns. For a
   * contrast of powers they are its {@link ChangedPower}.
   */
  public double[] evidence(Monitor monitor) {
    return evidence(STRENGTHS, weighed(monitor), monitor);
  }

  /** The moment whose evidence is taken. */
  Matrix weighed(Monitor monitor) {
    Contrast data = problem.data();
    return data.measure().isPower() && data.isComparison()
        ? ChangedPower.of(problem, monitor)
        : moment.matrix();
  }

  double[] evidence(List<Double> strengths, Matrix weighed, Monitor monitor) {
    Matrix whitened = problem.whitener().sandwich(weighed);
    double patterns = Math.pow(whitened.trace() / whitened.norm(), 2);
    double without = family(1).evidence(weighed);
    return Parallel.map(
            "Weighing the evidence",
            strengths.size(),
            monitor,
            i -> family(strengths.get(i)).evidence(weighed))
        .stream()
        .mapToDouble(value -> whitened.trace() > 0 ? patterns * (value - without) : 0)
        .toArray();
  }

  /** The strength of greatest evidence; of equals, the weakest. */
  public static double bestStrength(double[] evidence) {
    return STRENGTHS.get(
        IntStream.range(0, evidence.length)
            .reduce((a, b) -> evidence[b] > evidence[a] ? b : a)
            .orElseThrow());
  }

  /**
   * For the prior if some K makes the data three times as likely; else against it if the paper's K
   * = 10 makes them a tenth as likely, or less.
   */
  public static Verdict verdict(double[] evidence) {
    if (Arrays.stream(evidence).anyMatch(odds -> odds >= NOTABLE)) {
      return Verdict.FOR;
    }
    return evidence[STRENGTHS.indexOf(PAPERS_STRENGTH)] <= -STRONG
        ? Verdict.AGAINST
        : Verdict.UNDECIDED;
  }

  /** The filter for a strength K, with its λ given or chosen. */
  public Solution solve(double strength, Regularisation regularisation) {
    FilterFamily family = family(strength);
    return new Solution(
        family,
        family.power(moment.matrix()),
        family.choose(regularisation, moment.matrix(), problem.noise().times(moment.noiseShare())));
  }

  /** One filter. */
  public final class Solution {
    private final FilterFamily family;
    private final double lambda;

    /** The data's power along each of the family's components. */
    private final double[] power;

    private double @Nullable [] factors;

    private Solution(FilterFamily family, double[] power, double lambda) {
      this.family = family;
      this.power = power;
      this.lambda = lambda;
    }

    /** On the scale of 1 / SNR². */
    public double lambda() {
      return lambda;
    }

    /** The same K with another λ, which needs no new decomposition. */
    public Solution with(double newLambda) {
      return new Solution(family, power, newLambda);
    }

    /** The norms of the whitened residual and of the solution, for any λ. */
    public double[] norms(double anyLambda) {
      return family.norms(power, anyLambda);
    }

    /** The share of the whitened data's power that the currents explain. */
    public double explained() {
      double whole = Arrays.stream(power).sum();
      return whole > 0 ? 1 - Math.pow(norms(lambda)[0], 2) / whole : 0;
    }

    /** The lead field's columns × the channels in use. */
    public InverseFilter filter() {
      return new InverseFilter(scaled(family.kernel(lambda)), problem.data().range());
    }

    /** The same filter, for other data. */
    public KernelFilter kept() {
      return (KernelFilter)
          loose.output(KernelFilter.of(problem, filter().kernel(), method.quantity, unit()));
    }

    public SourceEstimate estimate(Monitor monitor) {
      Contrast data = problem.data();

      if (data.measure().isPower()) {
        return loose.signed()
            ? kept().estimate(data, monitor)
            : problem.estimate(List.of(filter()), method.quantity, unit(), monitor);
      }
      return amplitudes(data);
    }

    /** One column of {@link #estimate(Monitor)}, at a fraction of its cost. */
    public SourceEstimate estimate(int column, Monitor monitor) {
      Contrast data = problem.data();
      int sample = data.range().from() + column;
      return data.measure().isPower()
          ? estimate(monitor)
          : amplitudes(data.over(new TimeAxis.Range(sample, sample + 1)));
    }

    private String unit() {
      return method.isNormalised() ? "" : "A·m";
    }

    /** For a few samples this is far less work than the filter itself. */
    private SourceEstimate amplitudes(Contrast data) {
      SourceSpace sources = problem.leadField().sources();
      Matrix currents = scaled(family.apply(lambda, data.amplitude(data.range())));
      int components = loose.signed() ? 1 : problem.components();
      return data.estimate(
          sources,
          components < problem.components()
              ? Looseness.alongNormals(sources, currents)
              : Contrast.magnitudes(currents, components),
          Quantity.ofFilter(method.quantity, unit(), components));
    }

    /**
     * Undoes the weights in place, and for dSPM and sLORETA divides each source by its standard
     * deviation.
     */
    private Matrix scaled(Matrix weighted) {
      Matrix currents = weights.weighRows(weighted);
      if (method.isNormalised()) {
        currents.multiplyRows(normalisation());
      }
      return currents;
    }

    private synchronized double[] normalisation() {
      if (factors == null) {
        Matrix spread =
            weights.weighRows(
                family.patterns(
                    v ->
                        method == Method.DSPM
                            ? 1 / (v + lambda)
                            : 1 / Math.sqrt(lambda * (v + lambda))));
        double[] variances = spread.rowDots(spread);
        int components = problem.components();
        factors = new double[variances.length];
        for (int first = 0; first < factors.length; first += components) {
          double variance = 0;
          for (int c = first; c < first + components; c++) {
            variance += moment.noiseShare() * variances[c];
          }
          Arrays.fill(
              factors, first, first + components, variance > 0 ? 1 / Math.sqrt(variance) : 0);
        }
      }
      return factors;
    }
  }
}
