package sulcus.inverse.bayes;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.Measure;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/**
 * Estimates a variance for each source in each window of time, under a gamma prior about v₀ᵢ =
 * v_base (1 + (m₀ − 1) t̂ᵢ²), where t̂ is the fMRI's map over its maximum.
 */
public record HierarchicalBayes(
    BayesSettings settings, @Nullable Prior prior, @Nullable ArtifactDipoles artifacts) {
  /**
   * A noise covariance from the baseline leaves nothing for v_base, so the sources get at least
   * this share of its power.
   */
  private static final double FLOOR = 0.03;

  /**
   * A filter, and how it was found.
   *
   * @param baselineVariance v_base, in (A·m)²
   * @param floored whether v_base is its floor, since the noise covariance explains the baseline
   * @param toTrials whether single trials were fitted
   */
  public record Fit(
      BayesianFilter filter,
      List<WindowFit> windows,
      double baselineVariance,
      boolean floored,
      boolean toTrials) {}

  /** With no fMRI and no artefact dipoles. */
  public static HierarchicalBayes of(BayesSettings settings) {
    return new HierarchicalBayes(settings, null, null);
  }

  public HierarchicalBayes with(@Nullable Prior fmri) {
    return new HierarchicalBayes(settings, fmri, artifacts);
  }

  /** The dipoles must have been made for the channels of the problem to be fitted. */
  public HierarchicalBayes withArtifacts(@Nullable ArtifactDipoles dipoles) {
    return new HierarchicalBayes(settings, prior, dipoles);
  }

  /**
   * Fits the windows that touch the problem's range, to all its trials or else to its average.
   * Warns if one does not converge.
   */
  public Fit fit(InverseProblem problem, Monitor monitor) {
    return fit(problem, 0, monitor);
  }

  /**
   * The same, after which strong sources get an {@link Extent} of up to this radius; 0 for none.
   * That needs an amplitude, and sources along the normals of a surface.
   */
  public Fit fit(InverseProblem problem, double extentMm, Monitor monitor) {
    return fit(problem, extentMm, 1, monitor);
  }

  /** The same, where free sources have this share of their variance across their normals. */
  public Fit fit(InverseProblem problem, double extentMm, double loose, Monitor monitor) {
    Contrast data = problem.data();
    TimeAxis axis = data.axis();
    TimeAxis.Range baseline =
        settings.baseline() == null
            ? axis.beforeZero()
            : axis.range(settings.baseline(), "‘baseline’");
    double[] shape = shape(problem.leadField().sources(), monitor);
    boolean toTrials =
        !settings.toAverage() && data.conditions().stream().allMatch(c -> c.trials() != null);
    double share = toTrials ? 1 : data.averageNoiseShare();
    SourceModel whole =
        new SourceModel(
            problem.leadField(),
            problem.noise().times(share),
            problem.whitener().times(1 / Math.sqrt(share)),
            settings.fwhmMm(),
            artifacts,
            loose);
    SourceModel model = whole.withoutLearnt();
    List<TimeAxis.Range> windows = settings.windows(axis, data.range());
    List<TimeAxis.Range> spans =
        Stream.concat(windows.stream(), Stream.of(baseline).filter(b -> b.count() > 0)).toList();
    List<Observed> observed =
        toTrials
            ? Observed.ofTrials(data, model.whitener(), spans, monitor)
            : Observed.ofAverage(data, model.whitener(), spans);

    if (!data.measure().isPower()) {
      data.warnOfOffsets(
          baseline, problem.whitener().times(1 / Math.sqrt(data.averageNoiseShare())), monitor);
    }

    CorticalSmoothing smoothing = model.smoothing(monitor);
    Patterns patterns = model.patterns(smoothing);
    MinimumNormFit uniform =
        new MinimumNormFit(
            patterns.scatter(
                IntStream.range(0, shape.length).toArray(),
                Arrays.stream(shape).map(s -> 1).toArray()));
    double floor = uniform.factorFor(FLOOR);
    double base = baseline.count() == 0 ? floor : uniform.best(observed.get(windows.size()), floor);
    VarianceSearch search =
        new VarianceSearch(patterns, Arrays.stream(shape).map(s -> s * base).toArray());

    Matrix variances = Matrix.zeros(windows.size(), patterns.groups());
    List<WindowFit> fits =
        Parallel.map(
            "Fitting the sources' variances",
            windows.size(),
            monitor,
            w ->
                fitWindow(
                    search,
                    observed.get(w),
                    axis.slice(windows.get(w)).span(),
                    row -> variances.set(w, 0, Matrix.wrap(1, row.length, row)),
                    monitor));
    warnUnlessConverged(fits, monitor);
    List<Extent> extents = List.of();
    if (extentMm > 0
        && data.measure() == Measure.AMPLITUDE
        && model.components() == 1
        && problem.leadField().sources().surface() != null) {
      extents =
          new ExtentSearch(model, patterns, extentMm, shape, search.prior())
              .find(
                  variances,
                  fits,
                  Observed.ofAverage(data, model.whitener(), windows),
                  data.averageNoiseShare() / share,
                  observed,
                  monitor);
    }
    return new Fit(
        new BayesianFilter(
            whole,
            windows.stream().map(w -> covered(axis, w)).toList(),
            whole.withLearnt(variances),
            extents,
            smoothing,
            whole.variances() == model.variances() ? patterns : whole.patterns(smoothing)),
        fits,
        base,
        base == floor,
        toTrials);
  }

  /** To half a sample beyond its first and its last. */
  private static TimeSpan covered(TimeAxis axis, TimeAxis.Range window) {
    return new TimeSpan(
        axis.time(window.from()) - 0.5 / axis.rateHz(),
        axis.time(window.to()) - 0.5 / axis.rateHz());
  }

  private void warnUnlessConverged(List<WindowFit> fits, Monitor monitor) {
    List<String> open =
        fits.stream().filter(fit -> !fit.converged()).map(fit -> fit.span().toString()).toList();
    if (!open.isEmpty()) {
      monitor.warn(
          "The fit has not converged in "
              + open.size()
              + " of "
              + Text.count(fits.size(), "window")
              + " ("
              + Text.list(open)
              + "): the free energy was still rising after "
              + settings.passes()
              + " passes. Raise ‘passes’.");
    }
  }

  private WindowFit fitWindow(
      VarianceSearch search,
      Observed data,
      TimeSpan span,
      Consumer<double[]> variances,
      Monitor monitor) {
    double gamma0 = settings.confidence().gamma0(data.samples());
    if (data.power() == 0) {
      variances.accept(search.prior());
      return new WindowFit(span, data.samples(), gamma0, 1, new double[1], true);
    }
    VarianceSearch.Found found =
        search.find(data, gamma0, settings.passes(), settings.tolerance(), monitor);
    variances.accept(found.ascent().variances());
    return new WindowFit(
        span,
        data.samples(),
        gamma0,
        found.ascent().beta(),
        found.ascent().energies(),
        found.converged());
  }

  /** v₀ / v_base of each source. */
  private double[] shape(SourceSpace sources, Monitor monitor) {
    double[] map = prior == null ? new double[sources.size()] : prior.on(sources).values();
    double most = Arrays.stream(map).max().orElseThrow();
    if (prior != null && most == 0) {
      monitor.warn(
          "‘prior’ is zero at all of the lead field's sources, so it has no effect. Make it with a"
              + " lower ‘threshold’.");
    }
    return Arrays.stream(map)
        .map(t -> t == 0 ? 1 : 1 + (settings.m0() - 1) * Math.pow(t / most, 2))
        .toArray();
  }
}
