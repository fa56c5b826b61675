package sulcus.io.fil;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Landmarks;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.MontageBuilder;
import sulcus.io.Reading;
import sulcus.io.internal.CoilAxes;
import sulcus.io.internal.StoredUnits;
import sulcus.io.table.Table;
import sulcus.signal.Channel;
import sulcus.signal.Coil;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Sensors;

/**
 * Where a run's sensors and fiducials were.
 *
 * @param system its {@code coordsystem.json}, which may be empty
 */
record OpmPlaces(Path run, JsonObject system, Reading reading) {
  /** A helmet's width and the way from nose to ear lie between this and ten times as much. */
  private static final double LEAST_MM = 50;

  Map<String, Coil> coils(Table table, int type) {
    int name = table.require("name");
    int[] columns =
        Stream.of("px", "py", "pz", "ox", "oy", "oz").mapToInt(table::require).toArray();
    Map<String, double[]> rows = new LinkedHashMap<>();
    table.forEachRow(
        row -> {
          double[] values = Arrays.stream(columns).mapToDouble(row::numberOrNaN).toArray();
          if (Vec3.of(values, 0).isFinite() && Vec3.of(values, 3).norm() > 0) {
            rows.put(row.text(name), values);
            Limit.CHANNELS.require(rows.size());
          }
        });
    if (rows.isEmpty()) {
      return Map.of();
    }
    double[] spans = new double[3];
    Arrays.setAll(
        spans,
        axis -> {
          double[] values = rows.values().stream().mapToDouble(row -> row[axis]).toArray();
          return Statistics.quantile(values, 0.9) - Statistics.quantile(values, 0.1);
        });
    double scale = millimetres(table.path(), "MEGCoordinateUnits", Vec3.of(spans, 0).norm());
    Map<String, Coil> coils = new HashMap<>();
    rows.forEach(
        (label, row) ->
            coils.put(
                label, CoilAxes.around(type, 0, Vec3.of(row, 0).times(scale), Vec3.of(row, 3))));
    return coils;
  }

  /** The user's unit; or the stated one, unless it is out by far; or the one that fits a head. */
  private double millimetres(Path file, String key, double size) {
    Optional<String> stated =
        Optional.ofNullable(system.get(key))
            .filter(JsonElement::isJsonPrimitive)
            .map(JsonElement::getAsString)
            .filter(unit -> unit.matches("m|cm|mm") && between(size, unit, LEAST_MM / 2.5));
    return MontageBuilder.ratio(
        StoredUnits.length(reading).or(() -> stated).orElseGet(() -> bySize(file, size)), "mm");
  }

  private static boolean between(double size, String unit, double leastMm) {
    double mm = size * MontageBuilder.ratio(unit, "mm");
    return mm >= leastMm && mm < 10 * LEAST_MM;
  }

  private String bySize(Path file, double size) {
    String found =
        Stream.of("mm", "cm", "m")
            .filter(unit -> between(size, unit, LEAST_MM))
            .findFirst()
            .orElseThrow(
                () ->
                    InputException.in(
                        file,
                        "its positions span "
                            + Text.number(size, 3)
                            + ", which is not a head's size in m, cm or mm. Give their unit, as in"
                            + " ‘reading option’ unit=mm."));
    reading.monitor().note(file + ": positions read as " + found + ", by the size of a head.");
    return found;
  }

  /** The channels with the head frame that the fiducials give, which share the sensors' axes. */
  Sensors onHead(List<Channel> channels) {
    Map<Integer, Vec3> marks = new TreeMap<>();
    if (system.get("HeadCoilCoordinates") instanceof JsonObject points) {
      for (String name : points.keySet()) {
        // SPM numbers the nasion and the left and right ear points.
        int number =
            name.matches("coil[123]")
                ? List.of(DigitisedPoint.NASION, DigitisedPoint.LEFT_EAR, DigitisedPoint.RIGHT_EAR)
                    .get(name.charAt(4) - '1')
                : MontageBuilder.fiducial(name);
        if (number > 0) {
          marks.put(number, Vec3.of(new Gson().fromJson(points.get(name), double[].class), 0));
        }
      }
    }
    if (marks.size() < 3) {
      reading
          .monitor()
          .warn(
              run
                  + " has no _coordsystem.json with NAS, LPA and RPA under HeadCoilCoordinates, so"
                  + " the sensors' own axes are taken as the head's. Add these, or give ‘transform’"
                  + " identity if the sensors are in the MRI's frame.");
      return new Sensors(
          channels, List.of(), Transform.identity(Frame.DEVICE, Frame.HEAD), List.of(), List.of());
    }
    List<Vec3> own = List.copyOf(marks.values());
    double scale = millimetres(run, "HeadCoilCoordinateUnits", own.get(1).distance(own.get(2)));
    Transform toHead =
        new Landmarks(
                Frame.DEVICE,
                own.get(1).times(scale),
                own.get(0).times(scale),
                own.get(2).times(scale))
            .toHead();
    double height =
        channels.stream()
            .map(Channel::coil)
            .filter(Objects::nonNull)
            .map(Coil::origin)
            .filter(Vec3::isFinite)
            .mapToDouble(place -> toHead.apply(place).z())
            .sum();
    if (height < 0) {
      reading
          .monitor()
          .warn(
              run
                  + ": its sensors lie below the nasion and the ears, so the ear points may be"
                  + " swapped or in another frame. Check its _coordsystem.json.");
    }
    return new Sensors(
        channels,
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    new DigitisedPoint(
                        DigitisedPoint.Kind.FIDUCIAL, i + 1, toHead.apply(own.get(i).times(scale))))
            .toList(),
        toHead,
        List.of(),
        List.of());
  }
}
