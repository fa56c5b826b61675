package sulcus.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/**
 * Decides which trials are kept, from each channel's peak-to-peak amplitude in each.
 *
 * @param limits the largest amplitude of a kept trial, per channel type, in SI units
 * @param dropSensors whether an EEG or MEG sensor that spoils over a tenth of the trials is marked
 *     bad, in place of dropping them
 */
public record TrialJudge(Map<ChannelType, Double> limits, boolean dropSensors) {

  static final String MISSING = "missing samples";

  private static final double SPOILED_SHARE = 0.1;

  /** A trial looks bad when its largest swing is this many times the median trial's. */
  private static final double OUTLIER = 3;

  /** Why a trial is dropped, and on which channels. */
  record Fault(String reason, String channels) {}

  public TrialJudge {
    limits = Map.copyOf(limits);
  }

  /** Each channel's peak-to-peak amplitude; not a number where a sample is missing. */
  static double[] swings(Matrix trial) {
    double[] data = trial.data();
    double[] swings = new double[trial.rows()];
    Parallel.loop(
        swings.length,
        c -> {
          double low = Double.POSITIVE_INFINITY;
          double high = Double.NEGATIVE_INFINITY;
          for (int k = c * trial.columns(); k < (c + 1) * trial.columns(); k++) {
            low = Math.min(low, data[k]);
            high = Math.max(high, data[k]);
          }
          swings[c] = high - low;
        });
    return swings;
  }

  private int[] over(Sensors sensors, double[] swings, Predicate<ChannelType> types) {
    return Arrays.stream(sensors.indices(c -> !c.bad() && types.test(c.type())))
        .filter(
            c -> swings[c] > limits.getOrDefault(sensors.get(c).type(), Double.POSITIVE_INFINITY))
        .toArray();
  }

  /** The sensors, with those that spoil too many trials marked bad if that was asked for. */
  Sensors screened(Sensors sensors, List<double[]> trials, Monitor monitor) {
    // A blink is no fault of the sensors that see it.
    List<double[]> calm =
        trials.stream()
            .filter(swings -> over(sensors, swings, type -> !type.isBrain()).length == 0)
            .toList();
    int[] spoiled = new int[sensors.size()];
    calm.forEach(
        swings ->
            Arrays.stream(over(sensors, swings, ChannelType::isBrain)).forEach(c -> spoiled[c]++));
    int[] worst =
        IntStream.range(0, spoiled.length)
            .filter(c -> spoiled[c] > SPOILED_SHARE * trials.size())
            .toArray();
    if (worst.length == 0) {
      return sensors;
    }
    String names = Text.list(sensors.names(worst));
    if (!dropSensors) {
      monitor.note(
          "Over a tenth of the trials are spoiled by each of "
              + names
              + ". ‘drop sensors’ marks such sensors bad and keeps the trials.");
      return sensors;
    }
    if (2 * worst.length > sensors.indices(c -> c.type().isBrain() && !c.bad()).length) {
      throw new InputException(
          "‘drop sensors’ would drop over half of the sensors. Raise the limit of ‘rejection"
              + " limit’.");
    }
    monitor.warn("Marked bad for spoiling over a tenth of the trials: " + names + ".");
    return sensors.withChannels(
        IntStream.range(0, spoiled.length)
            .mapToObj(
                c ->
                    Arrays.binarySearch(worst, c) >= 0
                        ? sensors.get(c).withBad(true)
                        : sensors.get(c))
            .toList());
  }

  Optional<Fault> fault(Sensors sensors, double[] swings) {
    int[] missing =
        Arrays.stream(sensors.indices(c -> c.type().isBrain() && !c.bad()))
            .filter(c -> !Double.isFinite(swings[c]))
            .toArray();
    int[] eyes = over(sensors, swings, ChannelType.EOG::equals);
    int[] others = over(sensors, swings, type -> true);
    if (missing.length > 0) {
      return Optional.of(new Fault(MISSING, Text.list(sensors.names(missing))));
    }
    if (eyes.length > 0) {
      return Optional.of(new Fault("EOG over the limit", Text.list(sensors.names(eyes))));
    }
    return others.length > 0
        ? Optional.of(new Fault("amplitude over the limit", Text.list(sensors.names(others))))
        : Optional.empty();
  }

  /** Warns of kept trials that look bad; {@code place} says where a trial lies. */
  static void pointOutOutliers(
      Sensors sensors, List<double[]> kept, IntFunction<String> place, Monitor monitor) {
    for (ChannelType type : ChannelType.values()) {
      int[] rows = sensors.good(type);
      if (!type.isBrain() || rows.length == 0 || kept.isEmpty()) {
        continue;
      }
      double[] largest =
          kept.stream()
              .mapToDouble(
                  swings -> Arrays.stream(rows).mapToDouble(c -> swings[c]).max().orElseThrow())
              .toArray();
      double limit = OUTLIER * Statistics.median(largest);
      List<String> suspects =
          IntStream.range(0, largest.length)
              .filter(i -> largest[i] > limit)
              .mapToObj(place)
              .toList();
      if (!suspects.isEmpty()) {
        monitor.warn(
            "Kept "
                + Text.count(suspects.size(), "trial")
                + " that may be bad, with "
                + Text.id(type)
                + " swings over "
                + Units.format(limit, type.unit())
                + ", three times the median: "
                + Text.list(suspects)
                + ". ‘rejection limit’ drops such trials.");
      }
    }
  }
}
