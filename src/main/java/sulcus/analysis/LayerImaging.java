package sulcus.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import sulcus.analysis.internal.SensorPlaces;
import sulcus.anatomy.HeadFrame;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SphericalHead;
import sulcus.core.Text;
import sulcus.forward.DipoleLayer;
import sulcus.geometry.Points;
import sulcus.inverse.Contrast;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.Estimate;
import sulcus.inverse.Measure;
import sulcus.inverse.Noise;
import sulcus.inverse.ParametricFilter;
import sulcus.inverse.Regularisation;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.SensorMatch;

/**
 * Hori and He's filters, which image EEG on a layer of dipoles or as the potential on the brain's
 * surface. They need no MRI.
 */
public final class LayerImaging extends InverseMethod<LayerImaging> implements Imaging {

  private static final int LEAST_ELECTRODES = 8;

  private static final int AMPLE_ELECTRODES = 19;

  /**
   * A map, and how its filters were made.
   *
   * @param electrodes those in use, on the scalp of the filter's spheres
   * @param regularisation the rule or number that gave γ
   */
  public record Fit(
      Imaged map,
      SensorsOnHead sensors,
      Points electrodes,
      Regularisation regularisation,
      List<DipoleLayerImaging.Step> steps) {}

  private final DipoleLayerImaging.Image image;
  private Head head = Head.sphere();
  private ParametricFilter filter = ParametricFilter.of(ParametricFilter.Kind.PPF);
  private double layerRadius = 0.8;
  private OptionalDouble noiseInstant = OptionalDouble.empty();
  private OptionalDouble noiseWindow = OptionalDouble.empty();

  public LayerImaging(DipoleLayerImaging.Image image) {
    this.image = image;
  }

  /**
   * By default spheres that are fitted to the electrodes. With a cortex, the potential is projected
   * on it.
   */
  public LayerImaging on(Head model) {
    return with(copy -> copy.head = model);
  }

  /** By default the parametric projection filter, with the papers' iteration for γ. */
  public LayerImaging filter(ParametricFilter settings) {
    return with(copy -> copy.filter = settings);
  }

  /** The parametric Wiener filter. */
  public LayerImaging wiener() {
    return filter(ParametricFilter.of(ParametricFilter.Kind.PWF).with(filter.regularisation()));
  }

  /** On the scale of 1 / SNR². */
  public LayerImaging gamma(double value) {
    return filter(
        filter.with(
            Regularisation.fixed(within("‘gamma’", value, Double.MIN_NORMAL, Double.MAX_VALUE))));
  }

  /** As a share of the scalp's; by default 0.8. */
  public LayerImaging layerRadius(double share) {
    return with(copy -> copy.layerRadius = within("‘layer radius’", share, 0.1, 0.99));
  }

  /** Takes the noise from the trials' spread at one instant. */
  public LayerImaging noiseAt(double seconds) {
    return with(
        copy -> {
          copy.noiseInstant = OptionalDouble.of(seconds);
          copy.noiseWindow = OptionalDouble.empty();
        });
  }

  /** Takes it from their spread in a sliding window, so that the filter varies with time. */
  public LayerImaging slidingNoise(double widthSeconds) {
    return with(
        copy -> {
          copy.noiseWindow = OptionalDouble.of(within("‘noise window’", widthSeconds, 0.001, 60));
          copy.noiseInstant = OptionalDouble.empty();
        });
  }

  @Override
  public Estimate apply(Selection data) {
    return fit(data).map.estimate();
  }

  public Fit fit(Selection data) {
    InverseInputs inputs = inputs(data);
    RhythmNoise forRhythm =
        filter.kind() == ParametricFilter.Kind.PPF
                && noiseInstant.isEmpty()
                && noiseWindow.isEmpty()
                && data.measure == Measure.LOG_POWER
            ? RhythmNoise.POOLED
            : RhythmNoise.WHITE;
    Head model = head.reportingTo(monitor);
    Sensors placed = model.positioned(inputs.sensors());
    InverseInputs.Prepared prepared =
        inputs.prepare(
            placedElectrodes(data.trials, inputs.usable(SensorKinds.EEG), placed),
            forRhythm,
            Checks.NONE,
            monitor);
    Contrast contrast = prepared.data();
    Sensors used = placed.select(contrast.rows());
    SensorMatch.checkGivenPlaces(contrast.sensors(), used.channels(), monitor);
    SensorsOnHead setup = model.place(used);
    SphericalHead spheres = spheres(setup);
    DipoleLayer layer = DipoleLayer.in(spheres, layerRadius);
    if (image == DipoleLayerImaging.Image.POTENTIAL) {
      layer = layer.fineEnoughForPotential(monitor);
    }
    InverseInputs.requireMemory(contrast, layer.dipoles().size(), 1, 1);
    Noise source = source(prepared);
    ParametricFilter method =
        possible(
            filter.with(
                inputs.suiting(filter.regularisation(), Regularisation.Rule.ITERATION, forRhythm)),
            source,
            data.trials);
    Points electrodes = spheres.onScalp(setup.montage().positions(), monitor);
    DipoleLayerImaging.Result result =
        new DipoleLayerImaging(layer, method, image).run(contrast, electrodes, source, monitor);
    Checks checks = prepared.checks().with(copy -> copy.rank = result.steps().get(0).rank());
    HeadFrame frame = HeadFrame.of(setup.head());
    Imaged map =
        result
            .filter()
            .map(kept -> Imaged.through(kept, contrast, checks, frame, result::estimate, monitor))
            .orElseGet(
                () ->
                    new Imaged(
                        Estimate.of(result.estimate(), frame),
                        contrast,
                        checks,
                        Optional.empty(),
                        Optional.empty()));
    return new Fit(map, setup, electrodes, method.regularisation(), result.steps());
  }

  /** The filter as far as the noise allows it. */
  private ParametricFilter possible(ParametricFilter asked, Noise source, Trials trials) {
    if (!(source instanceof Noise.Unknown) || !asked.needsNoise()) {
      return asked;
    }
    if (asked.kind().needsNoise()) {
      throw trials.fault(
          "‘filter’ "
              + Text.id(asked.kind())
              + " needs a noise covariance, but these data have none and no baseline. Give ‘noise’,"
              + " epoch with a window that starts before 0, or use ‘filter’ tikhonov.");
    }
    monitor.warn(
        "There is no noise covariance for the iteration, so gamma is chosen by the L-curve.");
    return asked.with(Regularisation.by(Regularisation.Rule.L_CURVE));
  }

  private Noise source(InverseInputs.Prepared prepared) {
    if (noiseInstant.isEmpty() && noiseWindow.isEmpty()) {
      return prepared.noise().<Noise>map(Noise.Fixed::new).orElse(new Noise.Unknown());
    }
    List<Epochs> trials =
        prepared.data().conditions().stream()
            .map(
                c ->
                    c.requireTrials(
                        "‘noise from’ " + (noiseWindow.isPresent() ? "sliding" : "instant")))
            .toList();
    NoiseEstimator estimator = new NoiseEstimator(trials, monitor);
    return noiseWindow.isPresent()
        ? new Noise.Sliding(estimator, noiseWindow.orElseThrow())
        : new Noise.Fixed(
            estimator.fromResiduals(
                trials
                    .get(0)
                    .times()
                    .range(TimeSpan.at(noiseInstant.orElseThrow()), "‘noise time’")));
  }

  /** As in the papers, the filter rests on spheres even where the person's cortex is known. */
  private SphericalHead spheres(SensorsOnHead setup) {
    HeadModel head = setup.head();
    if (head instanceof SphericalHead spheres) {
      return spheres;
    }
    SphericalHead fitted =
        SphericalHead.standard(SphericalHead.fitScalp(setup.montage().positions()));
    monitor.note(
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

  private int[] placedElectrodes(Trials trials, int[] electrodes, Sensors placed) {
    int[] rows = Arrays.stream(electrodes).filter(i -> placed.get(i).position() != null).toArray();
    List<String> unplaced =
        placed.names(
            Arrays.stream(electrodes).filter(i -> placed.get(i).position() == null).toArray());
    if (rows.length < LEAST_ELECTRODES) {
      throw trials.fault(
          "only "
              + rows.length
              + " of its "
              + Text.count(electrodes.length, "good EEG channel")
              + " have a position, and imaging needs at least "
              + LEAST_ELECTRODES
              + "."
              + (unplaced.isEmpty()
                  ? " Record with more electrodes."
                  : " Give ‘sensors’ with positions for " + Text.list(unplaced) + "."));
    }
    SensorPlaces.withPlaces(monitor, placed, electrodes);
    if (rows.length < AMPLE_ELECTRODES) {
      monitor.warn(
          "With only "
              + rows.length
              + " electrodes the image is hardly sharper than the scalp map.");
    }

    return rows;
  }
}
