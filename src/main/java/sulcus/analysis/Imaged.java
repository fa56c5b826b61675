package sulcus.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sulcus.anatomy.HeadFrame;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.group.PermutationTest;
import sulcus.group.internal.TrialTest;
import sulcus.inverse.Axis;
import sulcus.inverse.Contrast;
import sulcus.inverse.Estimate;
import sulcus.inverse.InverseFilter;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.KeptFilter;
import sulcus.inverse.Measure;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.internal.AverageCheck;
import sulcus.inverse.internal.FilterPieces;
import sulcus.inverse.internal.FlatRatio;
import sulcus.inverse.internal.TrialPowers;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;

/** A map with the data and the filter that made it, and for a rhythm its test over trials. */
public final class Imaged {
  /** The corrected p up to which a source counts as significant. */
  public static final double ALPHA = 0.05;

  /** Trials of over this many times the median power rule a mean if they hold this share of it. */
  private static final double OUTLYING = 10;

  private static final double RULING = 0.4;

  /** Over fewer samples, even steady noise has a power that varies so much. */
  private static final int LEAST_SAMPLES = 5;

  private final Estimate estimate;
  private final Contrast data;
  private final Checks checks;
  private final Optional<KeptFilter> filter;
  private final Optional<PermutationTest.Result> test;

  Imaged(
      Estimate estimate,
      Contrast data,
      Checks checks,
      Optional<KeptFilter> filter,
      Optional<PermutationTest.Result> test) {
    this.estimate = estimate;
    this.data = data;
    this.checks = checks;
    this.filter = filter;
    this.test = test;
  }

  /**
   * Takes data through a filter, and warns if a map of power cannot be trusted.
   *
   * @param plain the method's own way to the map, which is taken unless single trials are imaged
   */
  static Imaged through(
      KeptFilter filter,
      Contrast data,
      Checks checks,
      HeadFrame head,
      Supplier<SourceEstimate> plain,
      Monitor monitor) {
    SourceEstimate map;
    Optional<PermutationTest.Result> test = Optional.empty();
    if (data.measure().isPerTrial()) {
      TrialPowers powers =
          TrialPowers.of(data, new FilterPieces(filter, data), filter.components(), monitor);
      map = data.estimate(filter.sources(), powers.image(), filter.output());
      test = TrialTest.of(powers, monitor);
      judge(test, map.peak().source(), monitor);
      if (data.measure() == Measure.LOG_POWER) {
        FlatRatio.check(map.values().data(), "‘measure’ power-difference", monitor);
      }
    } else {
      map = plain.get();
      if (data.measure() == Measure.POWER && data.range().count() >= LEAST_SAMPLES) {
        List<InverseFilter> atPeak = new FilterPieces(filter.select(map.peak().source()), data);
        data.conditions()
            .forEach(
                c ->
                    warnOfRulingTrials(
                        c.name(),
                        TrialPowers.powers(data, c, atPeak, filter.components(), monitor).data(),
                        monitor));
      }
    }
    return new Imaged(Estimate.of(map, head), data, checks, Optional.of(filter), test);
  }

  private static void judge(Optional<PermutationTest.Result> test, int peak, Monitor monitor) {
    if (test.isEmpty()) {
      monitor.warn(
          "A side of the contrast has only one trial, so the map cannot be tested. Give more"
              + " trials.");
      return;
    }
    double p = test.get().p()[peak];
    if (Arrays.stream(test.get().p()).allMatch(each -> each > ALPHA)) {
      monitor.warn(
          "No source is significant over the trials, so the map may show only noise. Give more"
              + " trials, or check the band and ‘time range’.");
    } else if (p > ALPHA) {
      monitor.warn(
          "The peak itself is not significant (corrected p = "
              + Text.number(p, 2)
              + "). Other places are.");
    } else {
      monitor.note(
          "At the peak, t is "
              + Text.number(test.get().t()[peak], 3)
              + " and the corrected p is "
              + Text.number(p, 2)
              + ".");
    }
  }

  private static void warnOfRulingTrials(String condition, double[] powers, Monitor monitor) {
    double median = Statistics.median(powers);
    double[] ruling =
        Arrays.stream(powers).filter(power -> power > OUTLYING * median).sorted().toArray();
    double share = Arrays.stream(ruling).sum() / Arrays.stream(powers).sum();
    if (median > 0 && share > RULING) {
      monitor.warn(
          "A few trials rule the map: at its peak, "
              + ruling.length
              + " of the "
              + powers.length
              + " trials of "
              + condition
              + " hold "
              + Math.round(100 * share)
              + " % of the power, with up to "
              + Math.round(ruling[ruling.length - 1] / median)
              + " times the median. Use ‘measure’ log-power, or drop them with epoch's ‘rejection"
              + " limit’.");
    }
  }

  /** Sets the peak of a map that no prior has steered against the best single source. */
  Imaged withCheckedPeak(InverseProblem problem, Monitor monitor) {
    if (data.measure() == Measure.AMPLITUDE) {
      new AverageCheck(data, problem.whitener())
          .warnOfDisplacedPeak(problem.leadField(), estimate.inMemory().peak(), monitor);
    }
    return this;
  }

  public Estimate estimate() {
    return estimate;
  }

  /** The conditions, channels and samples that were used. */
  public Contrast data() {
    return data;
  }

  public Checks checks() {
    return checks;
  }

  /** For other data; empty if it is too large to keep. */
  public Optional<KeptFilter> filter() {
    return filter;
  }

  /**
   * For log-power and the difference of powers, each source's t over trials, and its corrected p.
   */
  public Optional<PermutationTest.Result> test() {
    return test;
  }

  /**
   * Sources × trials × times, computed as they are read. The trials are the first condition's, and
   * then the other's.
   */
  public Estimate singleTrials() {
    KeptFilter kept =
        filter.orElseThrow(
            () ->
                new InputException(
                    "The filter was too large to keep. Choose a shorter ‘time range’."));
    List<Trial> trials =
        data.conditions().stream()
            .flatMap(c -> c.requireTrials("Imaging each trial").trials().stream())
            .toList();
    TimeAxis times = data.axis().slice(data.range());
    return new Estimate(
        estimate.sources(),
        List.of(Axis.trials(trials.size()), Axis.times(times.times())),
        kept.output(),
        data.title(),
        sources -> {
          KeptFilter own = kept.select(sources);
          Matrix rows = Matrix.zeros(sources.length, trials.size() * times.count());
          Parallel.loop(
              trials.size(),
              i ->
                  rows.set(
                      0,
                      i * times.count(),
                      Contrast.magnitudes(
                          own.apply(
                              data.range().of(trials.get(i).data()).selectRows(data.rows()), times),
                          own.components())));
          return rows;
        });
  }
}
