package sulcus.analysis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sulcus.analysis.internal.RankOption;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.decode.Accuracy;
import sulcus.decode.Decoder;
import sulcus.decode.DecoderStudy;
import sulcus.decode.Inputs;
import sulcus.decode.MovementTrial;
import sulcus.decode.Training;
import sulcus.decode.Trajectory;
import sulcus.decode.internal.HeldOutGain;
import sulcus.decode.internal.TimedGain;
import sulcus.decode.internal.WeakDirections;
import sulcus.inverse.KeptFilter;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.Epochs;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.ChannelFaults;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SampleSet;

/**
 * Learns to decode a movement from sensors or from cortical currents, by Toda's sparse regression
 * or by ridge regression.
 */
public final class Decoding extends Step<Decoding> {
  /** How many sources the paper offers to its regression. */
  public static final int STRONGEST = 1500;

  /**
   * A decoder with what its training found.
   *
   * @param sensors its channels
   * @param time the part of each trial that it was trained on
   * @param eyeR2 the share of each target's variance that the sensors nearest to the eyes explain
   *     alone, in cross-validation; empty if they have no places
   */
  public record Fit(
      Training.Fit training,
      Sensors sensors,
      Checks checks,
      Optional<TimeSpan> time,
      Map<String, Double> eyeR2) {
    /**
     * Each trial's path, from the past alone. {@link Accuracy#of} scores them, which is fair only
     * on trials that it was not trained on.
     */
    public List<Trajectory> decode(Movements data) {
      return Decoding.decode(
          training.decoder(), data, data.areTrials() ? time : Optional.empty(), 0);
    }
  }

  private Training training = Training.of(Training.Method.SPARSE, 11);
  private double binSeconds = 0.02;
  private Optional<TimeSpan> time = Optional.empty();
  private Optional<KeptFilter> filter = Optional.empty();
  private int[] allowed = {};
  private int strongest = STRONGEST;
  private SensorKinds channels = SensorKinds.ALL;
  private List<String> bad = List.of();
  private String rank = "auto";
  private boolean timed;
  private boolean raw;
  private boolean inOrder;

  /** By default the sparse regression over 11 bins. */
  public Decoding training(Training settings) {
    if (settings.method() == Training.Method.SPARSE && settings.penalty().isPresent()) {
      throw new UsageException(
          "‘penalty’ goes with ‘method’ ridge; the sparse regression finds its own. Leave it out.");
    }
    return with(copy -> copy.training = settings);
  }

  /** Ridge regression, with its penalty cross-validated by trial. */
  public Decoding ridge() {
    return training(Training.of(Training.Method.RIDGE, training.lags()));
  }

  /** The time over which the inputs are averaged, and the step of the output; by default 0.02 s. */
  public Decoding bin(double seconds) {
    return with(copy -> copy.binSeconds = within("‘bin’", seconds, 0.0001, 10));
  }

  /** The part of each trial to use; its first bins only serve as lags. */
  public Decoding during(double from, double to) {
    return with(copy -> copy.time = Optional.of(span("‘time range’", from, to)));
  }

  /**
   * Decodes from the currents of an inverse filter: those of some of its sources, or of all if none
   * is named.
   */
  public Decoding fromCurrents(KeptFilter inverse, int... sources) {
    return with(
        copy -> {
          copy.filter = Optional.of(inverse);
          copy.allowed =
              sources.length > 0
                  ? sources.clone()
                  : IntStream.range(0, inverse.sources().size()).toArray();
        });
  }

  /** How many sources are used at most, by their variance in the trials. */
  public Decoding strongest(int count) {
    return with(copy -> copy.strongest = (int) within("‘strongest’", count, 1, Integer.MAX_VALUE));
  }

  public Decoding channels(SensorKinds kinds) {
    return with(copy -> copy.channels = kinds);
  }

  /** Leaves out channels, beyond those that the data mark bad. */
  public Decoding without(String... names) {
    return with(copy -> copy.bad = List.of(names));
  }

  /** As {@link Selection#rank} takes it. */
  public Decoding rank(String text) {
    return with(copy -> copy.rank = text);
  }

  /**
   * Lets the gain change with the time in a trial. It takes six trainings, and the decoder then
   * needs each trial's start.
   */
  public Decoding timedGain() {
    return with(copy -> copy.timed = true);
  }

  /** Keeps the sparse regression's weights of currents as they are, as the paper does. */
  public Decoding rawGain() {
    return with(copy -> copy.raw = true);
  }

  /** {@link #study} trains on the earliest trials, and not on random ones. */
  public Decoding chronological() {
    return with(copy -> copy.inOrder = true);
  }

  public Fit train(Movements data) {
    List<Channel> used = data.forTraining().channels(filter, channels, bad);
    List<MovementTrial> trials =
        data.take(used, time).stream().map(Movements.Taken::trial).toList();
    Inputs inputs =
        filter
            .map(own -> Inputs.currents(own, allowed, strongest))
            .orElseGet(() -> Inputs.sensors(used, trials));
    Sensors sensors = data.sensors().select(data.first().rowsOf(used));
    SampleSet samples =
        SampleSet.of(
            trials.size(),
            sensors.size(),
            trials.get(0).times().count(),
            i -> trials.get(i).signals().readAll());
    ChannelFaults.find(sensors, samples)
        .tell(sensors, ". Name such a channel in ‘bad channels’.", monitor);
    RankSearch search = RankSearch.of(sensors, samples, RankOption.parse(rank, sensors));
    List<RankSearch.Finding> ranks = search.run();
    Checks checks = Checks.NONE.withRank(ranks, monitor);
    // A regression would blow up the rounding in directions that cleaning has emptied.
    List<Projector> empty = search.projectors(ranks);
    Matrix emptied =
        empty.isEmpty()
            ? Matrix.identity(used.size())
            : Projector.projection(empty, sensors.names());
    WeakDirections weak =
        rank.equalsIgnoreCase("auto")
            ? WeakDirections.in(used, trials, emptied)
            : new WeakDirections(emptied, 0);
    if (weak.count() > 0) {
      monitor.note(
          "Left out "
              + Text.count(weak.count(), "nearly empty direction")
              + " of the channels, which another run may fill.");
    }
    UnaryOperator<Inputs> narrowed =
        own ->
            weak.count() > 0
                ? own.after(weak.projection())
                : empty.isEmpty() ? own : own.after(emptied);
    Inputs kept = narrowed.apply(inputs);
    int binSamples = data.binSamples(binSeconds);
    Training.Fit fit = training.fit(trials, used, data.targets(), kept, binSamples, monitor);
    int[] chosen = chosenSources(fit);
    if (chosen.length > 0 && fit.trials() >= HeldOutGain.LEAST_TRIALS) {
      Inputs few = narrowed.apply(Inputs.currents(filter.orElseThrow(), chosen, chosen.length));
      fit =
          HeldOutGain.of(
              fit,
              trials,
              some ->
                  training
                      .fit(some, used, data.targets(), few, binSamples, monitor.quiet())
                      .decoder(),
              monitor);
    }
    Decoder decoder =
        !timed
            ? fit.decoder()
            : TimedGain.of(
                fit.decoder(),
                trials,
                some ->
                    training
                        .fit(some, used, data.targets(), kept, binSamples, monitor.quiet())
                        .decoder(),
                monitor);
    return new Fit(
        new Training.Fit(
            decoder, fit.regressions(), fit.inputs(), fit.trials(), fit.bins(), fit.missingBins()),
        sensors,
        checks,
        time,
        SensorControl.fromEyes(
            sensors, trials, data.targets(), training.lags(), binSamples, monitor));
  }

  /** The sources that a sparse fit has kept, if its gain is to be fitted; otherwise none. */
  private int[] chosenSources(Training.Fit fit) {
    if (filter.isEmpty() || timed || raw || training.method() != Training.Method.SPARSE) {
      return new int[0];
    }
    return fit.regressions().stream()
        .flatMapToInt(
            own ->
                IntStream.range(0, own.weights().columns())
                    .filter(i -> Arrays.stream(own.weights().column(i)).anyMatch(w -> w != 0)))
        .map(input -> input / filter.orElseThrow().components())
        .distinct()
        .sorted()
        .toArray();
  }

  /**
   * The paper's evaluation: decoders from the sensors and from each set of sources, trained on
   * growing shares of the trials and scored on the others.
   *
   * @param sets rows of the filter's sources, by name
   * @param refit makes the inverse filter anew from each set of training trials
   */
  public List<DecoderStudy.Row> study(
      Movements data,
      Map<String, int[]> sets,
      Function<Epochs, KeptFilter> refit,
      int draws,
      long seed) {
    List<Channel> used = data.forTraining().channels(filter, channels, bad);
    List<Movements.Taken> taken = data.take(used, time);
    List<MovementTrial> trials = taken.stream().map(Movements.Taken::trial).toList();
    DecoderStudy study =
        new DecoderStudy(
            used, data.targets(), training.lags(), data.binSamples(binSeconds), draws, seed);
    Function<List<Integer>, Map<String, Inputs>> currents =
        places -> {
          Map<String, Inputs> inputs = new LinkedHashMap<>();
          if (!sets.isEmpty()) {
            KeptFilter own =
                refit.apply(Movements.epochs(places.stream().map(taken::get).toList(), used));
            sets.forEach((name, rows) -> inputs.put(name, Inputs.currents(own, rows, strongest)));
          }

          return inputs;
        };
    return inOrder
        ? study.runInOrder(trials, currents, monitor)
        : study.run(trials, currents, monitor);
  }

  /**
   * Each trial's path through any decoder. One that is shorter than the decoder's lags has no
   * times.
   *
   * @param blockSeconds how much is fed at a time, as a live system would; 0 for whole trials
   */
  public static List<Trajectory> decode(
      Decoder decoder, Movements data, Optional<TimeSpan> time, double blockSeconds) {
    MovementRun run = data.first();
    Monitor monitor = data.monitor;
    data.runs.forEach(
        each -> each.requireRate(decoder.terms().bins().rateHz(), "the decoder was trained"));
    if (!data.areTrials() && decoder.terms().isWindowed()) {
      throw InputException.in(
          run.file(),
          "this is a continuous recording, but the decoder's inverse filter or gain changes with"
              + " the time from an event. Run epoch on it first.");
    }
    if (!data.targets().equals(decoder.targets())) {
      throw new InputException(
          "The decoder's targets are "
              + Text.list(decoder.targets())
              + ". Name the same for these data.");
    }
    List<Movements.Taken> trials = data.take(decoder.channels(), time);
    int samples =
        blockSeconds == 0
            ? Integer.MAX_VALUE
            : (int) Math.max(1, Math.rint(blockSeconds * run.rateHz()));
    List<Trajectory> paths =
        Parallel.map(
            "Decoding",
            trials.size(),
            monitor,
            i ->
                decoder.decode(
                    trials.get(i).trial(), samples, trials.size() > 1 ? monitor.quiet() : monitor));
    long brief = paths.stream().filter(path -> path.times().length == 0).count();
    String needed =
        "shorter than the "
            + Text.number(decoder.lags() * decoder.terms().bins().seconds())
            + " s that the decoder's lags span";
    if (brief == paths.size()) {
      throw InputException.in(run.file(), "all its trials are " + needed + ". Give longer ones.");
    }
    if (brief > 0) {
      monitor.warn("Left out " + Text.count(brief, "trial") + " " + needed + ".");
    }
    return paths;
  }
}
