package sulcus.analysis;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.Condition;
import sulcus.inverse.Measure;
import sulcus.io.Contents;
import sulcus.signal.Band;
import sulcus.signal.Covariance;
import sulcus.signal.Evoked;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.References;

/**
 * What is to be imaged: a measure of one condition, or of one against another, over some times and
 * channels.
 */
public final class Selection extends Settings<Selection> {
  /** What {@link #versus} takes for a condition's own time before 0. */
  public static final String BASELINE = "baseline";

  final Trials trials;
  Measure measure;
  private final String condition;
  private String versus = "";
  private boolean banded;
  private @Nullable TimeSpan time;
  SensorKinds channels = SensorKinds.ALL;
  List<String> bad = List.of();
  String rank = "auto";
  @Nullable Covariance noise;

  Selection(Trials trials, Measure measure, String condition) {
    this.trials = trials;
    this.measure = measure;
    this.condition = condition;
  }

  /** An average with no trials behind it. */
  public static Selection of(Evoked average) {
    return Trials.of(average.condition(), Contents.of(average)).average("");
  }

  /** Sets it against another condition, or against {@link #BASELINE}. */
  public Selection versus(String other) {
    boolean baseline =
        other.strip().equalsIgnoreCase(BASELINE)
            && trials.conditions().stream().noneMatch(BASELINE::equalsIgnoreCase);
    return with(
        copy ->
            copy.versus =
                other.isBlank() ? "" : baseline ? BASELINE : trials.find("‘versus’", other));
  }

  /** In seconds; by default every sample, or for a rhythm those from the event on. */
  public Selection during(double from, double to) {
    return with(
        copy -> copy.time = from == to ? TimeSpan.at(from) : span("‘time range’", from, to));
  }

  public Selection at(double seconds) {
    return during(seconds, seconds);
  }

  public Selection channels(SensorKinds kinds) {
    return with(copy -> copy.channels = kinds);
  }

  /** Leaves out channels, beyond those that the data mark bad. */
  public Selection without(String... names) {
    return with(copy -> copy.bad = List.of(names));
  }

  /**
   * How many independent signals the channels hold: {@code auto}, a number, or {@code
   * eeg=58,meg=70}.
   */
  public Selection rank(String text) {
    return with(copy -> copy.rank = text);
  }

  /**
   * The covariance to whiten by. The trials' own is the default, and a rhythm's power does without
   * that.
   */
  public Selection noise(Covariance given) {
    return with(copy -> copy.noise = given.equals(trials.noise) ? null : given);
  }

  private boolean isAgainstBaseline() {
    return versus.isEmpty()
        ? measure.isPerTrial()
        : versus.equals(BASELINE) && !trials.conditions().contains(BASELINE);
  }

  /** Whether it is a rhythm's power, which is not locked to the event. */
  boolean isRhythm() {
    return measure.isPerTrial() || (measure.isPower() && isAgainstBaseline());
  }

  /** The conditions, samples and noise that the settings come to. */
  InverseInputs resolve(Monitor monitor) {
    List<Condition> conditions =
        pick(trials, condition, isAgainstBaseline() ? "" : versus, monitor).stream()
            .map(name -> trials.condition(name, monitor))
            .toList();
    TimeAxis times = conditions.get(0).average().times();
    int event = times.beforeZero().to();
    TimeAxis.Range range =
        time != null
            ? times.range(time, "‘time range’")
            : isRhythm() && event < times.count()
                ? new TimeAxis.Range(event, times.count())
                : times.all();
    if (measure.isPower()) {
      conditions.forEach(c -> c.requireTrials("‘measure’ " + Text.id(measure)));
    }
    if (measure.isPerTrial() && !banded && conditions.get(0).average().band().equals(Band.ALL)) {
      monitor.note(
          "The trials record no filter, so this is the power of all frequencies. For a rhythm, give"
              + " epoch a ‘band’, such as 8,30.");
    }
    InverseInputs inputs =
        new InverseInputs(
            this,
            conditions,
            range,
            isAgainstBaseline() ? baseline(times, range, monitor) : null,
            Optional.ofNullable(noise != null || measure.isPerTrial() ? noise : trials.noise));
    return channels != SensorKinds.MEG && References.areMixed(inputs.sensors())
        ? inputs.atElectrodes(monitor)
        : inputs;
  }

  /**
   * The names of a condition, by default the first, and of the one that it is set against, if any.
   */
  static List<String> pick(Trials trials, String condition, String other, Monitor monitor) {
    List<String> names = trials.conditions();
    String first =
        condition.isEmpty()
            ? names.stream().filter(name -> !name.equals(other)).findFirst().orElse(names.get(0))
            : condition;
    if (!other.isEmpty() && other.equals(first)) {
      throw new UsageException(
          "‘condition’ and ‘versus’ are both " + first + ". Name two different conditions.");
    }
    List<String> picked = other.isEmpty() ? List.of(first) : List.of(first, other);
    if (condition.isEmpty() && names.size() > picked.size()) {
      monitor.warn(
          "No ‘condition’ is given, so "
              + first
              + " is imaged. The data have "
              + Text.list(names)
              + ".");
    }
    return picked;
  }

  /**
   * The same for a method that has a band of its own, with a power in place of the amplitude: in dB
   * if it is set against anything.
   */
  Selection asPower() {
    return with(
        copy -> {
          copy.banded = true;
          copy.measure =
              measure.isPower() ? measure : versus.isEmpty() ? Measure.POWER : Measure.LOG_POWER;
        });
  }

  /** The samples before the event, and for power before those that are imaged too. */
  private TimeAxis.Range baseline(TimeAxis times, TimeAxis.Range range, Monitor monitor) {
    TimeAxis.Range before =
        new TimeAxis.Range(
            0, Math.min(times.beforeZero().to(), measure.isPower() ? range.from() : times.count()));
    if (before.count() < (measure.isPower() ? InverseInputs.LEAST_BASELINE : 1)) {
      throw trials.fault(
          "it has "
              + Text.count(before.count(), "sample")
              + " before 0 and before ‘time range’, too few for a baseline to set the condition"
              + " against. Name a condition in ‘versus’, or epoch with a ‘window’ that starts"
              + " earlier.");
    }
    monitor.note(
        "The condition is set against its own baseline, from " + times.slice(before).span() + ".");
    return before;
  }
}
