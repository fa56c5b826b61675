package sulcus.io.fieldtrip;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.io.ChannelLabels;
import sulcus.io.Reading;
import sulcus.io.internal.ChannelKinds;
import sulcus.io.internal.StoredUnits;
import sulcus.io.mat.ToolboxChannels;
import sulcus.io.mat.Value;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/** The channels of a data structure, and the factors that bring their samples to SI units. */
record DataChannels(Sensors sensors, double[] scales, StoredUnits units) {
  /** Between the swings of planar gradiometers in T/cm and in T/m. */
  private static final double PLANAR_DIVIDE = 2e-13;

  /** {@code excerpt} holds some samples as they are stored. */
  static DataChannels read(Value data, Matrix excerpt, Path file, Reading reading) {
    Monitor monitor = reading.monitor();
    List<String> labels = data.get("label").texts();
    List<String> names = ChannelLabels.distinct(labels, file, monitor);
    Value header = data.get("hdr");
    Value grad = data.get("grad").isEmpty() ? header.get("grad") : data.get("grad");
    Value elec = data.get("elec").isEmpty() ? header.get("elec") : data.get("elec");
    Sensors meg =
        grad.isEmpty() ? Sensors.of(List.of()) : new SensorDefinition(grad, file, monitor).coils();
    Map<String, String> types = byLabel(header, "chantype");
    // Not elec.chanunit, which FieldTrip sets to V whatever the samples are in.
    Map<String, String> units = byLabel(grad, "chanunit");
    byLabel(header, "chanunit")
        .forEach(
            (label, unit) -> {
              if (Units.parse(unit).isPresent() || unit.contains("V/")) {
                units.put(label, unit);
              }
            });
    List<String> megNames = meg.names();
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      String label = labels.get(i);
      ChannelType type = ToolboxChannels.type(types.getOrDefault(label, ""), label);
      int at = megNames.indexOf(label);
      channels.add(
          at >= 0
              ? meg.get(at).withName(names.get(i))
              : Channel.of(
                  names.get(i),
                  type == ChannelType.EEG ? SensorDefinition.megType(label).orElse(type) : type));
    }
    Sensors sensors = meg.withChannels(channels);
    if (!elec.isEmpty()) {
      sensors =
          ToolboxChannels.placed(
              sensors, new SensorDefinition(elec, file, monitor)::electrodes, file, monitor);
    }
    List<String> stated =
        new ArrayList<>(labels.stream().map(label -> units.getOrDefault(label, "")).toList());
    doubtPlanarUnit(sensors, stated, excerpt, file, reading);
    sensors = ChannelKinds.byUnits(sensors, stated, file, monitor);
    // This format's own word on units is so often wrong that the user's always comes first.
    for (Units.Unit given : StoredUnits.given(reading)) {
      Arrays.stream(sensors.indices(c -> c.type().unit().equals(given.si())))
          .forEach(row -> stated.set(row, ""));
    }
    return new DataChannels(
        sensors,
        stated.stream()
            .mapToDouble(unit -> Units.parse(unit).map(Units.Unit::factor).orElse(1.0))
            .toArray(),
        new StoredUnits(stated, false));
  }

  /** Converting a definition's lengths changes its chanunit too, but not the samples. */
  private static void doubtPlanarUnit(
      Sensors sensors, List<String> stated, Matrix excerpt, Path file, Reading reading) {
    int[] rows =
        Arrays.stream(sensors.good(ChannelType.GRAD))
            .filter(row -> stated.get(row).matches("T/[cm]m"))
            .toArray();
    if (rows.length > 0
        && StoredUnits.given(reading).stream().noneMatch(unit -> unit.si().equals("T/m"))
        && Statistics.median(
                Arrays.stream(rows)
                    .mapToDouble(row -> Statistics.spread(excerpt.row(row)))
                    .toArray())
            > PLANAR_DIVIDE) {
      String unit = stated.get(rows[0]);
      reading
          .monitor()
          .warn(
              file
                  + " gives "
                  + unit
                  + " for its planar gradiometers, but their samples have the size of T/m, and are"
                  + " read as that. ‘reading option’ unit=T/m or unit="
                  + unit
                  + " settles it.");
      Arrays.stream(rows).forEach(row -> stated.set(row, "T/m"));
    }
  }

  private static Map<String, String> byLabel(Value struct, String field) {
    List<String> labels = struct.get("label").texts();
    List<String> values = struct.get(field).texts();
    Map<String, String> result = new HashMap<>();
    for (int i = 0; i < Math.min(labels.size(), values.size()); i++) {
      result.put(labels.get(i), values.get(i));
    }
    return result;
  }
}
