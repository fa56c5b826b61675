package sulcus.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import sulcus.core.Monitor;

/** Finds events in trigger channels: each step up starts one, named by the new code. */
public final class Triggers {
  /** The channels in which a system sums its trigger lines. */
  private static final List<String> SUMS = List.of("sti101", "sti014", "status", "trigger");

  /** BioSemi keeps the amplifier's state above the 16 trigger lines. */
  private static final int STATUS_LINES = 0xffff;

  private Triggers() {}

  /** The recording with those events too, unless its annotations already name their codes. */
  public static Recording addedTo(Recording recording, Monitor monitor) {
    Sensors sensors = recording.sensors();
    int[] lines = sensors.good(ChannelType.STIM);
    int[] rows =
        SUMS.stream()
            .map(
                sum ->
                    Arrays.stream(lines)
                        .filter(row -> ChannelNames.key(sensors.get(row).name()).equals(sum))
                        .toArray())
            .filter(found -> found.length > 0)
            .findFirst()
            .orElse(lines);
    if (rows.length == 0) {
      return recording;
    }
    Set<String> known = recording.events().stream().map(Event::name).collect(Collectors.toSet());
    List<Event> events = new ArrayList<>(recording.events());
    long[] previous = new long[rows.length];
    // A code that is there from the first sample on marks nothing.
    Arrays.fill(previous, Long.MAX_VALUE);
    recording
        .samples()
        .forEachBlock(
            "Reading triggers",
            monitor,
            (block, start) -> {
              for (int i = 0; i < rows.length; i++) {
                String channel = sensors.get(rows[i]).name();
                long mask = channel.equalsIgnoreCase("status") ? STATUS_LINES : -1;
                for (int t = 0; t < block.columns(); t++) {
                  long code = Math.abs(Math.round(block.get(rows[i], t))) & mask;
                  if (code > previous[i]) {
                    String name = (rows.length > 1 ? channel + "/" : "") + code;
                    if (!known.contains(name)) {
                      events.add(new Event((start + t) / recording.rateHz(), 0, name));
                    }
                  }
                  previous[i] = code;
                }
              }
            });
    return recording.withEvents(events);
  }
}
