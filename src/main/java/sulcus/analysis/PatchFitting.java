package sulcus.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Prior;
import sulcus.inverse.Contrast;
import sulcus.inverse.Estimate;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.Interval;
import sulcus.inverse.patch.ModelError;
import sulcus.inverse.patch.Patch;
import sulcus.inverse.patch.PatchFit;
import sulcus.inverse.patch.Sheet;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeSpan;

/**
 * Kincses's patch of uniform current, with an interval for its area. The lead field must be on
 * triangles, or be MNE-Python's on a cortex.
 */
public final class PatchFitting extends InverseMethod<PatchFitting> implements Imaging {

  /** A residual of this many times the noise points to an error in the forward model. */
  private static final double NOTABLE_MISFIT = 1.5;

  /**
   * The patches of each condition.
   *
   * @param estimate the first condition's current, less the second's
   */
  public record Fit(
      Estimate estimate, InverseProblem problem, Checks checks, List<PatchFit> conditions) {
    /** Of the first condition's patches together. */
    public double areaMm2() {
      return conditions.get(0).areaMm2();
    }
  }

  private static final CorticalPatch.Settings USUAL =
      CorticalPatch.Settings.of(CorticalPatch.Search.REFINED);

  private final Forward field;
  private final boolean interpolated;
  private CorticalPatch.Search search = USUAL.search();
  private int patches = USUAL.patches();
  private Interval areaMm2 = USUAL.areaMm2();
  private ModelError error = ModelError.NONE;
  private long seed = USUAL.seed();
  private @Nullable Atlas region;
  private @Nullable Prior prior;
  private double[] nuisance = {};

  public PatchFitting(Forward field) {
    this.field = field.forPatches();
    interpolated = this.field.sources().space().placement() != field.sources().space().placement();
    monitor = field.monitor();
  }

  public PatchFitting search(CorticalPatch.Search kind) {
    return with(copy -> copy.search = kind);
  }

  /** How many are active at once; 0 lets the data suggest it. */
  public PatchFitting patches(int count) {
    return with(
        copy -> copy.patches = (int) within("‘patches’", count, 0, CorticalPatch.MOST_PATCHES));
  }

  /** About the least and the greatest area of a patch. */
  public PatchFitting area(double leastMm2, double mostMm2) {
    if (!(leastMm2 > 0 && mostMm2 > leastMm2)) {
      throw new UsageException(
          "‘area’ must be two growing areas above 0, in mm², such as 10,2000.");
    }
    return with(copy -> copy.areaMm2 = new Interval(leastMm2, mostMm2));
  }

  /** Widens the interval for an uncertain skull and uncertain electrodes. */
  public PatchFitting allowing(ModelError doubt) {
    return with(copy -> copy.error = doubt);
  }

  public PatchFitting seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** Searches only the regions of an atlas. */
  public PatchFitting within(Atlas regions) {
    return with(copy -> copy.region = regions);
  }

  /** Steers the search to an activation. */
  public PatchFitting prior(PriorSource fmri) {
    return with(copy -> copy.prior = fmri.priorOn(field));
  }

  /**
   * Takes each condition's own maps at these times out of the fit, such as the far field before a
   * cortical response.
   */
  public PatchFitting nuisance(double... seconds) {
    return with(copy -> copy.nuisance = seconds.clone());
  }

  @Override
  public Estimate apply(Selection data) {
    return fit(data).estimate;
  }

  public Fit fit(Selection data) {
    if (data.measure.isPower()) {
      throw new UsageException(
          "‘measure’ "
              + Text.id(data.measure)
              + " does not go with a patch, which is fitted to the average. Leave it out, or image"
              + " power with linear-inverse.");
    }
    if (search == CorticalPatch.Search.GROWTH && !error.equals(ModelError.NONE)) {
      throw new UsageException(
          "‘skull error’ and ‘electrode error’ need ‘search’ refined. Leave them out for growth.");
    }
    if (interpolated) {
      monitor.note(
          "The forward solution has its sources at vertices, so each triangle takes its corners'"
              + " mean gain.");
    }
    InverseInputs inputs = inputs(data);
    // The fit has its own verdict on whether there is more than noise.
    Forward.Problem checked =
        field.problem(
            inputs, RhythmNoise.WHITE, (own, check) -> check.warnOfOffsets(monitor), monitor);
    InverseProblem problem = checked.problem();
    CorticalPatch.check(problem.leadField());
    SourceSpace sources = problem.leadField().sources();
    CorticalPatch plain =
        CorticalPatch.on(
            region == null ? Sheet.of(sources) : Sheet.of(sources, region.union(field.sources())));
    CorticalPatch method = prior == null ? plain : plain.steeredBy(prior);
    CorticalPatch.Settings settings =
        new CorticalPatch.Settings(search, patches, areaMm2, error, inputs.knowNoise(), seed);
    Contrast contrast = problem.data();
    List<PatchFit> fits =
        contrast.conditions().stream()
            .map(one -> contrast.with(List.of(one)))
            .map(one -> method.fit(problem.with(one), nuisanceMaps(one), settings, monitor))
            .toList();
    fits.forEach(fit -> tell(fit, settings));
    SourceEstimate first = fits.get(0).estimate();
    return new Fit(
        Estimate.of(
            fits.size() == 1
                ? first
                : contrast.estimate(
                    sources,
                    first.values().minus(fits.get(1).estimate().values()),
                    first.measures()),
            checked.head()),
        problem,
        checked.checks(),
        fits);
  }

  private Matrix nuisanceMaps(Contrast data) {
    Matrix maps = Matrix.zeros(data.rows().length, nuisance.length);
    for (int k = 0; k < nuisance.length; k++) {
      maps.set(0, k, data.amplitude(data.axis().range(TimeSpan.at(nuisance[k]), "‘nuisance’")));
    }
    if (!maps.isFinite()) {
      throw new InputException(
          "The data are not numbers at a time of ‘nuisance’. Give other times.");
    }
    return maps;
  }

  private void tell(PatchFit fit, CorticalPatch.Settings settings) {
    String name = fit.estimate().title();
    int count = fit.patches().size();
    String left = Text.number(100 * fit.residualVariance(), 2) + " %";
    if (fit.verdict() == PatchFit.Verdict.NOISE) {
      monitor.warn(
          "In "
              + name
              + ", the best patch explains no more than it would of pure noise, so its place and"
              + " area mean nothing. Choose a ‘time range’ with a response, or average more"
              + " trials.");
      return;
    }
    if (fit.verdict() == PatchFit.Verdict.UNEXPLAINED) {
      monitor.warn(
          "In "
              + name
              + ", "
              + (count == 1 ? "no single patch explains" : "no " + count + " patches explain")
              + " the data: the residual variance is "
              + left
              + ", far above the noise, so the area means nothing. Try ‘patches’ auto or a shorter"
              + " ‘time range’, and check ‘region’ and the lead field.");
      return;
    }
    if (settings.patches() == 0) {
      monitor.note("The data suggest " + (count == 1 ? "one patch" : count + " patches") + ".");
    }
    for (Patch patch : fit.patches()) {
      monitor.note(
          name
              + ": a patch of "
              + Text.number(patch.areaMm2(), 3)
              + " mm² ("
              + patch.areaIntervalMm2()
              + ")"
              + " around "
              + patch.centre()
              + " mm, with up to "
              + Text.number(1e9 * Math.abs(patch.density()[patch.peakSample()]), 2)
              + " nA·m/mm².");
      if (patch.areaIntervalMm2().high() > 0.85 * settings.areaMm2().high()) {
        monitor.warn(
            "The interval reaches the upper end of ‘area’, so the data do not bound the area from"
                + " above.");
      }
    }
    fit.firstMinimum()
        .ifPresent(
            step ->
                monitor.note(
                    "The first local minimum is at "
                        + Text.number(fit.areasMm2()[step], 3)
                        + " mm², and leaves "
                        + Text.number(100 * fit.residuals()[step], 2)
                        + " %."));
    boolean grown = fit.search() == CorticalPatch.Search.GROWTH;
    monitor.note(
        "The residual variance is "
            + left
            + ". The brackets hold "
            + (grown ? "the least and the greatest area that fit." : "a 90 % interval."));
    if (settings.noiseKnown() && fit.misfit() > NOTABLE_MISFIT) {
      monitor.warn(
          "In "
              + name
              + ", the residual is "
              + Text.number(fit.misfit(), 2)
              + " times the noise, so the interval may be too narrow. "
              + (grown
                  ? "Growth may have started badly: try ‘search’ refined."
                  : settings.error().equals(ModelError.NONE)
                      ? "Allow for ‘skull error’ and ‘electrode error’, or try more ‘patches’."
                      : "Try more ‘patches’, and check ‘noise’."));
    }
  }
}
