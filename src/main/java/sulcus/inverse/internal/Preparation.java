package sulcus.inverse.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.signal.Covariance;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;
import sulcus.signal.TimeAxis;
import sulcus.signal.internal.ChannelFaults;
import sulcus.signal.internal.Modality;
import sulcus.signal.internal.RankSearch;
import sulcus.signal.internal.SampleSet;

/**
 * The step that every method's data go through: their channels are checked, flat ones are left out,
 * and the directions that hold no signal become projectors.
 *
 * @param data over the channels that are left
 */
public record Preparation(Contrast data, List<RankSearch.Finding> ranks) {
  /**
   * Runs the step.
   *
   * @param noise the covariance that will be whitened by, if it was measured
   * @param given the ranks that the user has set
   */
  public static Preparation of(
      Contrast data, Optional<Covariance> noise, Map<Modality, Integer> given, Monitor monitor) {
    SampleSet all = samples(data, data.axis().all());
    ChannelFaults faults = ChannelFaults.find(data.sensors(), all);
    faults.tell(
        data.sensors(),
        ", and left out. Name such a channel in ‘bad channels’, or mend it with preprocess.",
        monitor);
    int[] live =
        IntStream.range(0, data.rows().length)
            .filter(c -> Arrays.stream(faults.flat()).noneMatch(flat -> flat == c))
            .toArray();
    Sensors used = data.sensors().select(live);
    RankSearch search =
        new RankSearch(
            used,
            all.select(live),
            samples(data, data.axis().beforeZero()).select(live),
            noise.map(covariance -> covariance.of(used.names())).orElse(null),
            given);
    List<RankSearch.Finding> ranks = search.run();
    List<Projector> projectors = search.withProjectors(ranks);
    return new Preparation(
        new Contrast(
            data.conditions().stream().map(c -> with(c, projectors)).toList(),
            data.measure(),
            Arrays.stream(live).map(c -> data.rows()[c]).toArray(),
            data.range(),
            data.baseline()),
        ranks);
  }

  /** From the trials, or else the averages, over the channels in use. */
  public static SampleSet samples(Contrast data, TimeAxis.Range range) {
    return SampleSet.of(
        data.conditions().stream()
            .map(c -> Objects.requireNonNullElseGet(c.trials(), c.average()::asEpochs))
            .toList(),
        data.rows(),
        range);
  }

  private static Condition with(Condition condition, List<Projector> projectors) {
    Evoked average = condition.average();
    Epochs trials = condition.trials();
    Sensors sensors = average.sensors().withProjectors(projectors);
    return new Condition(
        new Evoked(
            average.condition(),
            sensors,
            average.times(),
            average.data(),
            average.trials(),
            average.band()),
        trials == null
            ? null
            : new Epochs(sensors, trials.times(), trials.trials(), trials.band()));
  }
}
