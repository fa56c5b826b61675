package sulcus.io.fieldtrip;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.io.ChannelLabels;
import sulcus.io.Reading;
import sulcus.io.mat.ToolboxChannels;
import sulcus.io.mat.Value;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Sensors;
import sulcus.signal.Units;

/** The channels of a data structure, and the factors that bring their samples to SI units. */
record DataChannels(Sensors sensors, double[] scales) {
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
              if (Units.parse(unit).isPresent()) {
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
    return new DataChannels(
        sensors,
        scales(
            sensors,
            labels.stream().map(label -> units.getOrDefault(label, "")).toList(),
            excerpt,
            file,
            reading));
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

  private static double[] scales(
      Sensors sensors, List<String> stated, Matrix excerpt, Path file, Reading reading) {
    List<Units.Unit> given =
        Text.split(reading.option("unit").orElse(""), ",").stream().map(Reading::unit).toList();
    double[] scales = new double[sensors.size()];
    Map<String, List<Integer>> unsettled = new TreeMap<>();
    for (int i = 0; i < scales.length; i++) {
      String si = sensors.get(i).type().unit();
      Optional<Units.Unit> unit =
          Stream.concat(given.stream(), Units.parse(stated.get(i)).stream())
              .filter(u -> u.si().equals(si))
              .findFirst();
      scales[i] = unit.map(Units.Unit::factor).orElse(1.0);
      if (unit.isEmpty() && !si.isEmpty()) {
        unsettled.computeIfAbsent(si, key -> new ArrayList<>()).add(i);
      }
    }
    unsettled.forEach(
        (si, rows) -> {
          String unit =
              likelyUnit(
                  si,
                  Statistics.median(
                      rows.stream().mapToDouble(row -> swing(excerpt.row(row))).toArray()));
          rows.forEach(row -> scales[row] = Units.parse(unit).orElseThrow().factor());
          reading
              .monitor()
              .warn(
                  file
                      + " gives no unit for "
                      + Text.list(rows.stream().map(row -> sensors.get(row).name()).toList())
                      + ". By their size they are taken as "
                      + unit
                      + "; ‘reading option’ unit="
                      + unit
                      + " or another unit settles it.");
        });
    return scales;
  }

  /** The standard deviation of the finite values. */
  private static double swing(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
    double mean = Arrays.stream(finite).average().orElse(0);
    // A single sample has only its size to go by.
    double centre = finite.length > 1 ? mean : 0;
    return Math.sqrt(
        Arrays.stream(finite).map(v -> (v - centre) * (v - centre)).average().orElse(0));
  }

  /**
   * From an average to a raw recording, EEG swings by about 0.3 to 300 µV and MEG by 5 to 5000 fT.
   */
  private static String likelyUnit(String si, double swing) {
    return switch (si) {
      case "V" -> swing < 1e-3 ? "V" : swing < 0.15 ? "mV" : "uV";
      case "T" -> swing < 1e-6 ? "T" : swing < 5 ? "pT" : "fT";
      default -> swing < 1e-6 ? "T/m" : "fT/cm";
    };
  }
}
