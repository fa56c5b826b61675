package sulcus.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Epoching;
import sulcus.signal.Epochs;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.NoiseRecording;
import sulcus.signal.TimeSpan;
import sulcus.signal.TrialJudge;

/** How trials are cut from recordings. Nothing is filtered or rejected unasked. */
public final class TrialCutting extends Step<TrialCutting> {
  private final Recordings recordings;
  private final Map<String, Set<String>> conditions;
  private TimeSpan window = new TimeSpan(-0.2, 0.5);
  private @Nullable TimeSpan baseline;
  private boolean subtract = true;
  private Map<ChannelType, Double> limits = Map.of();
  private boolean dropSensors;
  private @Nullable Recordings noise;

  TrialCutting(Recordings recordings, Map<String, Set<String>> conditions) {
    this.recordings = recordings;
    this.conditions = conditions;
  }

  /** A trial's start and end, in seconds from its event; by default −0.2 and 0.5. */
  public TrialCutting window(double from, double to) {
    return with(copy -> copy.window = span("‘window’", from, to));
  }

  /** The span whose mean is subtracted and that gives the noise; by default all before 0. */
  public TrialCutting baseline(double from, double to) {
    return with(copy -> copy.baseline = span("‘baseline’", from, to));
  }

  /** Subtracts no baseline. */
  public TrialCutting keepOffsets() {
    return with(copy -> copy.subtract = false);
  }

  /**
   * Drops trials whose peak-to-peak amplitude in a type of channel exceeds a limit, in V, T or T/m.
   */
  public TrialCutting reject(ChannelType type, double limit) {
    Map<ChannelType, Double> all = new TreeMap<>(limits);
    all.put(type, within("‘rejection limit’", limit, Double.MIN_NORMAL, Double.MAX_VALUE));
    return with(copy -> copy.limits = all);
  }

  /**
   * Marks a sensor bad if it exceeds its limit in over a tenth of the trials, and keeps those
   * trials.
   */
  public TrialCutting dropSensors() {
    return with(copy -> copy.dropSensors = true);
  }

  /**
   * Takes the noise from a recording, such as an empty room's, that is filtered as the data are.
   */
  public TrialCutting noiseFrom(Recordings quiet) {
    if (quiet.runs().size() > 1) {
      throw new UsageException("‘noise’ takes one recording.");
    }
    return with(copy -> copy.noise = quiet);
  }

  public Trials cut() {
    if (dropSensors && limits.isEmpty()) {
      throw new UsageException("‘drop sensors’ needs a limit. Give ‘rejection limit’ too.");
    }
    for (ChannelType type : limits.keySet()) {
      if (recordings.runs().get(0).recording().sensors().good(type).length == 0) {
        monitor.warn(
            "‘rejection limit’ has a limit for "
                + Text.id(type)
                + " channels, but the recording has none."
                + (type == ChannelType.EOG ? " Name them with ‘EOG channel’." : ""));
      }
    }
    TrialJudge judge = new TrialJudge(limits, dropSensors);
    Epoching.Result result =
        new Epoching(conditions, window, Optional.ofNullable(baseline), subtract, judge)
            .cut(recordings.runs(), monitor);
    Epochs epochs = result.epochs();
    boolean quiet =
        result.baseline().count() >= 2
            && epochs.sensors().indices(c -> c.type().isBrain() && !c.bad()).length > 0;
    Optional<Covariance> own =
        quiet
            ? Optional.of(
                new NoiseEstimator(List.of(epochs), monitor).fromBaseline(result.baseline()))
            : Optional.empty();
    return new Trials(
        recordings.runs().get(0).name(),
        conditions.keySet().stream().map(name -> epochs.of(name).average(monitor)).toList(),
        epochs,
        noise == null ? own.orElse(null) : recorded(noise.runs().get(0), epochs, judge, own),
        result.verdicts(),
        quiet ? epochs.times().slice(result.baseline()).span() : null);
  }

  private Covariance recorded(
      Epoching.Run run, Epochs epochs, TrialJudge judge, Optional<Covariance> own) {
    if (!run.recording().band().toString().equals(epochs.band().toString())
        || (Math.abs(run.recording().rateHz() / epochs.times().rateHz() - 1) > 1e-3
            && !recordings.filtered)) {
      monitor.warn(
          "‘noise’ "
              + run.name()
              + " differs from the data in its filters or rate, so its level may not fit them."
              + " Preprocess both alike.");
    }
    return NoiseRecording.covariance(run, epochs.sensors(), judge, own, monitor);
  }
}
