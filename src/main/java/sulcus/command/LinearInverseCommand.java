package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Forward;
import sulcus.analysis.MinimumNorm;
import sulcus.command.internal.imaging.LinearReport;
import sulcus.command.internal.imaging.MapReport;
import sulcus.command.internal.options.Help;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.Regularisation;
import sulcus.io.result.EstimateFiles;

/** Images currents with a weighted minimum norm. */
@Plugin(
    type = SulcusCommand.class,
    name = "linear-inverse",
    label = "Linear Inverse...",
    priority = 490,
    headless = true,
    visible = false,
    description =
        "Images EEG, MEG or both with Babiloni's fMRI-weighted minimum norm, or with MNE, dSPM,"
            + " sLORETA or eLORETA.")
public final class LinearInverseCommand extends LeadFieldInverseCommand {

  /** The choices of the option {@code fmri}. */
  enum Metric {
    AUTO,
    NONE,
    DIAG,
    CORR;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Method",
      description =
          "weighted is the paper's minimum norm with depth weighting; dspm and sloreta are scaled"
              + " by their noise, and have no unit.",
      required = false,
      persist = false)
  private LinearInverse.Method method = LinearInverse.Method.WEIGHTED;

  @Parameter(
      label = "fMRI prior",
      description = "An fmri-prior result. Empty for none.",
      required = false,
      persist = false)
  private Input prior = Input.NONE;

  @Parameter(
      label = "fMRI metric",
      description =
          "How the prior enters: diag favours active sources, and corr also couples them; auto is"
              + " diag when there is a prior.",
      required = false,
      persist = false)
  private Metric fmri = Metric.AUTO;

  @Parameter(
      label = "K",
      description =
          "The variance of the most active source over an inactive one's: a number from 1, or auto"
              + " for the one of greatest evidence.",
      required = false,
      persist = false)
  private NumberOrRule k = new NumberOrRule("10");

  @Parameter(
      label = "Blur (mm)",
      description =
          "How far the prior's places may be off, as a standard deviation; or auto for the"
              + " evidence's choice. Empty for 0, or for auto when K is.",
      required = false,
      persist = false)
  private NumberOrRule blur = NumberOrRule.NONE;

  @Parameter(
      label = "Coupled share",
      description =
          "With corr, the share of an active source's variance that is coupled, from 0 to 1; or"
              + " auto. Empty for 1, or for auto when K is.",
      required = false,
      persist = false)
  private NumberOrRule coupledShare = NumberOrRule.NONE;

  @Parameter(
      label = "Lambda",
      description =
          "The regularisation: l-curve, gcv, balanced, or a number on the scale of 1/SNR^2, such as"
              + " 0.111. With log-power, l-curve gives way to what suits a rhythm.",
      required = false,
      persist = false)
  private NumberOrRule lambda = new NumberOrRule("l-curve");

  @Parameter(
      label = "Depth weighting",
      description =
          "The exponent p, from 0 to 2, of each source's weight 1/|a|^(2p); whitened, for 1/|a| of"
              + " the whitened gain; or mne, for MNE-Python's default. Empty for 1 with weighted"
              + " (whitened with MEG alone or under 28 electrodes, and no prior), and 0 otherwise.",
      required = false,
      persist = false)
  private NumberOrRule depth = NumberOrRule.NONE;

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
    Function<Forward, MinimumNorm> chosen = method(job);
    Path folder = folder(job, EstimateFiles.KIND);
    Loaded loaded = load(job);
    MinimumNorm.Fit fit = chosen.apply(loaded.field()).fit(loaded.data());
    MapReport report = report(job, folder);
    report.rule("lambda", regularisation(), fit.regularisation());
    LinearReport.write(fit, job, folder);
    report.loose(loose);
    report.map(fit.map(), fit.problem(), trials);
  }

  private Regularisation regularisation() {
    return lambda.regularisation(
        Regularisation.Rule.L_CURVE, Regularisation.Rule.GCV, Regularisation.Rule.BALANCED);
  }

  /** Checks the options, and gives the method for any lead field. */
  Function<Forward, MinimumNorm> method(Job job) {
    if (prior.isEmpty() && (fmri == Metric.DIAG || fmri == Metric.CORR)) {
      throw new UsageException("--fmri " + fmri + " needs a --prior. Make one with fmri-prior.");
    }
    Metric metric = fmri != Metric.AUTO ? fmri : prior.isEmpty() ? Metric.NONE : Metric.DIAG;
    job.resolved("fmri", Text.id(metric));
    Regularisation rule = regularisation();
    OptionalDouble strength = k.numberOrAuto(1, 1e9);
    Optional<OptionalDouble> blurMm =
        Optional.of(blur).filter(own -> !own.isEmpty()).map(own -> own.numberOrAuto(0, 100));
    Optional<OptionalDouble> share =
        Optional.of(coupledShare).filter(own -> !own.isEmpty()).map(own -> own.numberOrAuto(0, 1));
    if (share.isPresent() && metric != Metric.CORR) {
      throw new UsageException("--coupled-share needs --fmri corr. Give that, or leave it out.");
    }
    Optional<MinimumNorm.Depth> named =
        depth.is("whitened")
            ? Optional.of(MinimumNorm.Depth.WHITENED)
            : depth.is("mne") ? Optional.of(MinimumNorm.Depth.MNE) : Optional.empty();
    OptionalDouble exponent = named.isPresent() ? OptionalDouble.empty() : depth.number();
    return field -> {
      MinimumNorm unsigned =
          new MinimumNorm(field, method).reportingTo(job).lambda(rule).loose(loose);
      MinimumNorm plain = signed ? unsigned.signed() : unsigned;
      MinimumNorm weighted =
          exponent.isPresent()
              ? plain.depth(exponent.orElseThrow())
              : named.map(plain::depth).orElse(plain);
      if (metric == Metric.NONE) {
        return weighted;
      }
      MinimumNorm steered =
          strength.isPresent()
              ? weighted.prior(prior(job, prior), strength.orElseThrow())
              : weighted.prior(prior(job, prior));
      MinimumNorm blurred = blurMm.map(steered::blur).orElse(steered);
      return metric == Metric.CORR
          ? share.map(blurred::coupled).orElse(blurred.coupled())
          : blurred;
    };
  }
}
