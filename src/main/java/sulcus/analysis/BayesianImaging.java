package sulcus.analysis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.internal.ArtifactPlaces;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.fmri.Prior;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.Estimate;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.Looseness;
import sulcus.inverse.Measure;
import sulcus.inverse.bayes.BayesSettings;
import sulcus.inverse.bayes.Confidence;
import sulcus.inverse.bayes.HierarchicalBayes;
import sulcus.inverse.internal.RhythmNoise;
import sulcus.io.table.Table;
import sulcus.signal.Epochs;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;

/**
 * Toda's hierarchical Bayesian inverse, which learns each source's variance from the data. The
 * defaults are the paper's, but strong sources also get an extent.
 */
public final class BayesianImaging extends InverseMethod<BayesianImaging> implements Imaging {
  /** What the variances are fitted to. */
  public enum FitTo {
    /** The single trials of the imaged conditions, or the average if there are none. */
    TRIALS,
    /** The trials of all conditions. */
    ALL_TRIALS,
    AVERAGE;

    /** As options spell it. */
    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** A map, with the settings that the defaults came to, and how each window was fitted. */
  public record Fit(
      Imaged map,
      InverseProblem problem,
      BayesSettings settings,
      HierarchicalBayes.Fit variances) {}

  /** The radius of the widest piece of cortex that may be active as one. */
  public static final double EXTENT_MM = 32;

  private static final BayesSettings USUAL = BayesSettings.DEFAULT;

  private final Forward field;
  private @Nullable Prior prior;
  private double m0 = USUAL.m0();
  private Confidence confidence = USUAL.confidence();
  private @Nullable TimeSpan baseline;
  private OptionalDouble window = OptionalDouble.empty();
  private OptionalDouble overlap = OptionalDouble.empty();
  private double fwhmMm = USUAL.fwhmMm();
  private FitTo fitTo = FitTo.TRIALS;
  private int passes = USUAL.passes();
  private double extentMm = EXTENT_MM;
  private boolean learns;
  private Looseness loose = Looseness.NONE;
  private @Nullable Function<Sensors, ArtifactPlaces> artifacts;

  public BayesianImaging(Forward field) {
    this.field = field;
    monitor = field.monitor();
  }

  public BayesianImaging prior(PriorSource fmri) {
    return with(copy -> copy.prior = fmri.priorOn(field));
  }

  /** The prior variance of the fMRI's most active source over an inactive one's. */
  public BayesianImaging m0(double ratio) {
    return with(copy -> copy.m0 = within("‘m0’", ratio, 1, 1e6));
  }

  /** How firmly the variances are held to their prior. */
  public BayesianImaging confidence(Confidence gamma0) {
    return with(copy -> copy.confidence = gamma0);
  }

  /** Where the variance of inactive sources is found; by default all before 0. */
  public BayesianImaging baseline(double from, double to) {
    return with(copy -> copy.baseline = span("‘baseline’", from, to));
  }

  /**
   * The length of the windows that each have a filter; 0 for one filter, which is the default for a
   * rhythm.
   */
  public BayesianImaging window(double seconds) {
    return with(copy -> copy.window = OptionalDouble.of(within("‘window’", seconds, 0, 60)));
  }

  /** By default half a window. */
  public BayesianImaging overlap(double seconds) {
    return with(copy -> copy.overlap = OptionalDouble.of(within("‘overlap’", seconds, 0, 60)));
  }

  /** The width of the smoothing along the cortex; 0 for none. */
  public BayesianImaging smoothing(double widthMm) {
    return with(copy -> copy.fwhmMm = within("‘fwhm’", widthMm, 0, 40));
  }

  /** The greatest radius that a strong source may be given; 0 keeps the paper's points. */
  public BayesianImaging extent(double radiusMm) {
    return with(copy -> copy.extentMm = within("‘extent’", radiusMm, 0, 50));
  }

  /**
   * On a free lead field, gives currents across each normal this share of the variance along it.
   * MNE-Python has 0.2.
   */
  public BayesianImaging loose(double share) {
    return with(copy -> copy.loose = new Looseness(share, loose.signed()));
  }

  /** On a free lead field, gives only each current's part along its normal, with its sign. */
  public BayesianImaging signed() {
    return with(copy -> copy.loose = new Looseness(loose.tangential(), true));
  }

  public BayesianImaging fitTo(FitTo samples) {
    return with(copy -> copy.fitTo = samples);
  }

  /** The most passes for each window. */
  public BayesianImaging passes(int most) {
    return with(copy -> copy.passes = (int) within("‘passes’", most, 1, 100_000));
  }

  /**
   * Artefacts: {@code standard}, or such as {@code heart}, {@code eyes} and {@code left-wrist}.
   * Those that the trials show are learnt, and dipoles stand for the others.
   */
  public BayesianImaging artifacts(String... sites) {
    List<String> words = List.of(sites);
    if (!ArtifactPlaces.areSites(words)) {
      throw new UsageException(
          "‘artifacts’ is \""
              + String.join(",", words)
              + "\", which is no file. Give none, standard, a table, or a list from "
              + ArtifactPlaces.WORDS
              + ".");
    }
    return with(
        copy -> {
          copy.artifacts =
              sensors -> ArtifactPlaces.of(words, sensors, field.sources(), field.placing());
          copy.learns = true;
        });
  }

  /** The same from a table with the columns name, x, y and z. */
  public BayesianImaging artifacts(Table places) {
    ArtifactPlaces given =
        ArtifactPlaces.of(places, field.leadField().sources().positions().frame());
    return with(
        copy -> {
          copy.artifacts = sensors -> given;
          copy.learns = false;
        });
  }

  @Override
  public Estimate apply(Selection data) {
    return fit(data).map.estimate();
  }

  public Fit fit(Selection data) {
    loose.require(field.leadField());
    BayesSettings settings = settings(data);
    InverseInputs inputs = inputs(data);
    // The fit looks for offsets in its own baseline.
    Forward.Problem checked =
        field.problem(
            baseline == null
                ? inputs
                : inputs.withNoiseFrom(monitor, inputs.times().range(baseline, "‘baseline’")),
            RhythmNoise.WHITE,
            (own, check) -> check.warnOfWeakness(own.leadField().gain(), monitor),
            monitor);
    InverseProblem problem = checked.problem();
    if (prior != null) {
      warnOfCancelledPrior(problem.data());
    }
    Optional<Epochs> trials = Optional.ofNullable(data.trials.epochs).filter(own -> learns);
    HierarchicalBayes.Fit fit =
        new HierarchicalBayes(
                settings,
                prior,
                Optional.ofNullable(artifacts)
                    .map(places -> places.apply(problem.data().sensors()))
                    .map(
                        places ->
                            trials
                                .map(
                                    own ->
                                        places.learntFrom(own, problem, field.placing(), monitor))
                                .orElseGet(() -> places.dipoles(problem, field.placing(), monitor)))
                    .orElse(null))
            .fit(
                problem.with(toFit(problem.data(), data.trials)),
                extentMm,
                loose.tangential(),
                monitor);
    Imaged map = checked.image(loose.output(fit.filter()), monitor);
    return new Fit(
        prior == null && artifacts == null ? map.withCheckedPeak(problem, monitor) : map,
        problem,
        settings,
        fit);
  }

  private BayesSettings settings(Selection data) {
    boolean whole = data.isRhythm() && window.isEmpty() && overlap.isEmpty();
    if (whole) {
      monitor.note("A rhythm is not locked to the event, so one filter serves the whole time.");
    }
    double length = whole ? 0 : window.orElse(USUAL.windowSeconds());
    return new BayesSettings(
        m0,
        confidence,
        baseline,
        length,
        overlap.orElse(length / 2),
        fwhmMm,
        fitTo == FitTo.AVERAGE,
        passes,
        USUAL.tolerance());
  }

  /** Power against the baseline is fitted to both, so that the filter favours neither. */
  private Contrast toFit(Contrast imaged, Trials all) {
    Contrast fitted =
        imaged.measure().isPower() && imaged.baseline() != null
            ? imaged.over(new TimeAxis.Range(0, imaged.range().to()))
            : imaged;
    if (fitTo != FitTo.ALL_TRIALS) {
      return fitted;
    }
    if (all.epochs == null) {
      throw all.fault("it does not hold single trials, which ‘fit to’ all-trials needs.");
    }
    return new Contrast(
        List.of(Condition.of(all.epochs, monitor)),
        Measure.AMPLITUDE,
        fitted.rows(),
        fitted.range());
  }
}
