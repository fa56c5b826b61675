package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.SourceSpace;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Prior;
import sulcus.forward.LeadField;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.Measure;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.Interval;
import sulcus.inverse.patch.ModelError;
import sulcus.inverse.patch.Patch;
import sulcus.inverse.patch.PatchFit;
import sulcus.inverse.patch.Sheet;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.PatchFiles;
import sulcus.linalg.Matrix;
import sulcus.render.PatchFigure;
import sulcus.signal.Band;
import sulcus.signal.Evoked;

/** Fits patches of cortex. */
@Plugin(
    type = SulcusCommand.class,
    name = "cortical-patch",
    label = "Cortical Patch Fit...",
    priority = 470,
    headless = true,
    description =
        "Finds how large the active cortex is: fits Kincses's patch of uniform current, with an"
            + " interval for its area. The lead field must be on triangles.")
public final class CorticalPatchCommand extends LeadFieldInverseCommand {
  /** A residual of this many times the noise points to an error in the forward model. */
  private static final double NOTABLE_MISFIT = 1.5;

  @Parameter(
      label = "Search",
      description =
          "refined samples all patches that fit the whitened data; growth is the paper's search.",
      choices = {"refined", "growth"},
      required = false,
      persist = false)
  private String search = "refined";

  @Parameter(
      label = "Patches",
      description =
          "How many patches are active at once: 1 to 4, or auto to let the data suggest it.",
      required = false,
      persist = false)
  private String patches = "1";

  @Parameter(
      label = "Region",
      description = Regions.HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String region = "";

  @Parameter(
      label = "fMRI prior",
      description =
          "An fmri-prior result, which steers the search to its activation. Empty for none.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String prior = "";

  @Parameter(
      label = "Area range (mm²)",
      description =
          "About the least and the greatest area that a patch may have. Growth heeds only the"
              + " greatest.",
      required = false,
      persist = false)
  private String area = "10,2000";

  @Parameter(
      label = "Skull error",
      description =
          "The factor by which the skull's conductivity may well be off, such as 1.5; 1 if it is"
              + " known. For refined with EEG.",
      min = "1",
      max = "10",
      required = false,
      persist = false)
  private double skullError = 1;

  @Parameter(
      label = "Electrode error (mm)",
      description =
          "The RMS distance of the electrodes from their true places. For refined with EEG.",
      min = "0",
      max = "30",
      required = false,
      persist = false)
  private double electrodeError;

  @Parameter(
      label = "Seed",
      description =
          "The same seed gives the same result. Another one shows how much of it is chance.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Override
  protected void execute(Job job) {
    CorticalPatch.Search kind = Values.choice(CorticalPatch.Search.class, search);
    ModelError error = new ModelError(skullError, electrodeError);
    if (Values.choice(Measure.class, measure).isPower()) {
      throw new UsageException(
          "--measure "
              + measure
              + " does not go with a patch, which is fitted to the average. Leave it out,"
              + " or image power with linear-inverse.");
    }
    if (kind == CorticalPatch.Search.GROWTH && !error.equals(ModelError.NONE)) {
      throw new UsageException(
          "--skull-error and --electrode-error need --search refined. Leave them out for growth.");
    }
    int count = count();
    double[] range = Values.numbers("--area", area, 2, "10,2000");
    if (!(range[0] > 0 && range[1] > range[0])) {
      throw new UsageException(
          "--area must be two growing areas above 0, in mm², such as 10,2000.");
    }
    Path folder = folder(job, EstimateFiles.KIND);
    InverseInputs inputs = readInputs(job);
    InverseProblem problem = problem(job, inputs);
    CorticalPatch method = method(job, problem.leadField());
    CorticalPatch.Settings settings =
        new CorticalPatch.Settings(
            kind, count, new Interval(range[0], range[1]), error, inputs.knowNoise(), seed);
    Contrast data = problem.data();
    List<InverseProblem> each =
        data.conditions().stream().map(one -> problem.with(data.with(List.of(one)))).toList();
    List<PatchFit> fits = each.stream().map(one -> method.fit(one, settings, job)).toList();
    fits.forEach(fit -> tell(job, fit, settings));

    PatchFigure figure = new PatchFigure(problem.leadField().sources());
    PatchFit first = fits.get(0);
    job.results(writeFit(job, folder, each.get(0), first, figure));
    writeProbability(job, "probability", first);
    SourceEstimate estimate = first.estimate();
    if (fits.size() > 1) {
      PatchFit second = fits.get(1);
      job.nested(
          "versus",
          EstimateFiles.KIND,
          inner -> {
            Map<String, Object> results =
                new TreeMap<>(EstimateFiles.write(inner, second.estimate()));
            results.putAll(writeFit(job, inner, each.get(1), second, figure));
            return withHead(job, results);
          });
      writeProbability(job, "versus-probability", second);
      compare(job, first, second);
      estimate =
          new SourceEstimate(
              estimate.sources(),
              estimate.times(),
              estimate.values().minus(second.estimate().values()),
              estimate.quantity(),
              estimate.unit(),
              data.title());
    }
    job.results(EstimateFiles.write(folder, estimate));
    ScalpData.of(problem, job).ifPresent(scalp -> job.results(EstimateFiles.write(folder, scalp)));
    PatchFigure.curves(fits).save(folder.resolve("area.png"));
  }

  /** The fit has its own verdict on whether there is more than noise. */
  @Override
  void check(Job job, InverseProblem problem) {
    Contrast data = problem.data();
    data.warnOfOffsets(
        data.axis().beforeZero(),
        problem.whitener().times(1 / Math.sqrt(data.averageNoiseShare())),
        job);
  }

  private int count() {
    if (!patches.strip().matches("(?i)auto|[1-" + CorticalPatch.MOST_PATCHES + "]")) {
      throw new UsageException(
          "--patches is \""
              + patches
              + "\", but must be auto or a whole number from 1 to "
              + CorticalPatch.MOST_PATCHES
              + ".");
    }
    return (int) Text.parse(patches).orElse(0);
  }

  private CorticalPatch method(Job job, LeadField field) {
    CorticalPatch.check(field);
    SourceSpace sources = field.sources();
    CorticalPatch method =
        CorticalPatch.on(
            region.isBlank()
                ? Sheet.of(sources)
                : Sheet.of(sources, Regions.select(job, region, sources, job.head())));
    return prior.isBlank()
        ? method
        : method.steeredBy(job.require("--prior", prior, Prior.class, "an fMRI prior"));
  }

  private static Map<String, Object> withHead(Job job, Map<String, Object> results) {
    Map<String, Object> all = new TreeMap<>(results);
    all.put("head", job.head());
    return all;
  }

  private static Map<String, Object> writeFit(
      Job job, Path folder, InverseProblem problem, PatchFit fit, PatchFigure figure) {
    int sample = fit.patches().get(0).peakSample();
    Evoked model =
        new Evoked(
            "fitted",
            problem.data().sensors(),
            problem.data().axis().slice(problem.data().range()),
            fit.fitted(),
            1,
            Band.ALL);
    String finding =
        switch (fit.verdict()) {
          case FITS -> areaText(fit.areaMm2(), fit.areaIntervalMm2());
          case NOISE -> "not told from noise";
          case UNEXPLAINED -> "not explained";
        };
    figure
        .draw(
            fit.estimate().title()
                + ", "
                + Text.number(1e3 * fit.estimate().times()[sample], 4)
                + " ms"
                + ": "
                + finding,
            fit,
            ScalpData.of(problem, job),
            ScalpData.of(problem.with(Contrast.of(Condition.of(model))), job),
            sample)
        .save(folder.resolve("patch.png"));
    return PatchFiles.write(folder, fit);
  }

  private static void writeProbability(Job job, String name, PatchFit fit) {
    SourceEstimate current = fit.estimate();
    double[] time = {current.times()[fit.patches().get(0).peakSample()]};
    job.nested(
        name,
        EstimateFiles.KIND,
        inner ->
            withHead(
                job,
                EstimateFiles.write(
                    inner,
                    new SourceEstimate(
                        current.sources(),
                        time,
                        Matrix.wrap(fit.probability().length, 1, fit.probability()),
                        fit.search() == CorticalPatch.Search.GROWTH
                            ? "Share of the fitting steps"
                            : "Probability",
                        "",
                        current.title()))));
  }

  private static String areaText(double areaMm2, Interval interval) {
    return Text.number(areaMm2, 3) + " mm² (" + interval + ")";
  }

  private static void tell(Job job, PatchFit fit, CorticalPatch.Settings settings) {
    String name = fit.estimate().title();
    int count = fit.patches().size();
    String left = Text.number(100 * fit.residualVariance(), 2) + " %";
    if (fit.verdict() == PatchFit.Verdict.NOISE) {
      job.warn(
          "In "
              + name
              + ", the best patch explains no more than it would of pure noise, so its place and"
              + " area mean nothing. Choose a --time with a response, or average more trials.");
      return;
    }
    if (fit.verdict() == PatchFit.Verdict.UNEXPLAINED) {
      job.warn(
          "In "
              + name
              + ", "
              + (count == 1 ? "no single patch explains" : "no " + count + " patches explain")
              + " the data: the residual variance is "
              + left
              + ", far above the noise, so the area means nothing. Try --patches auto or a shorter"
              + " --time, and check --region and the lead field.");
      return;
    }
    if (settings.patches() == 0) {
      job.note("The data suggest " + (count == 1 ? "one patch" : count + " patches") + ".");
    }
    for (Patch patch : fit.patches()) {
      job.note(
          name
              + ": a patch of "
              + areaText(patch.areaMm2(), patch.areaIntervalMm2())
              + " around "
              + patch.centre()
              + " mm, with up to "
              + Text.number(1e9 * Math.abs(patch.density()[patch.peakSample()]), 2)
              + " nA·m/mm².");
      if (patch.areaIntervalMm2().high() > 0.85 * settings.areaMm2().high()) {
        job.warn(
            "The interval reaches the upper end of --area, so the data do not bound the area from"
                + " above.");
      }
    }
    boolean grown = fit.search() == CorticalPatch.Search.GROWTH;
    job.note(
        "The residual variance is "
            + left
            + ". The brackets hold "
            + (grown ? "the least and the greatest area that fit." : "a 90 % interval."));
    if (settings.noiseKnown() && fit.misfit() > NOTABLE_MISFIT) {
      job.warn(
          "In "
              + name
              + ", the residual is "
              + Text.number(fit.misfit(), 2)
              + " times the noise, so the interval may be too narrow. "
              + (grown
                  ? "Growth may have started badly: try --search refined."
                  : settings.error().equals(ModelError.NONE)
                      ? "Allow for --skull-error and --electrode-error, or try more --patches."
                      : "Try more --patches, and check --noise."));
    }
  }

  private static void compare(Job job, PatchFit first, PatchFit second) {
    Interval difference = first.areaOver(second);
    job.results(
        Map.of(
            "versus_area_mm2",
            second.areaMm2(),
            "versus_area_interval_mm2",
            second.areaIntervalMm2().toArray(),
            "area_difference_mm2",
            first.areaMm2() - second.areaMm2(),
            "area_difference_interval_mm2",
            difference.toArray()));
    if (first.search() == CorticalPatch.Search.REFINED) {
      job.result("probability_larger", first.probabilityOfExceeding(second));
    }
    if (first.verdict() == PatchFit.Verdict.FITS && second.verdict() == PatchFit.Verdict.FITS) {
      job.note(
          "The area of "
              + first.estimate().title()
              + " less that of "
              + second.estimate().title()
              + " is "
              + areaText(first.areaMm2() - second.areaMm2(), difference)
              + (difference.contains(0) ? ", which does not show a change." : "."));
    }
  }
}
