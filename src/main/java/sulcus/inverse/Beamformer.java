package sulcus.inverse;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * The linearly constrained minimum-variance filter (Van Veen et al., IEEE Trans Biomed Eng 44:867,
 * 1997): w ∝ C⁻¹ l, with the whitened gain l of a source and the whitened, loaded second moment C
 * of the data. One filter serves all conditions of the problem.
 */
public final class Beamformer {
  /** The usual loading, as a share of the mean whitened variance. */
  public static final double USUAL_LOADING = 0.05;

  /**
   * With twice as many samples as dimensions, half of the signal-to-noise ratio is lost (Reed et
   * al., 1974).
   */
  private static final int SAMPLES_PER_DIMENSION = 3;

  /**
   * A direction with less than this share of the strongest one's power is silent, as a radial one
   * is to MEG in a sphere.
   */
  private static final double SILENT = 1e-6;

  /** How each source's weights are scaled. */
  public enum Scaling {
    /** A single trial's noise comes out with variance 1. */
    UNIT_NOISE_GAIN,
    /** The source's own moment comes out, in A·m. */
    UNIT_GAIN;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  private final InverseProblem problem;
  private final Scaling scaling;
  private final double loading;
  private final Matrix kernel;

  private Beamformer(InverseProblem problem, Scaling scaling, double loading, Matrix kernel) {
    this.problem = problem;
    this.scaling = scaling;
    this.loading = loading;
    this.kernel = kernel;
  }

  /** The usual beamformer: unit noise gain, fitted to all samples of the problem's data. */
  public static Beamformer of(InverseProblem problem, Monitor monitor) {
    return of(
        problem, problem.data().axis().all(), USUAL_LOADING, Scaling.UNIT_NOISE_GAIN, monitor);
  }

  /**
   * Fits the filter.
   *
   * @param samples those from which the data's covariance is taken
   * @param loading what is added to its diagonal, as a share of that diagonal's mean
   */
  public static Beamformer of(
      InverseProblem problem,
      TimeAxis.Range samples,
      double loading,
      Scaling scaling,
      Monitor monitor) {
    return fit(problem, samples, loading, scaling, RhythmNoise::levelledIfRuled, monitor);
  }

  /**
   * The same for trials that hold only a band's cross-spectra. There a rhythm stands far above the
   * noise even if it does not rule, so for a measure of each trial its strongest patterns are
   * always levelled.
   */
  public static Beamformer ofBand(
      InverseProblem problem,
      TimeAxis.Range samples,
      double loading,
      Scaling scaling,
      Monitor monitor) {
    return fit(problem, samples, loading, scaling, RhythmNoise::levelled, monitor);
  }

  private static Beamformer fit(
      InverseProblem problem,
      TimeAxis.Range samples,
      double loading,
      Scaling scaling,
      UnaryOperator<Eigen> levelling,
      Monitor monitor) {
    Matrix moment = problem.whitener().sandwich(moment(problem, samples, monitor));
    if (!moment.isFinite() || !(moment.trace() > 0)) {
      throw new InputException(
          "The data are flat, or are not numbers, within ‘covariance time’. Choose another range.");
    }
    Eigen eigen =
        problem.data().measure().isPerTrial() ? levelling.apply(moment.eigen()) : moment.eigen();
    int spanned = eigen.countAbove(1e-10 * eigen.values()[0]);
    double used = spanned < problem.rank() ? Math.max(loading, USUAL_LOADING) : loading;
    if (used > loading) {
      monitor.warn(
          "The data's covariance spans "
              + spanned
              + " of "
              + problem.rank()
              + " dimensions and has no inverse, so ‘regularisation’ is raised to "
              + Text.number(used)
              + ".");
    }
    double load = used * Arrays.stream(eigen.values()).sum() / problem.rank();
    Matrix gains = problem.whitenedGain().transpose();
    Matrix passed = gains.times(eigen.map(value -> 1 / (Math.max(value, 0) + load)));
    SourceSpace sources = problem.leadField().sources();
    Matrix weights = Matrix.zeros(sources.size(), problem.rank());
    int components = problem.components();
    Parallel.loop(
        "Fitting the beamformer",
        sources.size(),
        monitor,
        s -> {
          int[] own = IntStream.range(s * components, (s + 1) * components).toArray();
          Matrix gain = gains.selectRows(own);
          Matrix weight = passed.selectRows(own);
          if (gain.maxAbs() == 0) {
            return;
          }
          if (components > 1) {
            Matrix direction = direction(gain, weight, sources.normals().get(s));
            gain = direction.times(gain);
            weight = direction.times(weight);
          }
          weights.set(
              s,
              0,
              weight.times(
                  1 / (scaling == Scaling.UNIT_GAIN ? weight.rowDots(gain)[0] : weight.norm())));
        });
    return new Beamformer(problem, scaling, used, weights.times(problem.whitener()));
  }

  /** Every condition weighs the same, so that the filter favours none. */
  private static Matrix moment(InverseProblem problem, TimeAxis.Range samples, Monitor monitor) {
    Contrast data = problem.data();
    boolean single = data.conditions().stream().allMatch(c -> c.trials() != null);
    long count =
        samples.count()
            * data.conditions().stream()
                .mapToLong(c -> single ? c.requireTrials("A beamformer").size() : 1)
                .sum();
    String basis =
        "The data's covariance rests on "
            + Text.count(count, "sample")
            + (single ? " of single trials" : " of the average")
            + ", for a rank of "
            + problem.rank()
            + ".";
    if (count < (long) SAMPLES_PER_DIMENSION * problem.rank()) {
      monitor.warn(
          basis
              + " That is too few: the filter leans on its regularisation, and amplitudes come out"
              + " too low. Widen ‘covariance time’, or give "
              + (single ? "more" : "single")
              + " trials.");
    } else {
      monitor.note(basis);
    }
    return single
        ? data.signalMoment(samples, monitor).matrix()
        : data.conditions().stream()
            .map(c -> samples.of(c.average().data()).selectRows(data.rows()).gram())
            .reduce(Matrix::plus)
            .orElseThrow()
            .times(1.0 / count);
  }

  /**
   * The unit row u of greatest power over noise, u Lᵀ C⁻¹ L uᵀ / u Lᵀ C⁻² L uᵀ (Sekihara et al.,
   * IEEE Trans Biomed Eng 51:1726, 2004), on the side of the normal.
   */
  private static Matrix direction(Matrix gain, Matrix weight, Vec3 normal) {
    Eigen strengths = gain.gram().eigen();
    Matrix seen =
        strengths
            .leading(strengths.countAbove(SILENT * strengths.values()[0]))
            .scaledVectors(v -> 1 / Math.sqrt(v))
            .transpose();
    Matrix white = seen.times(weight).gram().eigen().map(v -> 1 / Math.sqrt(v)).times(seen);
    Matrix best =
        white
            .sandwich(weight.timesTransposed(gain))
            .eigen()
            .leading(1)
            .vectors()
            .transposedTimes(white);
    return best.times((Vec3.of(best.data(), 0).dot(normal) < 0 ? -1 : 1) / best.norm());
  }

  /** The loading that was used, which is raised if the covariance has no inverse. */
  public double loading() {
    return loading;
  }

  /** One row per source, for a free lead field too. */
  public InverseFilter filter() {
    return new InverseFilter(kernel, problem.data().range());
  }

  /** The problem's data through the filter. */
  public SourceEstimate estimate(Monitor monitor) {
    Contrast data = problem.data();
    return data.estimate(
        problem.leadField().sources(),
        data.image(List.of(filter()), monitor),
        new Quantity(Quantity.Kind.CURRENT, "LCMV", unit()));
  }

  /** The filter, for other data. */
  public KeptFilter kept() {
    return new KernelFilter(
        problem.leadField().channels(),
        problem.leadField().sources(),
        1,
        "LCMV",
        unit(),
        new double[0],
        List.of(kernel));
  }

  private String unit() {
    return scaling == Scaling.UNIT_GAIN ? "A·m" : "";
  }
}
