package sulcus.io.curry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.io.ChannelLabels;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.mat.ToolboxChannels;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/** The channels of all of a recording's groups, in the order of the data file. */
record ChannelGroups(Sensors sensors, List<String> units) {
  private static final String DEVICE = "DEVICE_PARAMETERS";

  /** {@code group} is the suffix of its lists' names, and {@code index} its row in them. */
  private record Entry(String group, int index, double place, String label) {}

  /** {@code listed} is whether an event file has the triggers already. */
  static ChannelGroups read(
      Parameters header, Parameters labels, int count, boolean listed, Reading reading) {
    List<String> groups =
        header.sections().keySet().stream()
            .filter(name -> name.startsWith(DEVICE))
            .map(name -> name.substring(DEVICE.length()))
            .toList();
    List<Entry> entries = new ArrayList<>();
    for (String group : groups) {
      List<String> names = labels.list("LABELS" + group);
      List<double[]> places = header.rows("CHAN_IN_FILE" + group, 1);
      int size =
          Limit.CHANNELS.checked(
              names.isEmpty()
                  ? (long) header.number(DEVICE + group, "NumChanThisGroup")
                  : names.size());
      for (int i = 0; i < size; i++) {
        // A reference that was not stored has the place 0.
        double place = i < places.size() ? places.get(i)[0] : entries.size() + 1;
        if (place > 0) {
          entries.add(new Entry(group, i, place, names.isEmpty() ? "" : names.get(i)));
        }
      }
      Limit.CHANNELS.require(entries.size());
    }
    if (entries.size() != count) {
      throw InputException.in(
          header.path(),
          "it announces "
              + Text.count(count, "channel")
              + ", but its groups have "
              + entries.size()
              + ". Save it again in Curry.");
    }
    entries.sort(Comparator.comparingDouble(Entry::place));
    Monitor monitor = reading.monitor();
    List<String> names =
        ChannelLabels.distinct(entries.stream().map(Entry::label).toList(), labels.path(), monitor);
    Sensors sensors =
        Sensors.of(
            IntStream.range(0, count)
                .mapToObj(c -> Channel.of(names.get(c), type(entries.get(c), listed)))
                .toList());
    if (sensors.good(ChannelType.MAG).length > 0) {
      monitor.warn(
          header.path()
              + ": its MEG channels are read without their coils, so only its EEG can be imaged."
              + " MNE-Python converts it to FIF with them.");
    }
    boolean placed =
        entries.stream()
            .anyMatch(
                e ->
                    type(e, listed) == ChannelType.EEG
                        && !labels.list("SENSORS" + e.group).isEmpty());
    return new ChannelGroups(
        placed
            ? ToolboxChannels.placed(
                sensors, () -> montage(labels, entries, sensors, reading), labels.path(), monitor)
            : sensors,
        entries.stream()
            .map(
                e ->
                    ChannelNames.typeOf(e.label) == ChannelType.STIM
                        ? ""
                        : header.text(DEVICE + e.group, "DataUnit"))
            .toList());
  }

  private static ChannelType type(Entry entry, boolean listed) {
    ChannelType named = ChannelNames.typeOf(entry.label);
    if (entry.group.contains("MAG")) {
      return ChannelType.MAG;
    }
    return (named == ChannelType.STIM && listed)
            || (named == ChannelType.EEG && entry.group.contains("OTHER"))
        ? ChannelType.MISC
        : named;
  }

  /** Each group has its own landmarks, and those of the MEG may be in another frame. */
  private static Montage montage(
      Parameters labels, List<Entry> entries, Sensors sensors, Reading reading) {
    MontageBuilder builder = new MontageBuilder(labels.path(), reading);
    Map<String, List<double[]>> places = new LinkedHashMap<>();
    for (int c : sensors.good(ChannelType.EEG)) {
      Entry entry = entries.get(c);
      List<double[]> rows =
          places.computeIfAbsent(entry.group, group -> labels.rows("SENSORS" + group, 3));
      if (entry.index < rows.size()) {
        builder.add(sensors.get(c).name(), upright(rows.get(entry.index)));
      }
    }
    String group = places.keySet().iterator().next();
    List<double[]> landmarks = labels.rows("LANDMARKS" + group, 3);
    List<String> remarks = labels.list("LM_REMARKS" + group);
    for (int i = 0; i < landmarks.size(); i++) {
      String remark =
          i < remarks.size() ? remarks.get(i).replaceFirst("(?i)^PA([LR])$", "$1PA") : "";
      if (MontageBuilder.fiducial(remark) > 0) {
        builder.add(remark, upright(landmarks.get(i)));
      } else {
        builder.add(
            remark.startsWith("HPI")
                ? DigitisedPoint.Kind.HEAD_COIL
                : DigitisedPoint.Kind.HEAD_SHAPE,
            upright(landmarks.get(i)));
      }
    }
    return builder.buildUpright(labels.text("SENSORS" + group, "ListUnits"));
  }

  /** Curry has x to the left and y to the back. */
  private static Vec3 upright(double[] point) {
    return new Vec3(-point[0], -point[1], point[2]);
  }
}
