package sulcus.io.kit;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;

/**
 * A channel, named as MNE-Python names it.
 *
 * @param scale from the stored numbers to T or V
 * @param auxiliary whether it is a plain input, which may carry a trigger line
 */
record KitChannel(Channel channel, double scale, boolean auxiliary) {
  private static final int MAGNETOMETER = 1;
  private static final int AXIAL_GRADIOMETER = 2;
  private static final int REFERENCE = 0x100;
  private static final int UNUSED = 0;
  private static final int TRIGGER = -1;
  private static final int EEG = -2;
  private static final int ECG = -3;
  private static final int OTHER = -4;

  /** The coils' numbers in FIF. */
  private static final int FIF_POINT_MAGNETOMETER = 2000;

  private static final int FIF_GRADIOMETER = 6001;
  private static final int FIF_REFERENCE_MAGNETOMETER = 6002;

  /** This system stored its reference magnetometers, among the first 160 channels, as unused. */
  private static final int MARYLAND_2014 = 52;

  static List<KitChannel> readAll(KitFile file, Amplifier amplifier, Monitor monitor) {
    int system = file.record(KitFile.Section.SYSTEM, 0).getInt(8);
    List<KitChannel> channels = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    for (int c = 0; c < amplifier.channels(); c++) {
      ByteBuffer record = file.record(KitFile.Section.CHANNELS, c);
      int kind =
          system == MARYLAND_2014 && c < 160 && record.getInt(0) == UNUSED
              ? REFERENCE | MAGNETOMETER
              : record.getInt(0);
      if (kind < OTHER) {
        throw InputException.in(
            file.path(),
            "channel " + c + " is of the unknown kind " + kind + ". Export the file again.");
      }
      channels.add(
          kind > 0
              ? magnetic(
                  record,
                  kind,
                  c,
                  amplifier.voltsPerCount()
                      / amplifier.gain()
                      * file.record(KitFile.Section.SENSITIVITY, c).getDouble(8))
              : electric(record, kind, amplifier, counts));
    }
    List<String> shapeless =
        channels.stream()
            .filter(c -> !c.auxiliary && c.channel.type() == ChannelType.MISC)
            .map(c -> c.channel.name())
            .toList();
    if (!shapeless.isEmpty()) {
      monitor.warn(
          file.path()
              + ": FIF defines no coil for its planar or second-order gradiometers, so these are"
              + " not used as MEG: "
              + Text.list(shapeless)
              + ".");
    }
    return channels;
  }

  /** The file's x points to the nose and y to the left; the device frame has x to the right. */
  static Vec3 toDevice(Vec3 stored) {
    return new Vec3(-stored.y(), stored.x(), stored.z());
  }

  private static KitChannel magnetic(ByteBuffer record, int kind, int index, double scale) {
    boolean reference = (kind & REFERENCE) != 0;
    int shape = kind & ~REFERENCE;
    String stored = kind <= AXIAL_GRADIOMETER ? KitFile.name(record, 60, 6) : "";
    String name = stored.isEmpty() ? numbered("MEG", index + 1) : stored;
    if (shape != MAGNETOMETER && shape != AXIAL_GRADIOMETER) {
      return new KitChannel(Channel.of(name, ChannelType.MISC), scale, false);
    }
    Vec3 normal =
        Vec3.spherical(Math.toRadians(record.getDouble(28)), Math.toRadians(record.getDouble(36)));
    // The coils are round, so any x in their plane serves; this one gives MNE-Python's.
    Vec3 axis =
        normal.x() < Math.min(normal.y(), normal.z())
            ? Vec3.X
            : normal.y() < normal.z() ? Vec3.Y : Vec3.Z;
    Vec3 across = axis.minus(normal.times(axis.dot(normal)));
    Vec3 x = (across.norm() > 1e-9 ? across : normal.cross(new Vec3(1, 1, 1))).unit();
    int type =
        shape == AXIAL_GRADIOMETER
            ? FIF_GRADIOMETER
            : reference ? FIF_REFERENCE_MAGNETOMETER : FIF_POINT_MAGNETOMETER;
    Coil coil =
        new Coil(
            type,
            0,
            toDevice(KitFile.point(record, 4)),
            toDevice(x),
            toDevice(normal.cross(x)),
            toDevice(normal));
    return new KitChannel(
        new Channel(name, reference ? ChannelType.REF_MEG : ChannelType.MAG, false, null, coil),
        scale,
        false);
  }

  private static KitChannel electric(
      ByteBuffer record, int kind, Amplifier amplifier, Map<String, Integer> counts) {
    ChannelType type =
        kind == EEG ? ChannelType.EEG : kind == ECG ? ChannelType.ECG : ChannelType.MISC;
    String label = kind == TRIGGER ? "TRIGGER" : type.name();
    int number = counts.merge(label, 1, Integer::sum);
    String stored = kind == UNUSED ? "" : KitFile.name(record, 12, kind == EEG ? 8 : 32);
    // An electrode's own gain is taken as volts per count of a 14-bit converter, as in MNE-Python.
    double gain =
        type == ChannelType.MISC
            ? 0
            : Math.scalb(record.getDouble(kind == EEG ? 26 : 52), 14 - amplifier.bits());
    return new KitChannel(
        Channel.of(
            stored.isEmpty() || stored.equals("EEG") ? numbered(label, number) : stored, type),
        gain == 0 ? amplifier.voltsPerCount() : gain,
        type == ChannelType.MISC);
  }

  private static String numbered(String label, int number) {
    return String.format(Locale.ROOT, "%s %03d", label, number);
  }
}
