package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.Text;
import sulcus.fmri.Prior;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.Measure;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.bayes.BayesSettings;
import sulcus.inverse.bayes.Confidence;
import sulcus.inverse.bayes.HierarchicalBayes;
import sulcus.inverse.bayes.WindowFit;
import sulcus.inverse.internal.AverageCheck;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.io.result.Manifest;
import sulcus.io.table.TableWriter;
import sulcus.render.Canvas;
import sulcus.render.LinePlot;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/** Images currents with a variance of its own for each source. */
@Plugin(
    type = SulcusCommand.class,
    name = "bayesian-inverse",
    label = "Hierarchical Bayesian Inverse...",
    priority = 480,
    headless = true,
    description =
        "Images EEG, MEG or both with Toda's hierarchical Bayesian method, which learns each"
            + " source's variance from the data, with fMRI as a soft prior or without it.")
public final class BayesianInverseCommand extends LeadFieldInverseCommand {
  /** A prior of less weight than this has hardly any say against the data. */
  private static final double FAINT_WEIGHT = 0.01;

  @Parameter(
      label = "fMRI prior",
      description = "An fmri-prior result. Empty for none.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String prior = "";

  @Parameter(
      label = "m0",
      description = "The prior variance of the fMRI's most active source over an inactive one's.",
      min = "1",
      max = "1000000",
      required = false,
      persist = false)
  private double m0 = BayesSettings.DEFAULT.m0();

  @Parameter(
      label = "Gamma0",
      description =
          "The confidence in the prior, which counts as twice this many samples; or its weight"
              + " against the data, such as 10%, whatever their number.",
      required = false,
      persist = false)
  private String gamma0 = "10";

  @Parameter(
      label = "Baseline (s)",
      description =
          "Where the variance of inactive sources is found, such as -1,-0.5. Empty for all before"
              + " 0.",
      required = false,
      persist = false)
  private String baseline = "";

  @Parameter(
      label = "Window (s)",
      description =
          "The length of the windows that each have a filter. 0 for one filter over the whole"
              + " time.",
      min = "0",
      max = "60",
      required = false,
      persist = false)
  private double window = BayesSettings.DEFAULT.windowSeconds();

  @Parameter(
      label = "Overlap (s)",
      description =
          "How far the windows overlap; their currents are averaged there. Empty for half a"
              + " window.",
      required = false,
      persist = false)
  private String overlap = "";

  @Parameter(
      label = "Smoothing FWHM (mm)",
      description = "The width of the currents' smoothing along the cortex. 0 for none.",
      min = "0",
      max = "40",
      required = false,
      persist = false)
  private double fwhm = BayesSettings.DEFAULT.fwhmMm();

  @Parameter(
      label = "Artefact dipoles",
      description =
          "none; standard for the paper's seven, or the eyes with EEG alone; a list such as"
              + " heart,eyes,carotids,left-wrist; or a table with name, x, y and z.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String artifacts = "none";

  @Parameter(
      label = "Fit to",
      description =
          "The single trials of the imaged conditions, or the average if there are none; the trials"
              + " of all conditions; or the average.",
      choices = {"trials", "all-trials", "average"},
      required = false,
      persist = false)
  private String fitTo = "trials";

  @Parameter(
      label = "Passes",
      description =
          "The most passes for each window. It stops when the free energy no longer rises.",
      min = "1",
      max = "100000",
      required = false,
      persist = false)
  private int passes = BayesSettings.DEFAULT.passes();

  @Parameter(
      label = "Keep single trials",
      description = "Also write every trial's currents, as trials.npy.",
      required = false,
      persist = false)
  private boolean trials;

  @Override
  protected void execute(Job job) {
    BayesSettings settings = settings(job);
    Path folder = folder(job, EstimateFiles.KIND);
    InverseInputs inputs = readInputs(job);
    TimeSpan quiet = settings.baseline();
    if (quiet != null) {
      inputs = inputs.withNoiseFrom(job, inputs.times().range(quiet, "--baseline"));
    }
    if (trials) {
      inputs.conditions().forEach(c -> c.requireTrials("--trials"));
    }
    InverseProblem problem = problem(job, inputs);
    if (!prior.isBlank()) {
      warnOfCancelledPrior(job, problem.data());
    }
    HierarchicalBayes.Fit fit =
        HierarchicalBayes.of(settings)
            .with(
                prior.isBlank()
                    ? null
                    : job.require("--prior", prior, Prior.class, "an fMRI prior"))
            .withArtifacts(
                ArtifactChoice.read(job, artifacts, problem, Manifest.read(job.path(leadField))))
            .fit(toFit(job, problem), job);
    report(job, folder, fit);
    SourceEstimate estimate = fit.filter().estimate(problem.data(), job);
    write(job, folder, problem, estimate, fit.filter());
    if (prior.isBlank() && artifacts.equalsIgnoreCase("none")) {
      checkPeak(job, problem, estimate);
    }
    FilterFiles.write(folder, fit.filter());
    ArtifactChoice.write(job, folder, fit.filter(), problem.data());
    if (trials) {
      FilterFiles.writeTrials(folder, problem.data(), fit.filter(), job);
    }
  }

  private BayesSettings settings(Job job) {
    String text = gamma0.strip();
    Confidence confidence =
        text.endsWith("%")
            ? new Confidence.Weight(
                Values.number("--gamma0", text.substring(0, text.length() - 1).strip()) / 100)
            : new Confidence.Gamma(Values.number("--gamma0", text));
    Measure measured = Values.choice(Measure.class, measure);
    boolean whole =
        (measured.isPerTrial()
                || (measured.isPower() && versus.strip().equalsIgnoreCase("baseline")))
            && window == BayesSettings.DEFAULT.windowSeconds()
            && overlap.isBlank();
    double length = whole ? 0 : window;
    if (whole) {
      job.resolved("window", length);
      job.note("A rhythm is not locked to the event, so one filter serves the whole time.");
    }
    double shared = overlap.isBlank() ? length / 2 : Values.number("--overlap", overlap, 0, 60);
    job.resolved("overlap", Text.number(shared, 15));
    return new BayesSettings(
        m0,
        confidence,
        baseline.isBlank() ? null : Values.span("--baseline", baseline),
        length,
        shared,
        fwhm,
        fitTo.equals("average"),
        passes,
        BayesSettings.DEFAULT.tolerance());
  }

  /** Power against the baseline is fitted to both, so that the filter favours neither. */
  private InverseProblem toFit(Job job, InverseProblem problem) {
    Contrast fitted = problem.data();
    if (fitted.measure().isPower() && fitted.baseline() != null) {
      fitted = fitted.over(new TimeAxis.Range(0, fitted.range().to()));
    }
    if (fitTo.equals("all-trials")) {
      Epochs all = job.require("--fit-to all-trials", data, Epochs.class, "single trials");
      fitted =
          new Contrast(
              List.of(Condition.of(all, job)), Measure.AMPLITUDE, fitted.rows(), fitted.range());
    }
    return problem.with(fitted);
  }

  /** The fit looks for offsets in its own baseline. */
  @Override
  void check(Job job, InverseProblem problem) {
    new AverageCheck(problem.data(), problem.whitener())
        .warnOfWeakness(problem.leadField().gain(), job);
  }

  private void report(Job job, Path folder, HierarchicalBayes.Fit fit) {
    List<WindowFit> windows = fit.windows();
    TableWriter.write(
        folder.resolve("windows.tsv"),
        List.of("start", "end", "samples", "gamma0", "beta", "passes", "free_energy", "converged"),
        windows,
        w ->
            List.of(
                Math.rint(w.span().from() * 1e9) / 1e9,
                Math.rint(w.span().to() * 1e9) / 1e9,
                w.samples(),
                w.gamma0(),
                w.beta(),
                w.passes(),
                w.energies()[w.passes()],
                w.converged()));
    TableWriter.write(
        folder.resolve("free-energy.tsv"),
        List.of("window", "pass", "free_energy"),
        IntStream.range(0, windows.size())
            .boxed()
            .<List<?>>flatMap(
                w ->
                    IntStream.rangeClosed(0, windows.get(w).passes())
                        .mapToObj(p -> List.of(w, p, windows.get(w).energies()[p])))
            .toList(),
        row -> row);
    plot(windows).save(folder.resolve("free-energy.png"));
    double weight = windows.get(0).priorWeight();
    job.results(
        Map.of(
            "windows",
            windows.size(),
            "converged",
            windows.stream().allMatch(WindowFit::converged),
            "prior_weight",
            weight,
            "baseline_variance",
            fit.baselineVariance(),
            "baseline_variance_floored",
            fit.floored(),
            "fitted_to",
            fit.toTrials() ? "trials" : "average"));
    job.note(
        "Fitted "
            + Text.count(windows.size(), "window")
            + " to the "
            + (fit.toTrials() ? "single trials" : "average")
            + " in up to "
            + windows.stream().mapToInt(WindowFit::passes).max().orElseThrow()
            + " passes. The prior has a weight of "
            + Text.number(100 * weight, 2)
            + " % against the data"
            + (!prior.isBlank() && weight < FAINT_WEIGHT
                ? "; --gamma0 10% gives the fMRI more say."
                : "."));
  }

  private static Canvas plot(List<WindowFit> windows) {
    List<LinePlot.Curve> climbs =
        windows.stream()
            .map(
                w ->
                    new LinePlot.Curve(
                        w.converged() ? "Converged" : "Not converged",
                        IntStream.rangeClosed(0, w.passes()).asDoubleStream().toArray(),
                        Arrays.stream(w.energies())
                            .map(f -> (f - w.energies()[0]) / w.samples())
                            .toArray()))
            .toList();
    LinePlot.Curve noise =
        new LinePlot.Curve(
            "Each window",
            windows.stream().mapToDouble(w -> (w.span().from() + w.span().to()) / 2).toArray(),
            windows.stream().mapToDouble(w -> 1 / w.beta()).toArray());
    return LinePlot.figure(
        List.of(
            new LinePlot("Free energy of each window", "Pass", "Gain per sample (nats)", climbs),
            new LinePlot(
                "Noise that is left",
                "Time (s)",
                "Variance over the given noise's",
                List.of(noise))),
        2);
  }
}
