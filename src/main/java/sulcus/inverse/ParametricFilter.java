package sulcus.inverse;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * The filters of Hori and He: B = R Aᵀ (A R Aᵀ + γ Q)⁻¹.
 *
 * @param signalCovariance how the Wiener filter estimates R
 * @param correlated whether the matrix methods keep R's entries off the diagonal
 * @param repeats how often the modified matrix method feeds its own filter back
 */
public record ParametricFilter(
    Kind kind,
    SignalCovariance signalCovariance,
    boolean correlated,
    int repeats,
    Regularisation regularisation) {
  /** What is known of the covariances. */
  public enum Kind {
    /** The parametric projection filter: R = I. */
    PPF,
    /** The parametric Wiener filter: R and Q are both estimated. */
    PWF,
    /** R = Q = I. */
    TIKHONOV,
    /** The truncated singular value decomposition. */
    TSVD;

    public boolean needsNoise() {
      return this == PPF || this == PWF;
    }

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** The estimates of R. */
  public enum SignalCovariance {
    SVD,
    MATRIX,
    MODIFIED_MATRIX;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** A kernel (sources × channels), its γ, and whether a rule stopped at the greatest γ allowed. */
  public record Fit(Matrix kernel, double gamma, boolean capped, int rank) {}

  /** A filter with the default settings. */
  public static ParametricFilter of(Kind kind) {
    return new ParametricFilter(
        kind, SignalCovariance.SVD, false, 1, Regularisation.by(Regularisation.Rule.ITERATION));
  }

  public ParametricFilter with(Regularisation rule) {
    return new ParametricFilter(kind, signalCovariance, correlated, repeats, rule);
  }

  public ParametricFilter with(SignalCovariance estimate, boolean keepCorrelations) {
    return new ParametricFilter(kind, estimate, keepCorrelations, repeats, regularisation);
  }

  /** Whether it cannot be fitted without a noise covariance. */
  public boolean needsNoise() {
    return kind.needsNoise() || regularisation.rule() == Regularisation.Rule.ITERATION;
  }

  /**
   * Fits the filter to a range of the data's samples.
   *
   * @param gain channels in use × sources
   * @param noise a single trial's covariance over the channels in use
   */
  public Fit fit(
      Matrix gain,
      Conditioning conditioning,
      Contrast data,
      TimeAxis.Range samples,
      @Nullable Matrix noise,
      Monitor monitor) {
    if (noise == null && needsNoise()) {
      throw new IllegalArgumentException("This filter needs a noise covariance");
    }
    Contrast.Moment imaged = data.imagedMoment(samples, monitor);
    Conditioning.Whitening whitening =
        noise == null
            ? new Conditioning.Whitening(conditioning.basis(), conditioning.basis())
            : conditioning.whiten(noise, imaged.matrix());
    Matrix trialNoise = noise == null ? Matrix.zeros(gain.rows(), gain.rows()) : noise;
    ToDoubleFunction<FilterFamily> choice =
        family ->
            family.choose(regularisation, imaged.matrix(), trialNoise.times(imaged.noiseShare()));
    SourceCovariance sources = SourceCovariance.identity(gain.columns());
    if (kind == Kind.PWF) {
      sources =
          estimateSources(gain, whitening, trialNoise, data.signalMoment(samples, monitor), choice);
    }
    FilterFamily family =
        FilterFamily.of(
            gain, kind.needsNoise() ? whitening.whitener() : whitening.subspace(), sources);
    double gamma = choice.applyAsDouble(family);
    boolean capped =
        regularisation.rule() != Regularisation.Rule.FIXED
            && regularisation.rule() != Regularisation.Rule.BALANCED
            && gamma >= FilterFamily.CAP;
    return new Fit(
        kind == Kind.TSVD ? family.truncatedKernel(gamma) : family.kernel(gamma),
        gamma,
        capped,
        family.rank());
  }

  private SourceCovariance estimateSources(
      Matrix gain,
      Conditioning.Whitening whitening,
      Matrix noise,
      Contrast.Moment signal,
      ToDoubleFunction<FilterFamily> choice) {
    Matrix whitener = whitening.whitener();
    // Whitened, Q is I: the eigenvalues of P above 1 are the positive part of P − Q.
    Eigen moment = whitener.sandwich(signal.matrix()).times(1 / signal.noiseShare()).eigen();
    Eigen excess = moment.leading(moment.countAbove(1 + 1e-6));
    SourceCovariance sources = SourceCovariance.identity(gain.columns());
    if (excess.values().length == 0) {
      return sources;
    }
    if (signalCovariance == SignalCovariance.SVD) {
      return bySubspace(whitener.times(gain), moment);
    }
    // Q Wᵀ undoes the whitener.
    Matrix root =
        noise.timesTransposed(whitener).times(excess.scaledVectors(v -> Math.sqrt(v - 1)));
    int passes = signalCovariance == SignalCovariance.MATRIX ? 1 : 1 + repeats;
    for (int pass = 0; pass < passes; pass++) {
      FilterFamily family =
          FilterFamily.of(gain, pass == 0 ? whitening.subspace() : whitener, sources);
      Matrix factor = family.kernel(choice.applyAsDouble(family)).times(root);
      sources =
          correlated
              ? SourceCovariance.lowRank(factor)
              : SourceCovariance.diagonal(factor.rowDots(factor));
    }
    return sources;
  }

  /**
   * Rᵢᵢ = f(1/ξᵢ), ξᵢ = aᵢᵀ P⁻¹ aᵢ / aᵢᵀ aᵢ, with P no smaller than the noise and f(x) = x − min x.
   */
  private static SourceCovariance bySubspace(Matrix whitenedGain, Eigen moment) {
    Matrix columns = whitenedGain.transpose();
    Matrix damped = columns.times(moment.scaledVectors(v -> 1 / Math.sqrt(Math.max(v, 1))));
    double[] lengths = columns.rowDots(columns);
    double[] dampedLengths = damped.rowDots(damped);
    double[] scores =
        IntStream.range(0, lengths.length)
            .mapToDouble(i -> lengths[i] / dampedLengths[i])
            .toArray();
    // Just under the least score, so that R stays positive even if all scores are equal.
    double floor = (1 - 1e-9) * Arrays.stream(scores).min().orElseThrow();
    return SourceCovariance.diagonal(Arrays.stream(scores).map(score -> score - floor).toArray());
  }
}
