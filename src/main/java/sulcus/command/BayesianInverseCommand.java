package sulcus.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.BayesianImaging;
import sulcus.analysis.internal.ArtifactPlaces;
import sulcus.command.internal.imaging.BayesReport;
import sulcus.command.internal.imaging.MapReport;
import sulcus.command.internal.options.Help;
import sulcus.command.internal.options.Values;
import sulcus.core.Text;
import sulcus.inverse.bayes.BayesSettings;
import sulcus.inverse.bayes.Confidence;
import sulcus.io.result.EstimateFiles;
import sulcus.signal.TimeSpan;

/** Images currents with a variance of its own for each source. */
@Plugin(
    type = SulcusCommand.class,
    name = "bayesian-inverse",
    label = "Hierarchical Bayesian Inverse...",
    priority = 480,
    headless = true,
    visible = false,
    description =
        "Images EEG, MEG or both with Toda's hierarchical Bayesian method, which learns each"
            + " source's variance from the data, with fMRI as a soft prior or without it.")
public final class BayesianInverseCommand extends LeadFieldInverseCommand {

  @Parameter(
      label = "fMRI prior",
      description = "An fmri-prior result. Empty for none.",
      required = false,
      persist = false)
  private Input prior = Input.NONE;

  @Parameter(
      label = "Artefact dipoles",
      description =
          "none; standard for the paper's seven, or the eyes with EEG alone; a list such as"
              + " heart,eyes,carotids,left-wrist; or a table with name, x, y and z. The patterns of"
              + " the eyes and the heart are learnt from the trials where those show them.",
      required = false,
      persist = false)
  private Input artifacts = new Input("none");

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
  private NumberOrRule gamma0 = new NumberOrRule("10");

  @Parameter(
      label = "Baseline (s)",
      description =
          "Where the variance of inactive sources is found, such as -1,-0.5. Empty for all before"
              + " 0.",
      required = false,
      persist = false)
  private TimeRange baseline = TimeRange.NONE;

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
  private NumberOrRule overlap = NumberOrRule.NONE;

  @Parameter(
      label = "Smoothing FWHM (mm)",
      description = "The width of the currents' smoothing along the cortex. 0 for none.",
      min = "0",
      max = "40",
      required = false,
      persist = false)
  private double fwhm = BayesSettings.DEFAULT.fwhmMm();

  @Parameter(
      label = "Extent (mm)",
      description =
          "The greatest radius that a strong, event-locked source may be given, among several"
              + " sizes. 0 keeps the paper's points.",
      min = "0",
      max = "50",
      required = false,
      persist = false)
  private double extent = BayesianImaging.EXTENT_MM;

  @Parameter(
      label = "Fit to",
      description =
          "The single trials of the imaged conditions, or the average if there are none; the trials"
              + " of all conditions; or the average.",
      required = false,
      persist = false)
  private BayesianImaging.FitTo fitTo = BayesianImaging.FitTo.TRIALS;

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
      label = "Loose",
      description = Help.LOOSE,
      min = "0",
      max = "1",
      required = false,
      persist = false)
  private double loose = 1;

  @Parameter(label = "Signed", description = Help.SIGNED, required = false, persist = false)
  private boolean signed;

  @Parameter(
      label = "Keep single trials",
      description = "Also write every trial's currents, as trials.npy.",
      required = false,
      persist = false)
  private boolean trials;

  @Override
  protected void execute(Job job) {
    Confidence confidence = confidence();
    Optional<TimeSpan> quiet = baseline.span();
    OptionalDouble shared = overlap.number();
    Path folder = folder(job, EstimateFiles.KIND);
    Loaded loaded = load(job);
    BayesianImaging method =
        new BayesianImaging(loaded.field())
            .reportingTo(job)
            .m0(m0)
            .confidence(confidence)
            .smoothing(fwhm)
            .extent(extent)
            .loose(loose)
            .fitTo(fitTo)
            .passes(passes);
    method = signed ? method.signed() : method;
    method = quiet.isEmpty() ? method : method.baseline(quiet.get().from(), quiet.get().to());
    method = window == BayesSettings.DEFAULT.windowSeconds() ? method : method.window(window);
    method = shared.isEmpty() ? method : method.overlap(shared.orElseThrow());
    method = prior.isEmpty() ? method : method.prior(prior(job, prior));
    BayesianImaging.Fit fit = withArtifacts(method, job).fit(loaded.data());
    BayesReport.write(fit, !prior.isEmpty(), job, folder);
    MapReport report = report(job, folder);
    report.loose(loose);
    report.map(fit.map(), fit.problem(), trials);
  }

  private Confidence confidence() {
    String text = gamma0.text().strip();
    return text.endsWith("%")
        ? new Confidence.Weight(
            Values.number("--gamma0", text.substring(0, text.length() - 1).strip()) / 100)
        : new Confidence.Gamma(Values.number("--gamma0", text));
  }

  private BayesianImaging withArtifacts(BayesianImaging method, Job job) {
    if (artifacts.isEmpty() || artifacts.is("none")) {
      return method;
    }
    List<String> words = Text.split(artifacts.text(), ",");
    return ArtifactPlaces.areSites(words) || !Files.exists(job.path(artifacts.text()))
        ? method.artifacts(words.toArray(String[]::new))
        : method.artifacts(job.table(artifacts.text()));
  }
}
