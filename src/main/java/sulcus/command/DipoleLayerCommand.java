package sulcus.command;

import java.nio.file.Path;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.LayerImaging;
import sulcus.analysis.Selection;
import sulcus.analysis.SensorKinds;
import sulcus.command.internal.imaging.LayerReport;
import sulcus.command.internal.imaging.MapReport;
import sulcus.command.internal.options.HeadOptions;
import sulcus.command.internal.options.Help;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.Noise;
import sulcus.inverse.ParametricFilter;
import sulcus.inverse.Regularisation;
import sulcus.io.result.EstimateFiles;

/** Images the dipole layer or the cortical potential. */
@Plugin(
    type = SulcusCommand.class,
    name = "dipole-layer",
    label = "Dipole Layer Imaging...",
    priority = 500,
    headless = true,
    visible = false,
    description =
        "Images EEG on a layer of dipoles, or as the potential on the brain's surface, with the"
            + " filters of Hori and He. It needs no MRI.")
public final class DipoleLayerCommand extends InverseCommand {

  /** The choices of the option {@code noise-from}. */
  enum NoiseFrom {
    BASELINE,
    INSTANT,
    SLIDING;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Image",
      description = "The layer's dipoles, or the potential that they make on the brain's surface.",
      required = false,
      persist = false)
  private DipoleLayerImaging.Image image = DipoleLayerImaging.Image.DIPOLES;

  @Parameter(
      label = "Filter",
      description =
          "The projection filter (ppf) weighs by the noise covariance, and the Wiener filter (pwf)"
              + " by the signal's too; the others by neither.",
      required = false,
      persist = false)
  private ParametricFilter.Kind filter = ParametricFilter.Kind.PPF;

  @Parameter(
      label = "Gamma",
      description =
          "The regularisation: iteration (the papers' rule), l-curve, gcv, balanced, or a number on"
              + " the scale of 1/SNR^2. With log-power, iteration gives way to what suits a"
              + " rhythm.",
      required = false,
      persist = false)
  private NumberOrRule gamma = new NumberOrRule("iteration");

  @Parameter(
      label = "Layer radius",
      description = "The layer's radius, as a share of the scalp's.",
      min = "0.1",
      max = "0.99",
      required = false,
      persist = false)
  private double layerRadius = 0.8;

  @Parameter(label = "Sensors", description = Help.SENSORS, required = false, persist = false)
  private Input sensors = Input.NONE;

  @Parameter(
      label = "Head",
      description = Help.HEAD + " With a cortex, the potential is projected on it.",
      required = false,
      persist = false)
  private Input head = new Input("sphere");

  @Parameter(label = "Transform", description = Help.TRANSFORM, required = false, persist = false)
  private Input transform = new Input("fitted");

  @Parameter(
      label = "Signal covariance",
      description = "How pwf estimates the sources' covariance.",
      required = false,
      persist = false)
  private ParametricFilter.SignalCovariance signalCovariance =
      ParametricFilter.SignalCovariance.SVD;

  @Parameter(
      label = "Keep source correlations",
      description =
          "Keep the whole covariance that matrix and modified-matrix estimate, as the paper does."
              + " Its diagonal alone gives a smaller error.",
      required = false,
      persist = false)
  private boolean correlated;

  @Parameter(
      label = "Repeats",
      description = "How often modified-matrix feeds its filter back.",
      min = "1",
      max = "20",
      required = false,
      persist = false)
  private int repeats = 1;

  @Parameter(
      label = "Noise from",
      description =
          "The baseline's covariance; the trials' spread at one instant; or their spread in a"
              + " sliding window, which makes the filter vary with time.",
      required = false,
      persist = false)
  private NoiseFrom noiseFrom = NoiseFrom.BASELINE;

  @Parameter(
      label = "Noise instant (s)",
      description = "The instant for noise from the trials, such as the EMG's peak.",
      required = false,
      persist = false)
  private double noiseTime;

  @Parameter(
      label = "Sliding window (s)",
      description = "The sliding window's width.",
      min = "0.001",
      max = "60",
      required = false,
      persist = false)
  private double noiseWindow = Noise.Sliding.DEFAULT_WIDTH;

  @Parameter(
      label = "Bad channels",
      description = "Names of channels to leave out, beyond those that the data mark bad.",
      required = false,
      persist = false)
  private String bad = "";

  @Parameter(label = "Rank", description = Help.RANK, required = false, persist = false)
  private String rank = "auto";

  @Override
  protected void execute(Job job) {
    Regularisation rule =
        gamma.regularisation(
            Regularisation.Rule.ITERATION,
            Regularisation.Rule.L_CURVE,
            Regularisation.Rule.GCV,
            Regularisation.Rule.BALANCED);
    if (!noise.isEmpty() && noiseFrom != NoiseFrom.BASELINE) {
      throw new UsageException(
          "--noise and --noise-from " + noiseFrom + " name two sources of noise. Give one.");
    }
    Path folder = folder(job, EstimateFiles.KIND);
    Selection chosen = narrowed(selection(job), SensorKinds.EEG, bad, rank);
    LayerImaging method =
        new LayerImaging(image)
            .reportingTo(job)
            .filter(new ParametricFilter(filter, signalCovariance, correlated, repeats, rule))
            .layerRadius(layerRadius)
            .on(HeadOptions.read(job, head.text(), sensors.text(), transform.text()));
    LayerImaging.Fit fit =
        (noiseFrom == NoiseFrom.BASELINE
                ? method
                : noiseFrom == NoiseFrom.INSTANT
                    ? method.noiseAt(noiseTime)
                    : method.slidingNoise(noiseWindow))
            .fit(chosen);
    new MapReport(job, folder).rule("gamma", rule, fit.regularisation());
    LayerReport.write(fit, job, folder);
  }
}
