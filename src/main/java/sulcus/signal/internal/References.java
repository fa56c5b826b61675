package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;

/** What the labels of a recording's EEG say about its references. */
public final class References {
  /** Fewer channels than this share are additions to a montage, and not one of their own. */
  private static final double FEW = 0.2;

  private References() {}

  /**
   * The EEG rows of each reference, by its key. Where the labels name one reference, a few that
   * name none have it too.
   */
  private static Map<String, List<Integer>> groups(Sensors sensors) {
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    List<Integer> silent = new ArrayList<>();
    int[] rows = Modality.EEG.rows(sensors);
    for (int row : rows) {
      Derivation own = Derivation.of(sensors.get(row).name());
      (own.reference().isEmpty()
              ? silent
              : groups.computeIfAbsent(own.referenceKey(), key -> new ArrayList<>()))
          .add(row);
    }
    if (!silent.isEmpty()) {
      boolean follow =
          groups.size() == 1
              && (silent.size() <= Math.max(1, FEW * rows.length)
                  || StandardCaps.tenFiveCount(
                          sensors.names(silent.stream().mapToInt(row -> row).toArray()))
                      <= 1)
              && silent.size() < rows.length - silent.size();
      groups
          .computeIfAbsent(
              follow ? groups.keySet().iterator().next() : "ref", key -> new ArrayList<>())
          .addAll(silent);
    }
    return groups;
  }

  /** Whether the EEG has several references, as with two ears or a bipolar montage. */
  public static boolean areMixed(Sensors sensors) {
    return groups(sensors).size() > 1;
  }

  /** Whether hardly any two channels share their reference. */
  public static boolean areBipolar(Sensors sensors) {
    return groups(sensors).size() > 3;
  }

  /** The references, as the labels spell them. */
  public static String named(Sensors sensors) {
    return Text.list(
        groups(sensors).values().stream()
            .map(rows -> Derivation.of(sensors.get(rows.get(0)).name()).reference())
            .map(name -> name.isEmpty() ? "an unnamed one" : name)
            .toList());
  }

  /** Throws if a step that takes the channels for potentials against one reference cannot. */
  public static void requireOne(Sensors sensors, String step, String remedy) {
    if (areMixed(sensors)) {
      throw new InputException(
          step
              + " needs EEG with one reference, but by its labels this "
              + (areBipolar(sensors)
                  ? "is a bipolar montage."
                  : "has several: " + named(sensors) + ".")
              + " "
              + remedy);
    }
  }

  /**
   * Throws unless the channels that were matched by their electrodes are the same differences, or
   * both sets have one reference.
   */
  public static void requireAlike(Sensors one, Sensors other, String otherName, String remedy) {
    if (!areMixed(one) && !areMixed(other)) {
      return;
    }
    ChannelNames lookup = new ChannelNames(other.names());
    for (String name : one.names(Modality.EEG.rows(one))) {
      int at = lookup.indexOf(name);
      if (at >= 0
          && !Derivation.of(name)
              .referenceKey()
              .equals(Derivation.of(other.get(at).name()).referenceKey())) {
        throw new InputException(
            otherName
                + " has "
                + other.get(at).name()
                + " in place of "
                + name
                + ", so its references differ. "
                + remedy);
      }
    }
  }

  /**
   * A few bipolar channels beside a whole cap with one reference, such as one across the eyes,
   * become miscellaneous.
   */
  public static Sensors withoutStrays(Sensors sensors, String source, Monitor monitor) {
    Map<String, List<Integer>> groups = groups(sensors);
    List<Integer> most =
        groups.values().stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
    int[] strays =
        Arrays.stream(Modality.EEG.rows(sensors)).filter(row -> !most.contains(row)).toArray();
    if (strays.length == 0
        || strays.length > FEW * (most.size() + strays.length)
        || !Arrays.stream(strays)
            .allMatch(row -> Derivation.of(sensors.get(row).name()).isAgainstSite())) {
      return sensors;
    }
    monitor.warn(
        source
            + ": "
            + Text.list(sensors.names(strays))
            + " have another reference than the rest of the EEG, and count as miscellaneous. A"
            + " channels table can give them another type.");
    List<Channel> channels = new ArrayList<>(sensors.channels());
    Arrays.stream(strays)
        .forEach(row -> channels.set(row, sensors.get(row).withType(ChannelType.MISC)));
    return sensors.withChannels(channels);
  }
}
