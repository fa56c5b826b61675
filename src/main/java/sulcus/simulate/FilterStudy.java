package sulcus.simulate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.DipoleLayer;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.Noise;
import sulcus.inverse.ParametricFilter;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;

/**
 * The studies of Hori and He: the cortical potential's relative error for each filter. Every filter
 * chooses its own γ, and takes its noise covariance from the simulated trials.
 *
 * @param draws how many draws of the noise each figure is the mean of
 */
public record FilterStudy(int draws, long seed) {
  /** The filters that are compared, by name. */
  public static final Map<String, ParametricFilter> FILTERS = filters();

  private static final double LAYER = 0.8;
  private static final List<Double> LEVELS = List.of(0.01, 0.05, 0.1, 0.2);
  private static final List<Double> RADII = List.of(0.62, 0.66, 0.7, 0.74, 0.78, 0.8, 0.82, 0.84);
  private static final List<String> MAIN_FILTERS = List.of("ppf", "pwf-svd");

  /** The mean error of one filter in one setting. */
  public record Row(
      TwoDipoles setting, double layerRadius, String filter, boolean sliding, double error) {}

  private record Case(
      TwoDipoles setting, double layerRadius, Collection<String> filters, boolean sliding) {}

  private static Map<String, ParametricFilter> filters() {
    Map<String, ParametricFilter> filters = new LinkedHashMap<>();
    for (ParametricFilter.Kind kind :
        List.of(
            ParametricFilter.Kind.TIKHONOV,
            ParametricFilter.Kind.TSVD,
            ParametricFilter.Kind.PPF)) {
      filters.put(Text.id(kind), ParametricFilter.of(kind));
    }
    ParametricFilter wiener = ParametricFilter.of(ParametricFilter.Kind.PWF);
    for (ParametricFilter.SignalCovariance estimate : ParametricFilter.SignalCovariance.values()) {
      filters.put("pwf-" + Text.id(estimate), wiener.with(estimate, false));
    }
    for (ParametricFilter.SignalCovariance estimate :
        List.of(
            ParametricFilter.SignalCovariance.MATRIX,
            ParametricFilter.SignalCovariance.MODIFIED_MATRIX)) {
      filters.put("pwf-" + Text.id(estimate) + "-correlated", wiener.with(estimate, true));
    }
    return Collections.unmodifiableMap(filters);
  }

  /** Every filter under each noise pattern and level; at 10 % also with synchronous dipoles. */
  public List<Row> againstNoise(Monitor monitor) {
    List<Case> cases = new ArrayList<>();
    for (NoisePattern pattern : NoisePattern.values()) {
      LEVELS.forEach(
          level ->
              cases.add(
                  new Case(TwoDipoles.of(pattern, level, seed), LAYER, FILTERS.keySet(), false)));
      cases.add(
          new Case(
              new TwoDipoles(0.7, pattern, 0.1, true, false, seed),
              LAYER,
              FILTERS.keySet(),
              false));
    }
    return run("Error against noise", cases, monitor);
  }

  /** Layers outside dipoles at 0.6, 0.7 and 0.8, under 5 % white noise. */
  public List<Row> againstLayerRadius(Monitor monitor) {
    List<Case> cases = new ArrayList<>();
    for (double radius : RADII) {
      for (double eccentricity : new double[] {0.6, 0.7, 0.8}) {
        if (radius > eccentricity) {
          cases.add(
              new Case(
                  new TwoDipoles(eccentricity, NoisePattern.WHITE, 0.05, false, false, seed),
                  radius,
                  MAIN_FILTERS,
                  false));
        }
      }
    }
    return run("Error against layer radius", cases, monitor);
  }

  /** Fixed and time-varying filters during a blink, under 10 % white noise. */
  public List<Row> duringBlink(Monitor monitor) {
    TwoDipoles setting = new TwoDipoles(0.7, NoisePattern.WHITE, 0.1, false, true, seed);
    return run(
        "Error during a blink",
        List.of(
            new Case(setting, LAYER, MAIN_FILTERS, false),
            new Case(setting, LAYER, MAIN_FILTERS, true)),
        monitor);
  }

  private List<Row> run(String task, List<Case> cases, Monitor monitor) {
    List<Row> rows = new ArrayList<>();
    Monitor quiet = monitor.quiet();
    // Cases of one radius follow each other, so one layer is held at a time.
    Map<Double, List<Case>> byRadius =
        cases.stream()
            .collect(
                Collectors.groupingBy(Case::layerRadius, LinkedHashMap::new, Collectors.toList()));
    byRadius.forEach(
        (radius, group) -> {
          DipoleLayer layer = DipoleLayer.in(TwoDipoles.HEAD, radius).fineEnoughForPotential(quiet);
          layer.toCortex(quiet);
          for (Case study : group) {
            monitor.step(task, cases.indexOf(study), cases.size());
            List<String> names = List.copyOf(study.filters());
            double[] errors = new double[names.size()];
            for (int draw = 0; draw < draws; draw++) {
              ToDoubleFunction<String> score = scorer(study, layer, draw, quiet);
              Parallel.loop(
                  names.size(), f -> errors[f] += score.applyAsDouble(names.get(f)) / draws);
            }
            for (int f = 0; f < errors.length; f++) {
              rows.add(new Row(study.setting(), radius, names.get(f), study.sliding(), errors[f]));
            }
          }
        });
    return rows;
  }

  private ToDoubleFunction<String> scorer(
      Case study, DipoleLayer layer, int draw, Monitor monitor) {
    TwoDipoles base = study.setting();
    TwoDipoles.Data data =
        new TwoDipoles(
                base.eccentricity(),
                base.pattern(),
                base.noiseLevel(),
                base.synchronous(),
                base.blink(),
                seed + draw)
            .simulate(monitor);
    Epochs epochs = data.epochs();
    NoiseEstimator estimator = new NoiseEstimator(List.of(epochs), monitor);
    Noise noise =
        study.sliding()
            ? new Noise.Sliding(estimator, Noise.Sliding.DEFAULT_WIDTH)
            : new Noise.Fixed(estimator.fromBaseline(epochs.times().beforeZero()));
    Contrast contrast =
        Contrast.of(Condition.of(epochs, monitor))
            .over(epochs.times().range(base.blink() ? TwoDipoles.BLINKING : TwoDipoles.ACTIVE, ""));
    return name -> {
      DipoleLayerImaging imaging =
          new DipoleLayerImaging(
              layer, Objects.requireNonNull(FILTERS.get(name)), DipoleLayerImaging.Image.POTENTIAL);
      return Scores.relativeError(
          imaging.run(contrast, epochs.sensors().montage().positions(), noise, monitor).estimate(),
          data.truth());
    };
  }
}
