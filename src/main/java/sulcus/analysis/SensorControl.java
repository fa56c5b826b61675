package sulcus.analysis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.decode.Accuracy;
import sulcus.decode.Decoder;
import sulcus.decode.Inputs;
import sulcus.decode.MovementTrial;
import sulcus.decode.Regression;
import sulcus.decode.Training;
import sulcus.decode.Trajectory;
import sulcus.decode.internal.SensorGroups;
import sulcus.decode.internal.ShuffleControl;
import sulcus.signal.Channel;
import sulcus.signal.Sensors;
import sulcus.signal.TimeSpan;

/** Which sensors a decoded movement comes from. */
public final class SensorControl {
  private SensorControl() {}

  /** As {@link Decoding.Fit#eyeR2}, for other trials; they must have all of a decoder's targets. */
  public static Map<String, Double> eyeR2(
      Decoder decoder, Movements data, Optional<TimeSpan> time) {
    return fromEyes(
        data.sensors().select(data.first().rowsOf(decoder.channels())),
        data.take(decoder.channels(), time).stream().map(Movements.Taken::trial).toList(),
        decoder.targets(),
        decoder.lags(),
        decoder.terms().bins().samples(),
        data.monitor);
  }

  static Map<String, Double> fromEyes(
      Sensors sensors,
      List<MovementTrial> trials,
      List<String> targets,
      int lags,
      int binSamples,
      Monitor monitor) {
    int[] rows = SensorGroups.of(sensors).eyes();
    Map<String, Double> shares = new LinkedHashMap<>();
    if (rows.length == 0 || rows.length == sensors.size()) {
      return shares;
    }
    List<Channel> front = sensors.select(rows).channels();
    List<MovementTrial> own =
        trials.stream()
            .map(
                trial ->
                    new MovementTrial(
                        trial.name(), trial.times(), trial.signals().select(rows), trial.targets()))
            .toList();
    List<Regression> fits =
        Training.of(Training.Method.RIDGE, Math.min(lags, 11))
            .fit(own, front, targets, Inputs.sensors(front, own), binSamples, monitor.quiet())
            .regressions();
    IntStream.range(0, targets.size())
        .forEach(
            k ->
                shares.put(
                    targets.get(k),
                    Math.max(
                        0,
                        (Double) fits.get(k).figures().getOrDefault("cross_validated_r2", 0.0))));
    monitor.note(
        "The sensors nearest to the eyes ("
            + Text.list(sensors.names(rows))
            + ") alone reach "
            + Text.list(
                shares.entrySet().stream()
                    .map(
                        share ->
                            "r = "
                                + Text.number(Math.sqrt(share.getValue()), 2)
                                + " for "
                                + share.getKey())
                    .toList())
            + " on trials that were left out.");
    return shares;
  }

  /**
   * Toda's control for artefacts: the scores when the sensors of a group come from another trial.
   * The groups are {@code none}, {@code central}, {@code peripheral}, {@code eyes} and {@code all};
   * there are none if the sensors have no places.
   */
  public static Map<String, Accuracy> shuffledSensors(
      Decoder decoder, Movements data, Optional<TimeSpan> time) {
    SensorGroups groups =
        SensorGroups.of(data.sensors().select(data.first().rowsOf(decoder.channels())));
    int[] all = IntStream.range(0, decoder.channels().size()).toArray();
    Map<String, Accuracy> scores = new LinkedHashMap<>();
    if (groups.central().length == 0 || groups.central().length == all.length) {
      return scores;
    }
    List<MovementTrial> trials =
        data.take(decoder.channels(), time).stream().map(Movements.Taken::trial).toList();
    List<Trajectory> whole =
        Parallel.map(
            "Decoding",
            trials.size(),
            data.monitor,
            i -> decoder.decode(trials.get(i), Integer.MAX_VALUE, data.monitor.quiet()));
    for (Map.Entry<String, int[]> group :
        List.of(
            Map.entry("none", new int[0]),
            Map.entry("central", groups.central()),
            Map.entry(
                "peripheral",
                Arrays.stream(all)
                    .filter(c -> Arrays.binarySearch(groups.central(), c) < 0)
                    .toArray()),
            Map.entry("eyes", groups.eyes()),
            Map.entry("all", all))) {
      scores.put(
          group.getKey(),
          Accuracy.of(
              ShuffleControl.paths(decoder, trials, whole, group.getValue(), data.monitor)));
    }
    return scores;
  }
}
