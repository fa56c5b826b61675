package sulcus.render;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.signal.internal.References;
import sulcus.signal.internal.StandardCaps;

/**
 * The good sensors of one type as the places of a scalp map.
 *
 * @param rows the channel at each place, or the two planar gradiometers that share it
 * @param caption says what is mapped, and where the positions come from
 */
record SensorMap(Sphere sphere, Points places, List<int[]> rows, String caption) {
  private static final int LEAST_PLACES = 4;

  /** The two gradiometers of a pair lie on one chip; the next chip is centimetres away. */
  private static final double SAME_PLACE_MM = 3;

  /** Throws an {@link InputException} that says why, if there can be no map. */
  static SensorMap of(Sensors sensors, ChannelType type) {
    return type.isMeg() ? coils(sensors, type) : electrodes(sensors, type);
  }

  private static SensorMap electrodes(Sensors sensors, ChannelType type) {
    if (type != ChannelType.EEG) {
      throw new InputException("Only EEG and MEG channels have a map.");
    }
    if (References.areBipolar(sensors)) {
      throw new InputException("No map: a bipolar montage has no potential at one place.");
    }
    boolean own = sensors.montage().size() > 0;
    Montage standard = StandardCaps.byLabels(sensors);
    Sensors placed =
        sensors.withMontage(
            own
                ? MontageAlignment.toHead(sensors.montage(), "The file", Monitor.SILENT)
                : standard);
    int[] rows = placed.indices(c -> c.type() == type && !c.bad() && c.position() != null);
    int all = sensors.good(type).length;

    if (!own && 2 * rows.length <= all) {
      throw new InputException(
          "No map: the file has no electrode positions, and most labels are not those of the 10-05"
              + " system.");
    }
    Points places = placed.select(rows).montage().positions();
    return new SensorMap(
        fit(own ? places : TenFive.nominal().positions(), rows.length),
        places,
        Arrays.stream(rows).mapToObj(row -> new int[] {row}).toList(),
        (rows.length < all ? rows.length + " of " : "")
            + Text.count(all, "electrode")
            + (own
                ? ", own positions"
                : standard.equals(TenFive.nominal())
                    ? ", 10-05 positions"
                    : ", BioSemi's positions"));
  }

  private static SensorMap coils(Sensors sensors, ChannelType type) {
    Map<Integer, Vec3> origins = new LinkedHashMap<>();
    Transform toHead = sensors.deviceToHead();
    for (int row : sensors.good(type)) {
      Coil coil = sensors.get(row).coil();
      if (coil != null && coil.origin().isFinite()) {
        origins.put(row, toHead == null ? coil.origin() : toHead.apply(coil.origin()));
      }
    }
    List<int[]> rows = new ArrayList<>();
    List<Vec3> places = new ArrayList<>();
    origins.forEach(
        (row, origin) -> {
          int[] here =
              type == ChannelType.MAG
                  ? new int[] {row}
                  : origins.entrySet().stream()
                      .filter(other -> other.getValue().distance(origin) < SAME_PLACE_MM)
                      .mapToInt(Map.Entry::getKey)
                      .toArray();
          if (here[0] == row && (type == ChannelType.MAG || here.length == 2)) {
            rows.add(here);
            places.add(origin);
          }
        });
    Points points = new Points(toHead == null ? Frame.DEVICE : Frame.HEAD, places);
    return new SensorMap(
        fit(points, rows.size()),
        points,
        rows,
        (type == ChannelType.MAG
                ? Text.count(rows.size(), "coil")
                : "Magnitude of " + Text.count(rows.size(), "pair"))
            + (toHead == null ? ", sides by the helmet's axes" : ""));
  }

  private static Sphere fit(Points points, int places) {
    return (places < LEAST_PLACES ? Optional.<Sphere>empty() : Sphere.fit(points))
        .orElseThrow(
            () ->
                new InputException(
                    "No map: it needs "
                        + LEAST_PLACES
                        + " good sensors with positions that do not lie in a plane."));
  }

  boolean isSigned() {
    return rows.get(0).length == 1;
  }

  /** The value at each place, from one for each channel. */
  double[] values(double[] channels) {
    return rows.stream()
        .mapToDouble(
            at -> at.length == 1 ? channels[at[0]] : Math.hypot(channels[at[0]], channels[at[1]]))
        .toArray();
  }
}
