package sulcus.signal.internal;

import java.util.Objects;
import sulcus.core.Monitor;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.signal.Coil;
import sulcus.signal.Montage;
import sulcus.signal.MontageAlignment;
import sulcus.signal.Sensors;

/** Where sensors lie, as far as their own record or their labels say. */
public final class SensorLayout {
  private static final Vec3 UNKNOWN = new Vec3(Double.NaN, Double.NaN, Double.NaN);

  private SensorLayout() {}

  /** Each channel's place in the head frame, which is not finite if it has none. */
  public static Points places(Sensors sensors) {
    Montage montage =
        sensors.montage().size() > 0
            ? MontageAlignment.toHead(sensors.montage(), "The file", Monitor.SILENT)
            : StandardCaps.byLabels(sensors);
    Transform toHead = sensors.deviceToHead();
    return new Points(
        Frame.HEAD,
        sensors.withMontage(montage).channels().stream()
            .map(
                channel -> {
                  Coil coil = channel.coil();
                  return coil == null || !channel.type().isMeg()
                      ? Objects.requireNonNullElse(channel.position(), UNKNOWN)
                      : toHead == null ? coil.origin() : toHead.apply(coil.origin());
                })
            .toList());
  }
}
