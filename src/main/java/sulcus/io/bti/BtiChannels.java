package sulcus.io.bti;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.internal.CoilAxes;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.internal.StandardCaps;

/** The names, types and coils of a run's channels, with MNE-Python's conventions. */
final class BtiChannels {
  /** To Neuromag's axes, about a place within the helmet. */
  static final Transform DEWAR_TO_DEVICE =
      new Transform(
          Frame.UNKNOWN, Frame.DEVICE, Vec3.Y, Vec3.X.times(-1), Vec3.Z, new Vec3(0, 20, 110));

  private static final Map<String, String> FIXED_NAMES =
      Map.of("RESPONSE", "STI 013", "TRIGGER", "STI 014", "E31", "ECG 001", "UACurrent", "UTL 001");

  private BtiChannels() {}

  /** Under the system's name for a sensor, and the run's label for any other channel. */
  static Channel of(SystemConfig.Input input, String label, Transform headToDevice) {
    String name = input.kind() == SystemConfig.SENSOR || label.isEmpty() ? input.name() : label;
    Transform own = input.coil();
    if (own == null) {
      return Channel.of(name, type(name));
    }
    boolean sensor = input.kind() == SystemConfig.SENSOR;
    boolean gradiometer = input.loops() > 1;
    // A reference gradiometer is named for its two directions, such as Gxx or Gzy.
    int type =
        sensor
            ? gradiometer ? 4002 : 4001
            : !gradiometer ? 4003 : input.name().matches("G(.)\\1.*") ? 4004 : 4005;
    return new Channel(
        name,
        sensor ? ChannelType.MAG : ChannelType.REF_MEG,
        false,
        null,
        CoilAxes.moved(new Coil(type, 0, own.shift(), own.x(), own.y(), own.z()), headToDevice));
  }

  /**
   * The EEG amplifier's inputs are recorded whether or not they are used, so only a label counts.
   */
  private static ChannelType type(String name) {
    if (name.equals("TRIGGER") || name.equals("RESPONSE")) {
      return ChannelType.STIM;
    }
    if (name.matches("[HV]?EOG.*|E63|E64")) {
      return ChannelType.EOG;
    }
    if (name.matches("ECG.*|E31")) {
      return ChannelType.ECG;
    }
    if (name.startsWith("EMG")) {
      return ChannelType.EMG;
    }
    List<String> pair = Text.split(name, "-");
    return name.startsWith("EEG") || (pair.size() == 2 && StandardCaps.byLabels(pair).size() == 2)
        ? ChannelType.EEG
        : ChannelType.MISC;
  }

  /** The sensors by their numbers, and then the rest as they are stored. */
  static int[] order(List<Channel> channels) {
    return IntStream.range(0, channels.size())
        .boxed()
        .sorted(
            Comparator.comparingInt(
                c -> {
                  String name = channels.get(c).name();
                  return name.matches("A\\d{1,6}")
                      ? Integer.parseInt(name.substring(1))
                      : Integer.MAX_VALUE;
                }))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The names that MNE-Python gives, and so the tables of most BIDS studies. */
  static List<String> neuromagNames(List<Channel> channels) {
    Map<String, Integer> counts = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (Channel channel : channels) {
      String name = channel.name();
      String family = family(channel);
      names.add(
          FIXED_NAMES.containsKey(name) || family.isEmpty()
              ? FIXED_NAMES.getOrDefault(name, name)
              : String.format(
                  Locale.ROOT, "%s %03d", family, counts.merge(family, 1, Integer::sum)));
    }
    return names;
  }

  private static String family(Channel channel) {
    String name = channel.name();
    if (channel.type() == ChannelType.MAG) {
      return "MEG";
    }
    if (channel.type() == ChannelType.REF_MEG) {
      return name.startsWith("G") ? "RFG" : "RFM";
    }
    return name.matches("E6[34]")
        ? "EOG"
        : name.startsWith("E") ? "EEG" : name.startsWith("X") ? "EXT" : "";
  }
}
