package sulcus.analysis;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.analysis.internal.LinkChecks;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.Recording;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Segments;
import sulcus.spectral.Links;
import sulcus.spectral.SignalSet;
import sulcus.spectral.internal.DirectedFlow;
import sulcus.spectral.internal.Envelopes;
import sulcus.spectral.internal.Frequencies;
import sulcus.spectral.internal.LinkMeasure;
import sulcus.spectral.internal.LinkTest;
import sulcus.spectral.internal.ModelOrder;
import sulcus.spectral.internal.Pairs;
import sulcus.spectral.internal.PhaseLag;
import sulcus.spectral.internal.SeedFlow;
import sulcus.spectral.internal.Tapers;

/** Links between sensors or regions, or from a seed to all sources, each with a corrected p. */
public final class Connectivity extends SignalStep<Connectivity> {
  private static final double SEGMENT_SECONDS = 2;
  private static final Band ALPHA = new Band(8, 13);

  /** Trials that were filtered to no more than this have a band of their own. */
  private static final double NARROW_HZ = 25;

  private static final int SURROGATES = 1000;

  /** Each surrogate of a large model takes a fit of its own. */
  private static final int SURROGATE_MODELS = 200;

  private static final int LARGE_MODEL = 16;

  /**
   * The links, and what was found on the way.
   *
   * @param order that of the autoregressive model; 0 for the other measures
   * @param unexplained the share of the model's innovations that further lags would explain
   * @param whiteness the p of those innovations' being white
   * @param crossTalk regions × regions, from 0 to 1: how alike the sources are that two courses
   *     hear; empty for other signals
   */
  public record Fit(
      Links links,
      int surrogates,
      int order,
      double unexplained,
      double whiteness,
      Optional<Matrix> crossTalk) {}

  private Links.Method method = Links.Method.WPLI;
  private @Nullable Band band;
  private @Nullable TimeSpan time;
  private @Nullable Atlas from;
  private @Nullable Forward field;
  private double bandwidthHz;
  private int order;
  private int surrogates = -1;
  private long seed = 1;

  public Connectivity(Trials trials) {
    super(trials, null);
  }

  /** Pieces of 2 s that touch no bad span stand for trials. */
  public Connectivity(Recordings recordings) {
    super(null, recordings);
  }

  /** By default the weighted phase lag index. */
  public Connectivity method(Links.Method measure) {
    return with(copy -> copy.method = measure);
  }

  /** In Hz; by default the band that the trials were filtered to, or else 8 to 13. */
  public Connectivity band(double lowHz, double highHz) {
    return with(
        copy -> copy.band = new Band(within("The start of ‘band’", lowHz, 0, highHz), highHz));
  }

  /** The part of each trial to take. */
  public Connectivity during(double from, double to) {
    return with(copy -> copy.time = span("‘time range’", from, to));
  }

  /** Measures only the links from a seed, which is all the regions of an atlas together. */
  public Connectivity from(Atlas region) {
    return with(copy -> copy.from = region);
  }

  /** The lead field by which cross-talk is judged, where the filter does not know its own. */
  public Connectivity leadField(Forward forward) {
    return with(copy -> copy.field = forward);
  }

  /**
   * The width that the tapers of the two phase measures smooth over, in Hz; 0 for 8 / the duration.
   */
  public Connectivity bandwidth(double hertz) {
    return with(copy -> copy.bandwidthHz = within("‘bandwidth’", hertz, 0, 1e6));
  }

  /** The autoregressive model's lags; 0 has them chosen. */
  public Connectivity order(int lags) {
    return with(copy -> copy.order = (int) within("‘order’", lags, 0, 1000));
  }

  /** By default 1000, and 200 for a model of over 16 signals; 0 for no test. */
  public Connectivity surrogates(int count) {
    return with(copy -> copy.surrogates = (int) within("‘surrogates’", count, 0, 100_000));
  }

  /** The same seed draws the same surrogates. */
  public Connectivity seed(long number) {
    return with(copy -> copy.seed = number);
  }

  public Links compute() {
    return fit().links;
  }

  public Fit fit() {
    if (filter == null ? from != null : from == null && atlas == null) {
      throw new UsageException(
          filter == null
              ? "‘from’ is a region of sources. Give ‘estimate’ too, whose filter leads to them."
              : "Links between all sources are too many. Give ‘atlas’ for links between regions, or"
                  + " ‘from’ for those of one region.");
    }
    List<Epochs> pieces = pieces();
    TimeAxis times = pieces.get(0).times();
    Band used = bandFor(pieces.get(0));
    Sides sides = sides(pieces, times);
    SignalSet signals = sides.signals();
    Sides seeded =
        from == null ? sides : withSeed(sides, from.union(signals.sources().orElseThrow()));
    int size = seeded.mixing().size();
    if (size < 2) {
      throw new InputException(
          "A link needs two signals, but there is only "
              + signals.names().get(0)
              + ". Give more in "
              + (atlas == null ? "‘data’." : "‘atlas’."));
    }
    Pairs pairs = from == null ? Pairs.among(size, method.isDirected()) : Pairs.fromSeed(size);
    Matrix courses = seeded.courses(used, monitor);
    int count =
        surrogates >= 0
            ? surrogates
            : method.isDirected() && size > LARGE_MODEL ? SURROGATE_MODELS : SURROGATES;
    LinkMeasure measure = measure(seeded, pairs, courses, used, count);
    LinkChecks checks = new LinkChecks(seeded.batches(), courses, monitor);
    if (method != Links.Method.ENVELOPE && !induced) {
      checks.warnOfEvoked(used);
    }
    LinkTest test = LinkTest.of(measure, seeded.batches(), count, seed, monitor);
    if (test.leastP() > Imaged.ALPHA) {
      monitor.warn(
          "No p can be below "
              + Text.number(test.leastP(), 2)
              + ", so no link can be significant. Give more trials"
              + (count < 60 ? " and ‘surrogates’." : "."));
    }
    Optional<ModelOrder> model = measure.model();
    model.ifPresent(own -> checks.judge(own, order == 0));
    return new Fit(
        new Links(
            signals,
            from == null ? "" : from.name(),
            method,
            used,
            pairs.matrix(test.values(), measure.isSigned() ? -1 : 1, 0),
            pairs.matrix(test.p(), 1, count == 0 ? Double.NaN : 1),
            pieces.size() > 1,
            sides.title(" against ")),
        count,
        model.map(ModelOrder::order).orElse(0),
        model.map(ModelOrder::unexplained).orElse(0.0),
        model.map(ModelOrder::whiteness).orElse(1.0),
        Optional.ofNullable(filter)
            .filter(own -> atlas != null && from == null)
            .map(own -> checks.crossTalk(signals.names(), own.gain(field))));
  }

  private static Sides withSeed(Sides sides, int[] sources) {
    return new Sides(sides.trials(), sides.signals(), sides.mixing().plus(sources), sides.unit());
  }

  private List<Epochs> pieces() {
    if (recordings == null) {
      List<Epochs> all = conditions();
      TimeAxis times = all.get(0).times();
      TimeAxis.Range range = time == null ? times.all() : times.range(time, "‘time range’");
      return all.stream()
          .map(own -> Segments.of(own, range, range.count(), range.count()))
          .toList();
    }
    if (time != null) {
      throw new UsageException(
          "‘time range’ needs trials, but ‘data’ is a continuous recording. Mark the rest as bad"
              + " spans, or run epoch.");
    }
    List<Recording> runs = runs();
    int length =
        (int)
            Math.max(
                1, Math.min(longest(runs), Math.round(SEGMENT_SECONDS * runs.get(0).rateHz())));
    if (length < LinkChecks.SHORTEST) {
      throw new InputException(
          "‘data’ has no "
              + LinkChecks.SHORTEST
              + " samples in a row outside the bad spans. Mark less as bad.");
    }
    return List.of(Segments.of(runs, recordings.runs().get(0).name(), length, length));
  }

  private Band bandFor(Epochs pieces) {
    Band kept = pieces.band();
    Band used =
        band != null
            ? band
            : kept.lowHz() > 0 && kept.highHz() - kept.lowHz() <= NARROW_HZ ? kept : ALPHA;
    if (band == null) {
      monitor.note("The band is " + used + ".");
    }
    if (pieces.times().count() < LinkChecks.SHORTEST) {
      throw new InputException(
          "There are too few samples: a trial has "
              + pieces.times().count()
              + ", and links need "
              + LinkChecks.SHORTEST
              + ". Give a longer ‘time range’ or longer trials.");
    }
    Frequencies.requireBelowHalfTheRate("‘band’", used.highHz(), pieces.times().rateHz());
    Frequencies.warnIfFiltered("‘band’", used.lowHz(), used.highHz(), kept, monitor);
    return used;
  }

  private LinkMeasure measure(Sides sides, Pairs pairs, Matrix courses, Band used, int count) {
    Epochs first = sides.trials().get(0);
    TimeAxis times = first.times();
    if (method.isDirected()) {
      int steps = (int) Math.ceil(used.highHz() - used.lowHz());
      DirectedFlow.Request request =
          new DirectedFlow.Request(
              IntStream.rangeClosed(0, steps)
                  .mapToDouble(
                      k ->
                          (used.lowHz() + (used.highHz() - used.lowHz()) * k / Math.max(1, steps))
                              / times.rateHz())
                  .toArray(),
              method == Links.Method.DTF,
              filter != null || sides.unit().isEmpty(),
              order);
      return pairs.seeded()
          ? new SeedFlow(courses, sides.batches(), request, monitor)
          : new DirectedFlow(pairs, courses, sides.batches(), request, monitor);
    }
    double[] hertz = Frequencies.within(used, times);
    if (method == Links.Method.ENVELOPE) {
      Envelopes envelopes =
          new Envelopes(
              pairs,
              courses,
              times,
              first.band().and(used).equals(first.band()) ? Band.ALL : used,
              seed);
      if (count > 0 && sides.trials().size() == 1) {
        envelopes.separate(sides.batches().get(0), monitor);
      }
      return envelopes;
    }
    if (first.size() < 2) {
      throw new InputException(
          "‘method’ "
              + method
              + " compares trials, and ‘data’ has one. Give single trials, or cut a recording with"
              + " epoch's ‘every’.");
    }
    IntSummaryStatistics counts =
        sides.trials().stream().mapToInt(Epochs::size).summaryStatistics();
    if (method == Links.Method.WPLI && counts.getMax() > 1.25 * counts.getMin()) {
      monitor.note(
          "wPLI is higher by chance in fewer trials, here "
              + counts.getMin()
              + " against "
              + counts.getMax()
              + ". The p allows for that, and the difference does not.");
    }
    return new PhaseLag(
        pairs,
        filter == null ? null : courses,
        Tapers.smoothing(times, bandwidthHz, monitor),
        hertz,
        times.rateHz(),
        method == Links.Method.WPLI);
  }
}
