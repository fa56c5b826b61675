package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Event;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/** Finds a recording's trigger channels, and adds their events. */
public record TriggerSearch(Recording recording, TriggerRule rule, Monitor monitor) {
  /** The channels in which a system sums its trigger lines. */
  private static final List<String> SUMS = List.of("sti101", "sti014", "status", "trigger");

  private static final double MOST_PER_SECOND = 40;
  private static final int FEW_EVENTS = 100;

  /** Whether an event is named as a trigger's is. */
  public static boolean isCode(Event event) {
    return event.name().matches("(.*/)?\\d+");
  }

  /**
   * The recording with those events too. A channel that turns out to hold no codes becomes
   * miscellaneous.
   */
  public Recording run() {
    Sensors sensors = recording.sensors();
    int[] lines = sensors.good(ChannelType.STIM);
    List<Channel> channels = new ArrayList<>(sensors.channels());
    if (rule.isNone()) {
      Arrays.stream(lines)
          .forEach(row -> channels.set(row, sensors.get(row).withType(ChannelType.MISC)));
      return recording.withSensors(sensors.withChannels(channels));
    }
    int[] rows =
        rule.channels().isEmpty()
            ? usual(lines)
            : rule.channels().stream().mapToInt(this::named).distinct().toArray();
    List<Levels> levels = levels(rows, value -> value);
    List<Event> found = new ArrayList<>();
    Set<Long> changes = new HashSet<>();
    for (int i = 0; i < rows.length; i++) {
      Channel channel = sensors.get(rows[i]);
      String prefix = rows.length > 1 ? channel.name() + "/" : "";
      Optional<List<Levels.Stretch>> codes =
          levels
              .get(i)
              .codes(
                  recording.rateHz(),
                  step ->
                      monitor.warn(
                          channel.name()
                              + " does not hold whole numbers, so its codes are counted in steps of"
                              + " "
                              + Text.number(step, 3)
                              + ". Check the events with describe."));
      channels.set(
          rows[i], channel.withType(codes.isPresent() ? ChannelType.STIM : ChannelType.MISC));
      List<Levels.Stretch> stretches = codes.isPresent() ? codes.get() : analogue(rows[i]);
      stretches.forEach(s -> changes.add((long) s.start()));
      List<Levels.Stretch> onsets =
          TriggerLines.onsets(channel.name(), stretches, recording.rateHz(), rule, monitor);
      check(channel.name(), onsets);
      onsets.forEach(
          s -> found.add(new Event(s.start() / recording.rateHz(), 0, prefix + s.code())));
    }
    return recording.withSensors(sensors.withChannels(channels)).withEvents(merged(found, changes));
  }

  private int[] usual(int[] lines) {
    if (lines.length == 0 && !rule.isUsual()) {
      throw new InputException(
          "‘reading option’ mask and steps need a trigger channel, and none of "
              + Text.list(recording.sensors().names())
              + " is known as one. Name it with trigger=.");
    }
    return SUMS.stream()
        .map(
            sum ->
                Arrays.stream(lines)
                    .filter(
                        row -> ChannelNames.key(recording.sensors().get(row).name()).equals(sum))
                    .toArray())
        .filter(found -> found.length > 0)
        .findFirst()
        .orElse(lines);
  }

  private int named(String name) {
    int row = new ChannelNames(recording.sensors().names()).indexOf(name);
    if (row < 0) {
      throw new InputException(
          "‘reading option’ trigger names \""
              + name
              + "\", but the channels are "
              + Text.list(recording.sensors().names())
              + ".");
    }
    return row;
  }

  /** The zeros that fill a gap are no codes. */
  private List<Levels> levels(int[] rows, DoubleUnaryOperator reading) {
    int length = recording.samples().length();
    List<Levels> levels = Arrays.stream(rows).mapToObj(row -> new Levels(length)).toList();
    BitSet gaps = new BitSet();
    recording.events().stream()
        .filter(
            e ->
                e.name().equals(Event.GAP)
                    && e.onset() >= 0
                    && e.onset() < recording.duration()
                    && e.duration() > 0)
        .forEach(
            e ->
                gaps.set(
                    (int) recording.sampleAt(e.onset()),
                    (int) Math.min(length, recording.sampleAt(e.end()))));
    if (rows.length > 0) {
      recording
          .samples()
          .forEachBlock(
              "Reading triggers",
              monitor,
              (block, start) -> {
                for (int i = 0; i < rows.length; i++) {
                  for (int t = 0; t < block.columns(); t++) {
                    levels
                        .get(i)
                        .add(
                            start + t,
                            gaps.get(start + t)
                                ? Double.NaN
                                : reading.applyAsDouble(block.get(rows[i], t)));
                  }
                }
              });
    }
    return levels;
  }

  /** If the user has named the channel, its pulses as the code 1. */
  private List<Levels.Stretch> analogue(int row) {
    String name = recording.sensors().get(row).name();
    if (rule.channels().isEmpty()) {
      String finding =
          name
              + " holds an analogue signal and no codes, so it gives no events. ‘reading option’"
              + " trigger="
              + name
              + " takes its pulses.";
      if (recording.events().isEmpty()) {
        monitor.warn(finding);
      } else {
        monitor.note(finding);
      }
      return List.of();
    }
    DoubleStream.Builder all = DoubleStream.builder();
    recording
        .samples()
        .forEachBlock(
            "Reading triggers",
            monitor,
            (block, start) -> Arrays.stream(block.row(row)).filter(Double::isFinite).forEach(all));
    double[] values = all.build().sorted().toArray();
    double rest = values[values.length / 2];
    double height =
        values[values.length - 1] - rest >= rest - values[0]
            ? values[values.length - 1] - rest
            : values[0] - rest;
    // Between the two limits the state stays, so that noise on a slope does not count twice.
    Optional<List<Levels.Stretch>> pulses =
        levels(
                new int[] {row},
                value ->
                    (value - rest) / height > 0.5
                        ? 1
                        : (value - rest) / height < 0.3 ? 0 : Double.NaN)
            .get(0)
            .codes(recording.rateHz(), step -> {});
    if (pulses.isEmpty() || Math.abs(height) < 8 * Statistics.spread(values)) {
      throw new InputException(
          "‘reading option’ trigger names "
              + name
              + ", which holds neither codes nor pulses that stand out from its noise. Name another"
              + " channel, or use find-events.");
    }
    monitor.note(
        name
            + " is analogue; each pulse past "
            + Text.number(rest + height / 2, 3)
            + " is an event 1.");
    return pulses.get();
  }

  private void check(String channel, List<Levels.Stretch> onsets) {
    long codes = onsets.stream().mapToLong(Levels.Stretch::code).distinct().count();
    if (onsets.size() > Math.max(FEW_EVENTS, MOST_PER_SECOND * recording.duration())
        || (codes > 256 && 2 * codes > onsets.size())) {
      monitor.warn(
          channel
              + " gives "
              + Text.count(onsets.size(), "event")
              + " of "
              + Text.count(codes, "code")
              + " in "
              + Text.number(recording.duration(), 4)
              + " s, which looks like noise or a clock. Choose its lines with ‘reading option’"
              + " mask=, or another channel with trigger=.");
    }
  }

  /**
   * A file may have these triggers as annotations already. Those stay, unless the user has asked
   * for another reading.
   */
  private List<Event> merged(List<Event> found, Set<Long> changes) {
    List<Event> events = new ArrayList<>(recording.events());
    if (!rule.isUsual()) {
      events.removeIf(e -> isCode(e) && changes.contains(recording.sampleAt(e.onset())));
    }
    Set<String> names = events.stream().map(Event::name).collect(Collectors.toSet());
    Set<Long> taken =
        events.stream()
            .filter(TriggerSearch::isCode)
            .map(e -> recording.sampleAt(e.onset()))
            .collect(Collectors.toSet());
    found.stream()
        .filter(e -> !names.contains(e.name()) && !taken.contains(recording.sampleAt(e.onset())))
        .forEach(events::add);
    return events;
  }
}
