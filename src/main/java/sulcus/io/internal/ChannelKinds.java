package sulcus.io.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.Units;
import sulcus.signal.internal.StandardCaps;

/** Sets aside the channels whose units show that they hold no potential or field. */
public final class ChannelKinds {
  private ChannelKinds() {}

  /**
   * The sensors with such channels as miscellaneous; a warning names those that have a place on the
   * scalp by their labels.
   */
  public static Sensors byUnits(Sensors sensors, List<String> units, Path file, Monitor monitor) {
    boolean someKnown =
        IntStream.range(0, units.size())
            .anyMatch(
                i -> Units.parse(units.get(i)).isPresent() && sensors.get(i).type().isBrain());
    ChannelNames scalp = new ChannelNames(StandardCaps.byLabels(sensors).names());
    List<Channel> channels = new ArrayList<>(sensors.channels());
    List<String> named = new ArrayList<>();
    for (int i = 0; i < channels.size(); i++) {
      Channel channel = channels.get(i);
      String unit = units.get(i);
      boolean placed = scalp.indexOf(channel.name()) >= 0;
      boolean fits =
          Units.parse(unit)
              .map(known -> known.si().equals(channel.type().unit()))
              .orElse(
                  StoredUnits.isOpen(unit)
                      && (unit.isEmpty()
                          || placed
                          || !someKnown
                          || channel.type() != ChannelType.EEG));
      if (channel.type().isSignal() && !fits) {
        channels.set(i, channel.withType(ChannelType.MISC));
        if (channel.type() == ChannelType.EEG && (placed || unit.contains("V/"))) {
          named.add(channel.name() + " (" + unit + ")");
        }
      }
    }
    warn(named, file, monitor);
    return sensors.withChannels(channels);
  }

  public static void warn(List<String> named, Path file, Monitor monitor) {
    if (!named.isEmpty()) {
      monitor.warn(
          file
              + ": "
              + Text.list(named)
              + " hold no potentials, so they count as miscellaneous and cannot be imaged. Use the"
              + " data from before that transform.");
    }
  }
}
