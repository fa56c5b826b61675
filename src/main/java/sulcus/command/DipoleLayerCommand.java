package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.core.InputException;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.DipoleLayer;
import sulcus.geometry.Points;
import sulcus.inverse.Contrast;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.Measure;
import sulcus.inverse.Noise;
import sulcus.inverse.ParametricFilter;
import sulcus.inverse.Regularisation;
import sulcus.inverse.ScalpData;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.FilterFiles;
import sulcus.io.table.TableWriter;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.SensorMatch;

/** Images the dipole layer or the cortical potential. */
@Plugin(
    type = SulcusCommand.class,
    name = "dipole-layer",
    label = "Dipole Layer Imaging...",
    priority = 500,
    headless = true,
    description =
        "Images EEG on a layer of dipoles, or as the potential on the brain's surface, with the"
            + " filters of Hori and He. It needs no MRI.")
public final class DipoleLayerCommand extends InverseCommand {
  private static final int LEAST_ELECTRODES = 8;
  private static final int AMPLE_ELECTRODES = 19;

  @Parameter(
      label = "Image",
      description = "The layer's dipoles, or the potential that they make on the brain's surface.",
      choices = {"dipoles", "potential"},
      required = false,
      persist = false)
  private String image = "dipoles";

  @Parameter(
      label = "Filter",
      description =
          "The projection filter (ppf) weighs by the noise covariance, and the Wiener filter (pwf)"
              + " by the signal's too; the others by neither.",
      choices = {"ppf", "pwf", "tikhonov", "tsvd"},
      required = false,
      persist = false)
  private String filter = "ppf";

  @Parameter(
      label = "Gamma",
      description =
          "The regularisation: iteration (the papers' rule), l-curve, gcv, balanced, or a number on"
              + " the scale of 1/SNR^2. With log-power, iteration gives way to what suits a"
              + " rhythm.",
      required = false,
      persist = false)
  private String gamma = "iteration";

  @Parameter(
      label = "Layer radius",
      description = "The layer's radius, as a share of the scalp's.",
      min = "0.1",
      max = "0.99",
      required = false,
      persist = false)
  private double layerRadius = 0.8;

  @Parameter(
      label = "Sensors",
      description = SensorPlaces.OWN_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String sensors = "";

  @Parameter(
      label = "Head",
      description = HeadChoice.HELP + " With a cortex, the potential is projected on it.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String head = "sphere";

  @Parameter(
      label = "Transform",
      description = SensorSetup.TRANSFORM_HELP,
      style = Style.INPUT,
      required = false,
      persist = false)
  private String transform = "fitted";

  @Parameter(
      label = "Signal covariance",
      description = "How pwf estimates the sources' covariance.",
      choices = {"svd", "matrix", "modified-matrix"},
      required = false,
      persist = false)
  private String signalCovariance = "svd";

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
      choices = {"baseline", "instant", "sliding"},
      required = false,
      persist = false)
  private String noiseFrom = "baseline";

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

  @Parameter(label = "Rank", description = RankOption.HELP, required = false, persist = false)
  private String rank = "auto";

  @Override
  protected void execute(Job job) {
    ParametricFilter method =
        new ParametricFilter(
            Values.choice(ParametricFilter.Kind.class, filter),
            Values.choice(ParametricFilter.SignalCovariance.class, signalCovariance),
            correlated,
            repeats,
            forMeasure(
                job,
                "gamma",
                Values.regularisation(
                    "--gamma",
                    gamma,
                    Regularisation.Rule.ITERATION,
                    Regularisation.Rule.L_CURVE,
                    Regularisation.Rule.GCV,
                    Regularisation.Rule.BALANCED),
                Regularisation.Rule.ITERATION));
    if (!noise.isBlank() && !noiseFrom.equals("baseline")) {
      throw new UsageException(
          "--noise and --noise-from " + noiseFrom + " name two sources of noise. Give one.");
    }
    Path folder = folder(job, EstimateFiles.KIND);
    InverseInputs inputs = readInputs(job);
    Sensors placed =
        SensorPlaces.read(job, sensors, Optional.of(inputs.sensors()), transform, head);
    int[] electrodeRows =
        placedElectrodes(
            job,
            bad.isBlank() ? inputs.usable(ChannelType.EEG::equals) : inputs.usable("eeg", bad),
            placed);
    InverseInputs.Prepared prepared = inputs.prepare(job, electrodeRows, rank, rhythmNoise());
    Contrast contrast = prepared.data();
    Sensors used = placed.select(contrast.rows());
    SensorMatch.checkGivenPlaces(contrast.sensors(), used.channels(), job);
    SensorSetup setup = SensorSetup.of(job, head, used, transform);
    setup.draw(folder);
    SphericalHead spheres = spheres(job, setup);
    DipoleLayerImaging.Image shown = Values.choice(DipoleLayerImaging.Image.class, image);
    DipoleLayer layer = DipoleLayer.in(spheres, layerRadius);
    if (shown == DipoleLayerImaging.Image.POTENTIAL) {
      layer = layer.fineEnoughForPotential(job);
    }

    requireMemory(contrast, layer.dipoles().size(), 1, 1);
    Noise source = noise(job, prepared);
    if (source instanceof Noise.Unknown && method.kind().needsNoise()) {
      throw InputException.in(
          job.path(data),
          "--filter "
              + filter
              + " needs a noise covariance, but these data have none and no baseline. Give --noise,"
              + " epoch with a window that starts before 0, or use --filter tikhonov.");
    }
    if (source instanceof Noise.Unknown && method.needsNoise()) {
      job.warn(
          "There is no noise covariance for the iteration, so gamma is chosen by the L-curve.");
      job.resolved("gamma", Text.id(Regularisation.Rule.L_CURVE));
      method = method.with(Regularisation.by(Regularisation.Rule.L_CURVE));
    }
    Points electrodes = spheres.onScalp(setup.montage().positions(), job);
    DipoleLayerImaging.Result result =
        new DipoleLayerImaging(layer, method, shown).run(contrast, electrodes, source, job);
    job.results(EstimateFiles.write(folder, result.estimate()));
    job.results(EstimateFiles.write(folder, ScalpData.of(contrast, electrodes, job)));
    report(job, folder, result);
    result
        .filter()
        .ifPresentOrElse(
            kept -> {
              FilterFiles.write(folder, kept);
              new PowerReport(job, folder, contrast, kept).write(result.estimate());
            },
            () ->
                job.note(
                    "The sliding filter is too large to keep for other data"
                        + (contrast.measure().isPerTrial() ? ", or to test over the trials" : "")
                        + "; a shorter --time keeps it."));
  }

  /** As in the papers, the filter rests on spheres even where the person's cortex is known. */
  private static SphericalHead spheres(Job job, SensorSetup setup) {
    HeadModel head = setup.head();
    if (head instanceof SphericalHead spheres) {
      return spheres;
    }
    SphericalHead fitted =
        SphericalHead.standard(SphericalHead.fitScalp(setup.montage().positions()));
    job.note(
        "The filter rests on a sphere of "
            + Text.number(fitted.scalp().radiusMm(), 3)
            + " mm around "
            + fitted.centre()
            + ", fitted to the electrodes on the scalp.");
    return new SphericalHead(
        head.frame(),
        fitted.centre(),
        fitted.radiiMm(),
        head.conductivities().length == fitted.shells()
            ? head.conductivities()
            : fitted.conductivities(),
        head.cortex(),
        head.surfaceOffset());
  }

  private int[] placedElectrodes(Job job, int[] electrodes, Sensors placed) {
    int[] rows = Arrays.stream(electrodes).filter(i -> placed.get(i).position() != null).toArray();
    List<String> unplaced =
        placed.names(
            Arrays.stream(electrodes).filter(i -> placed.get(i).position() == null).toArray());
    if (rows.length < LEAST_ELECTRODES) {
      throw InputException.in(
          job.path(data),
          "only "
              + rows.length
              + " of its "
              + Text.count(electrodes.length, "good EEG channel")
              + " have a position, and imaging needs at least "
              + LEAST_ELECTRODES
              + "."
              + (unplaced.isEmpty()
                  ? " Record with more electrodes."
                  : " Give --sensors with positions for " + Text.list(unplaced) + "."));
    }
    SensorPlaces.withPlaces(job, placed, electrodes);
    if (rows.length < AMPLE_ELECTRODES) {
      job.warn(
          "With only "
              + rows.length
              + " electrodes the image is hardly sharper than the scalp map.");
    }

    return rows;
  }

  @Override
  RhythmNoise rhythmNoise() {
    return filter.equals("ppf")
            && noiseFrom.equals("baseline")
            && Values.choice(Measure.class, measure) == Measure.LOG_POWER
        ? RhythmNoise.POOLED
        : RhythmNoise.WHITE;
  }

  private Noise noise(Job job, InverseInputs.Prepared prepared) {
    if (noiseFrom.equals("baseline")) {
      return prepared.noise().<Noise>map(Noise.Fixed::new).orElse(new Noise.Unknown());
    }
    List<Epochs> trials =
        prepared.data().conditions().stream()
            .map(c -> c.requireTrials("--noise-from " + noiseFrom))
            .toList();
    NoiseEstimator estimator = new NoiseEstimator(trials, job);
    return noiseFrom.equals("sliding")
        ? new Noise.Sliding(estimator, noiseWindow)
        : new Noise.Fixed(
            estimator.fromResiduals(
                trials.get(0).times().range(TimeSpan.at(noiseTime), "--noise-time")));
  }

  private static void report(Job job, Path folder, DipoleLayerImaging.Result result) {
    List<DipoleLayerImaging.Step> steps = result.steps();
    TableWriter.write(
        folder.resolve("gamma.tsv"),
        List.of("start", "end", "gamma"),
        steps,
        step -> List.of(step.span().from(), step.span().to(), step.gamma()));
    double median =
        Statistics.median(steps.stream().mapToDouble(DipoleLayerImaging.Step::gamma).toArray());
    job.result("gamma", median);
    job.result("gamma_capped", steps.stream().anyMatch(DipoleLayerImaging.Step::capped));
    job.result("rank", steps.get(0).rank());
    job.note(
        "Gamma is "
            + Text.number(median, 3)
            + (steps.size() > 1 ? " in the median" : "")
            + ". The peak is "
            + Summary.peak(result.estimate())
            + ".");
  }
}
