package sulcus.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Epoching;
import sulcus.signal.Epochs;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.internal.ChannelFaults;
import sulcus.signal.internal.Runs;
import sulcus.signal.internal.SampleSet;
import sulcus.signal.internal.Segments;
import sulcus.signal.internal.SensorLayout;
import sulcus.spectral.SignalSet;
import sulcus.spectral.internal.Batches;
import sulcus.spectral.internal.Mixing;

/**
 * Work on the sensors, or through a kept filter on its sources or on regions of them.
 *
 * @param <S> its own class
 */
public abstract class SignalStep<S extends SignalStep<S>> extends Step<S> {
  /** Trials of over this many times the median power rule a mean if they hold this share of it. */
  private static final double OUTLYING = 10;

  private static final double RULING = 0.4;

  /**
   * The trials of a condition and of what it is set against, and how they become signals.
   *
   * @param unit of one signal; empty for several types of sensor
   */
  record Sides(List<Epochs> trials, SignalSet signals, Mixing mixing, String unit) {
    List<Batches> batches() {
      return trials.stream().map(each -> new Batches(each, mixing)).toList();
    }

    /** {@code between} joins the conditions' names. */
    String title(String between) {
      return trials.stream()
          .map(each -> String.join(" + ", each.conditions()))
          .collect(Collectors.joining(between));
    }

    /** One course for each signal, which suits all conditions within a band. */
    Matrix courses(Band band, Monitor monitor) {
      return mixing.courses(
          () ->
              batches().stream()
                  .map(side -> side.moment(band, monitor).times(1.0 / side.trials().size()))
                  .reduce(Matrix::plus)
                  .orElseThrow());
    }
  }

  final @Nullable Trials trials;
  final @Nullable Recordings recordings;
  String condition = "";
  String versus = "";
  @Nullable FilterImaging filter;
  @Nullable Atlas atlas;
  SensorKinds channels = SensorKinds.ALL;
  List<String> bad = List.of();
  List<String> picked = List.of();
  boolean induced;

  SignalStep(@Nullable Trials trials, @Nullable Recordings recordings) {
    this.trials = trials;
    this.recordings = recordings;
    monitor = recordings == null ? WARNINGS : recordings.monitor;
  }

  private String found(String setting, String name) {
    if (trials == null && !name.isBlank()) {
      throw new UsageException(
          setting
              + " needs trials, but ‘data’ is a continuous recording. Run epoch on it first, with"
              + " ‘every’ if it has no events.");
    }
    return trials == null || name.isBlank() ? "" : trials.find(setting, name);
  }

  /** By default the first. */
  public final S condition(String name) {
    return with(copy -> copy.condition = found("‘condition’", name));
  }

  /** Sets the condition against another. */
  public final S versus(String other) {
    return with(copy -> copy.versus = found("‘versus’", other));
  }

  /**
   * Works on the sources of a kept filter. One that changes with time is averaged over the times in
   * use.
   */
  public final S through(FilterImaging kept) {
    return with(copy -> copy.filter = kept);
  }

  /** The same for the filter that made a map on a lead field. */
  public final S through(Imaged map, Forward field) {
    return through(
        FilterImaging.of(
            map.filter()
                .orElseThrow(
                    () ->
                        new InputException(
                            "The filter was too large to keep. Choose a shorter ‘time range’.")),
            field));
  }

  /** Works on regions of the filter's sources. */
  public final S regions(Atlas regions) {
    return with(copy -> copy.atlas = regions);
  }

  /** Without a filter, which kinds of sensor are taken. */
  public final S channels(SensorKinds kinds) {
    return with(copy -> copy.channels = kinds);
  }

  /** Without a filter, takes just these channels, of any type. */
  public final S only(String... names) {
    return with(copy -> copy.picked = List.of(names));
  }

  /** Without a filter, leaves out channels beyond those that the data mark bad. */
  public final S without(String... names) {
    return with(copy -> copy.bad = List.of(names));
  }

  /**
   * Takes each condition's average from its trials, which leaves what is not locked to the event.
   */
  public final S induced() {
    if (trials == null) {
      throw new UsageException(
          "‘induced’ needs trials, but ‘data’ is a continuous recording. Leave it out.");
    }
    return with(copy -> copy.induced = true);
  }

  /** The condition's trials, and then those of the other. An average counts as one trial. */
  final List<Epochs> conditions() {
    Trials all = Objects.requireNonNull(trials);
    return Selection.pick(all, condition, versus, monitor).stream()
        .map(name -> all.condition(name, monitor))
        .map(
            own -> {
              Epochs single = own.trials();
              if (single == null) {
                monitor.note(
                    "There are no single trials of " + own.name() + ", so this is of its average.");
              }
              if (induced && (single == null || single.size() < 2)) {
                throw all.fault(
                    "‘induced’ needs several single trials, and "
                        + own.name()
                        + " has not. Give the folder that epoch wrote.");
              }
              return single == null
                  ? own.average().asEpochs()
                  : induced
                      ? Segments.mapped(single, trial -> trial.minus(own.average().data()))
                      : single;
            })
        .toList();
  }

  /** The runs, on the same channels. */
  final List<Recording> runs() {
    return Runs.aligned(Objects.requireNonNull(recordings).runs(), monitor).stream()
        .map(Epoching.Run::recording)
        .toList();
  }

  /** The samples in the longest stretch of the runs that has no bad span. */
  static int longest(List<Recording> runs) {
    return runs.stream()
        .flatMap(run -> Segments.usable(run).stream())
        .mapToInt(TimeAxis.Range::count)
        .max()
        .orElse(0);
  }

  /** {@code times} are those over which a filter is averaged. */
  final Sides sides(List<Epochs> given, TimeAxis times) {
    if (filter == null) {
      if (atlas != null) {
        throw new UsageException(
            "‘atlas’ needs sources. Give ‘estimate’ too, whose filter leads to them.");
      }
      return atSensors(given);
    }
    if (channels != SensorKinds.ALL || !bad.isEmpty() || !picked.isEmpty()) {
      throw new UsageException(
          "The filter of ‘estimate’ needs the channels that it was made for, so ‘channels’, ‘only’"
              + " and ‘bad channels’ do not go with it. Leave them out.");
    }
    FilterImaging.Fixed fixed = filter.fixedFor(given, times, monitor);
    SignalSet signals =
        atlas == null
            ? SignalSet.of(fixed.sources())
            : SignalSet.ofRegions(fixed.sources(), atlas.regions(fixed.sources()));
    fixed.trials().forEach(each -> warnOfRulingTrials(each, fixed.rows()));
    return new Sides(fixed.trials(), signals, fixed.mixing(signals.members()), fixed.unit());
  }

  private int[] rowsOf(Sensors sensors, String setting, List<String> names) {
    int[] rows = new ChannelNames(sensors.names()).indicesOf(names);
    for (int i = 0; i < rows.length; i++) {
      if (rows[i] < 0) {
        throw new InputException(
            setting
                + " names \""
                + names.get(i)
                + "\", but the data have "
                + Text.list(sensors.names())
                + ".");
      }
    }
    return rows;
  }

  private Sides atSensors(List<Epochs> given) {
    Sensors all = given.get(0).sensors();
    int[] left = rowsOf(all, "‘bad channels’", bad);
    int[] rows =
        Arrays.stream(
                picked.isEmpty()
                    ? all.indices(c -> channels.take(c.type()) && !c.bad())
                    : rowsOf(all, "‘only’", picked))
            .distinct()
            .filter(row -> Arrays.stream(left).noneMatch(other -> other == row))
            .toArray();
    if (rows.length == 0) {
      throw new InputException(
          "‘data’ has no good channel for ‘channels’ "
              + channels
              + ". Name other channels in ‘only’; describe lists them.");
    }
    Sensors used = all.select(rows);
    ChannelFaults.find(used, SampleSet.of(given, rows, given.get(0).times().all()))
        .tell(
            used, ". Name such a channel in ‘bad channels’, or mend it with preprocess.", monitor);
    given.forEach(each -> warnOfRulingTrials(each, rows));
    List<ChannelType> types = used.channels().stream().map(Channel::type).toList();
    return new Sides(
        given,
        SignalSet.ofSensors(used.names(), types, SensorLayout.places(all).select(rows)),
        Mixing.of(rows),
        types.stream().distinct().count() == 1 ? types.get(0).unit() : "");
  }

  /** By the channels of the first type, whose units are alike. */
  private void warnOfRulingTrials(Epochs own, int[] used) {
    int[] rows =
        Arrays.stream(used)
            .filter(row -> own.sensors().get(row).type() == own.sensors().get(used[0]).type())
            .toArray();
    double[] powers =
        Parallel.map(
                "Checking the data",
                own.size(),
                monitor,
                i -> {
                  Matrix data = own.trials().get(i).data().selectRows(rows);
                  return Math.pow(data.minusPerRow(data.rowMeans()).norm(), 2);
                })
            .stream()
            .mapToDouble(power -> power)
            .filter(Double::isFinite)
            .toArray();
    double limit = powers.length == 0 ? 0 : OUTLYING * Statistics.median(powers);
    double[] ruling = Arrays.stream(powers).filter(power -> power > limit).toArray();
    double share = Arrays.stream(ruling).sum() / Arrays.stream(powers).sum();
    if (limit > 0 && share > RULING) {
      monitor.warn(
          "A few pieces of "
              + String.join(" + ", own.conditions())
              + " rule the result: "
              + ruling.length
              + " of "
              + powers.length
              + " hold "
              + Math.round(100 * share)
              + " % of the power. Drop them with epoch's ‘rejection limit’, or mark them as bad"
              + " spans.");
    }
  }
}
