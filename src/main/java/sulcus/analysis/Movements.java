package sulcus.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.decode.MovementTrial;
import sulcus.decode.internal.TrialPreparation;
import sulcus.inverse.KeptFilter;
import sulcus.io.Contents;
import sulcus.io.result.InputReader;
import sulcus.io.table.Table;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.Epochs;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.Trial;

/** The runs that a decoder is trained or used on, with the movements that went with them. */
public final class Movements {

  /** A trial, with the whole stretch of all channels that it was taken from. */
  record Taken(MovementTrial trial, MovementRun run, MovementRun.Stretch whole) {}

  final Monitor monitor;
  final List<MovementRun> runs;
  private final List<String> targets;
  private final List<Table> trackers;
  private final TrialPreparation preparation;

  private Movements(
      List<MovementRun> runs,
      List<String> targets,
      List<Table> trackers,
      TrialPreparation preparation,
      Monitor monitor) {
    if (!trackers.isEmpty() && trackers.size() != runs.size()) {
      throw new UsageException(
          "There are "
              + Text.count(runs.size(), "run")
              + " in ‘data’, but "
              + Text.count(trackers.size(), "table")
              + " for ‘tracker’. Give one for each run.");
    }
    if (targets.isEmpty()
        || targets.stream().map(Text::lower).distinct().count() < targets.size()) {
      throw new UsageException(
          "‘target’ "
              + String.join(",", targets)
              + " must give at least one column, and each once, as x,y does.");
    }
    this.monitor = monitor;
    this.runs = runs;
    this.targets = targets;
    this.trackers = trackers;
    this.preparation = preparation;
  }

  /**
   * Reads trials, tables or recordings.
   *
   * @param targets names of their channels, or of the trackers' columns
   * @param trackers a motion tracker's table for each run, or none
   */
  public static Movements read(
      List<String> files, List<String> targets, List<Table> trackers, InputReader reader) {
    return new Movements(
        files.stream()
            .map(text -> MovementRun.of(reader.path(text), reader.read(text, Recording.class)))
            .toList(),
        List.copyOf(targets),
        List.copyOf(trackers),
        TrialPreparation.NONE,
        reader);
  }

  /** Trials that have the targets among their channels. */
  public static Movements of(Trials trials, String... targets) {
    return new Movements(
        List.of(MovementRun.of(Path.of("the trials"), Contents.of(trials.epochs()))),
        List.of(targets),
        List.of(),
        TrialPreparation.NONE,
        Step.WARNINGS);
  }

  private Movements with(boolean detrends, double lowPassHz, boolean velocity) {
    return new Movements(
        runs, targets, trackers, new TrialPreparation(detrends, lowPassHz, velocity), monitor);
  }

  /**
   * Each trial's signals lose their least-squares line, as in the paper. That looks ahead, so a
   * live system cannot do it.
   */
  public Movements detrended() {
    if (!areTrials()) {
      throw InputException.in(
          first().file(),
          "this is a continuous recording, but ‘detrend’ works on trials. Run epoch on it first.");
    }
    return with(true, preparation.lowPassHz(), preparation.velocity());
  }

  /** The targets are low-passed without phase shift; the paper has 15 Hz. */
  public Movements targetsBelow(double hertz) {
    return with(
        preparation.detrends(),
        Settings.within("‘target low pass’", hertz, 0, 1e6),
        preparation.velocity());
  }

  /** The targets' rates of change, per second, take their place. */
  public Movements velocities() {
    return with(preparation.detrends(), preparation.lowPassHz(), true);
  }

  /** Refuses runs that are not trials at one rate, with the targets. */
  Movements forTraining() {
    for (MovementRun run : runs) {
      if (!run.hasTrials()) {
        throw InputException.in(
            run.file(),
            "this is a continuous recording, but a decoder is trained on trials. Run epoch on it,"
                + " or give a table with a trial column.");
      }
      run.requireRate(runs.get(0).rateHz(), runs.get(0).file().toString());
      List<String> missing =
          targets.stream().filter(name -> trackers.isEmpty() && run.rowOf(name) < 0).toList();
      if (!missing.isEmpty()) {
        List<String> others = run.sensors().names(run.sensors().indices(c -> !c.type().isBrain()));
        throw InputException.in(
            run.file(),
            "it has no channel "
                + Text.list(missing)
                + " for ‘target’. Beside EEG and MEG it has "
                + (others.isEmpty() ? "none" : Text.list(others))
                + ". Name one of its channels, or give ‘tracker’.");
      }
    }
    return this;
  }

  public List<String> targets() {
    return targets;
  }

  /** Whether they are trials, whose times count from an event, and no continuous recording. */
  public boolean areTrials() {
    return runs.stream().allMatch(MovementRun::hasTrials);
  }

  MovementRun first() {
    return runs.get(0);
  }

  Sensors sensors() {
    return runs.get(0).sensors();
  }

  /** The whole number of samples nearest to a bin. */
  int binSamples(double seconds) {
    double rate = runs.get(0).rateHz();
    int samples = (int) Math.max(1, Math.round(seconds * rate));
    if (Math.abs(samples - seconds * rate) > 1e-3) {
      monitor.note(
          "At "
              + Text.number(rate)
              + " Hz a bin is "
              + Text.count(samples, "sample")
              + ", or "
              + Text.number(samples / rate)
              + " s.");
    }
    return samples;
  }

  /** The filter's channels; or else the EEG and MEG that are good in every run, and no target. */
  List<Channel> channels(Optional<KeptFilter> filter, SensorKinds kinds, List<String> named) {
    Set<String> own =
        targets.stream()
            .mapToInt(runs.get(0)::rowOf)
            .filter(row -> row >= 0)
            .mapToObj(row -> sensors().get(row).name())
            .collect(Collectors.toSet());
    if (filter.isPresent()) {
      if (!named.isEmpty() || kinds != SensorKinds.ALL) {
        throw new UsageException(
            "‘channels’ and ‘bad channels’ do not go with an estimate, whose filter has its"
                + " channels. Give them to the inverse method.");
      }
      List<Channel> channels = filter.get().channels();
      if (channels.stream().anyMatch(c -> own.contains(c.name()))) {
        throw new InputException(
            "‘target’ is among the inverse filter's channels, so it would be decoded from itself."
                + " Make the estimate with it in ‘bad channels’.");
      }
      return channels;
    }

    for (String name : named) {
      if (new ChannelNames(sensors().names()).indexOf(name) < 0) {
        throw new InputException(
            "‘bad channels’ names \""
                + name
                + "\", but the data have "
                + Text.list(sensors().names())
                + ".");
      }
    }
    ChannelNames left =
        new ChannelNames(
            Stream.concat(
                    named.stream(),
                    runs.stream()
                        .flatMap(run -> run.sensors().channels().stream())
                        .filter(Channel::bad)
                        .map(Channel::name))
                .distinct()
                .toList());
    List<Channel> channels =
        sensors().channels().stream()
            .filter(
                c -> kinds.take(c.type()) && left.indexOf(c.name()) < 0 && !own.contains(c.name()))
            .toList();
    if (channels.isEmpty()) {
      throw new InputException(
          "‘data’ has no good EEG or MEG channel for ‘channels’ "
              + Text.id(kinds)
              + ". Check the channels' types with describe.");
    }
    return channels;
  }

  /** Every run's trials over some channels, cut to a span. */
  List<Taken> take(List<Channel> channels, Optional<TimeSpan> time) {
    TimeSpan span = time.orElse(new TimeSpan(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    List<Taken> taken = new ArrayList<>();
    for (int r = 0; r < runs.size(); r++) {
      MovementRun run = runs.get(r);
      int[] rows = run.rowsOf(channels);
      Function<MovementRun.Stretch, Matrix> values =
          trackers.isEmpty()
              ? run.ownTargets(targets, monitor)
              : run.trackedTargets(targets, trackers.get(r));
      List<Taken> own =
          Parallel.map(
                  "Reading the trials",
                  run.stretches().size(),
                  monitor,
                  i ->
                      run.stretches()
                          .get(i)
                          .within(span)
                          .map(
                              part ->
                                  new Taken(
                                      preparation.apply(
                                          MovementRun.trial(part, rows, values.apply(part))),
                                      run,
                                      run.stretches().get(i))))
              .stream()
              .flatMap(Optional::stream)
              .toList();
      if (own.isEmpty()) {
        throw InputException.in(
            run.file(),
            "‘time range’ "
                + span
                + " lies outside it; its first trial runs from "
                + run.stretches().get(0).times().span()
                + ". Give seconds within that span.");
      }
      if (!trackers.isEmpty() && own.stream().noneMatch(each -> each.trial().isMeasured())) {
        throw InputException.in(
            trackers.get(r).path(),
            "it has no position at any time of "
                + run.file()
                + ". Give its times on the same clock, in seconds.");
      }
      taken.addAll(own);
    }
    return taken;
  }

  /** The trials as one condition, over the times that they all have. */
  static Epochs epochs(List<Taken> trials, List<Channel> channels) {
    double rate = trials.get(0).run().rateHz();
    ToIntFunction<Taken> first = trial -> (int) Math.round(trial.whole().times().start() * rate);
    int from = trials.stream().mapToInt(first).max().orElseThrow();
    int to =
        trials.stream()
            .mapToInt(trial -> first.applyAsInt(trial) + trial.whole().times().count())
            .min()
            .orElseThrow();
    if (to <= from) {
      throw new InputException(
          "The trials of ‘data’ share no time, so no inverse filter can be fitted to them. Count"
              + " each one's times from its own event.");
    }
    MovementRun run = trials.get(0).run();
    return new Epochs(
        run.sensors().select(run.rowsOf(channels)),
        new TimeAxis(from / rate, rate, to - from),
        IntStream.range(0, trials.size())
            .mapToObj(
                i -> {
                  Taken trial = trials.get(i);
                  return new Trial(
                      "training",
                      (long) i * (to - from),
                      () ->
                          trial
                              .whole()
                              .samples()
                              .read(from - first.applyAsInt(trial), to - from)
                              .selectRows(trial.run().rowsOf(channels)));
                })
            .toList(),
        Band.ALL);
  }
}
