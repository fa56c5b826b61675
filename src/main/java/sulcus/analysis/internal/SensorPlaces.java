package sulcus.analysis.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.DigitisedPoint;
import sulcus.signal.Sensors;

/** Facts about where sensors are. */
public final class SensorPlaces {
  private SensorPlaces() {}

  public static boolean hasCoils(Sensors sensors) {
    return sensors.indices(c -> c.type().isMeg()).length > 0;
  }

  /** The rows that are not sensors without a position; a warning names the others. */
  public static int[] withPlaces(Monitor monitor, Sensors sensors, int[] rows) {
    IntPredicate unplaced =
        i -> {
          Channel channel = sensors.get(i);
          return channel.coil() != null
              ? !channel.coil().origin().isFinite()
              : channel.type() == ChannelType.EEG && channel.position() == null;
        };
    List<String> names = sensors.names(Arrays.stream(rows).filter(unplaced).toArray());
    if (!names.isEmpty()) {
      monitor.warn(
          "Left out for lack of a position: "
              + String.join(", ", names)
              + ". Give ‘sensors’ to use them.");
    }
    return Arrays.stream(rows).filter(unplaced.negate()).toArray();
  }

  /**
   * The electrodes, or else the digitised points that are not on the face, if there are enough for
   * a sphere.
   */
  public static Points scalpPoints(Sensors sensors) {
    Points electrodes = sensors.montage().positions();
    // MEG often comes with two or three electrodes, which say nothing of the head's shape.
    if (hasCoils(sensors) ? Sphere.fit(electrodes).isPresent() : electrodes.size() > 0) {
      return electrodes;
    }
    List<Vec3> points =
        sensors.digitised().stream()
            .filter(
                p ->
                    p.kind() == DigitisedPoint.Kind.HEAD_SHAPE
                        || p.kind() == DigitisedPoint.Kind.ELECTRODE)
            .map(DigitisedPoint::position)
            .filter(p -> p.z() >= 0 || p.y() <= 0)
            .toList();
    return new Points(Frame.HEAD, points.size() < 10 ? List.of() : points);
  }
}
