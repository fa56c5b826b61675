package sulcus.io.ctf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Limit;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.BinaryFile;
import sulcus.io.ChannelLabels;
import sulcus.io.internal.CoilAxes;
import sulcus.io.internal.FixedText;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Compensation;

/**
 * The header of a data set, its {@code .res4} file.
 *
 * @param before how many samples of a trial precede its trigger
 * @param averaged how many trials went into an average; 0 otherwise
 * @param scales what each channel's stored numbers are multiplied by
 * @param channels with coils in the device frame, and electrodes in CTF's own head frame
 */
record Resource(
    double rateHz,
    int perTrial,
    int trials,
    int before,
    int averaged,
    Band band,
    List<Channel> channels,
    double[] scales,
    List<Compensation> compensations) {
  /** CTF's dewar has x between the nose and the right ear, and its origin above the helmet. */
  static final Transform DEWAR_TO_DEVICE =
      new Transform(
          Frame.UNKNOWN,
          Frame.DEVICE,
          new Vec3(1, 1, 0).unit(),
          new Vec3(-1, 1, 0).unit(),
          Vec3.Z,
          new Vec3(0, 0, 190));

  private static final int FIXED_BYTES = 1844;
  private static final int NAME_BYTES = 32;
  private static final int SENSOR_BYTES = 1328;
  private static final int FIRST_LOOP = 48;
  private static final int LOOP_BYTES = 80;
  private static final int REFERENCE_MAGNETOMETER = 0;
  private static final int REFERENCE_GRADIOMETER = 1;
  private static final int GRADIOMETER = 5;
  private static final int ELECTRODE = 9;
  private static final int TRIGGER = 11;
  private static final int LOW_PASS = 1;
  private static final int HIGH_PASS = 2;

  static Resource read(Path path, Monitor monitor) throws IOException {
    BinaryFile file = BinaryFile.of(path);
    if (file.size() < 8 || !FixedText.at(file.read(0, 8), 0, 8).startsWith("MEG4")) {
      throw InputException.in(
          path, "this is not a CTF header: it does not start as one. Copy the data set again.");
    }
    ByteBuffer fixed = file.read(0, FIXED_BYTES);
    int count = Limit.CHANNELS.checked(Short.toUnsignedInt(fixed.getShort(1292)));
    int perTrial = Limit.SAMPLES.checked(fixed.getInt(1288));
    double rate = fixed.getDouble(1296);
    if (count < 1 || perTrial < 1 || !(rate > 1e-3 && rate < 1e7)) {
      throw InputException.in(
          path, "it gives no channels, no samples or no rate. It is damaged; copy it again.");
    }
    long at = FIXED_BYTES + Integer.toUnsignedLong(fixed.getInt(1836));
    int filters = file.read(at, 2).getShort();
    at += 2;
    Band band = Band.ALL;
    for (int i = 0; i < filters; i++) {
      ByteBuffer filter = file.read(at, 18);
      band = band.and(passed(filter.getInt(12), filter.getDouble(0), rate));
      at += 18 + 8L * Short.toUnsignedInt(filter.getShort(16));
    }
    ByteBuffer records = file.read(at, count * (NAME_BYTES + SENSOR_BYTES));
    List<String> names =
        ChannelLabels.distinct(
            IntStream.range(0, count)
                .mapToObj(c -> FixedText.at(records, c * NAME_BYTES, NAME_BYTES))
                .toList(),
            path,
            monitor);
    List<Channel> channels = new ArrayList<>();
    List<String> unplaced = new ArrayList<>();
    double[] scales = new double[count];
    for (int c = 0; c < count; c++) {
      ByteBuffer sensor = records.slice(count * NAME_BYTES + c * SENSOR_BYTES, SENSOR_BYTES);
      Channel channel = channel(names.get(c), sensor);
      double scale = 1 / (sensor.getDouble(8) * sensor.getDouble(16));
      // An input that was never calibrated has no gain.
      boolean known = Double.isFinite(scale) && scale != 0;
      scales[c] = known ? scale : 1;
      channels.add(channel.withBad(!known && channel.type().isSignal()));
      if (sensor.getShort(0) == GRADIOMETER && channel.coil() == null) {
        unplaced.add(channel.name());
      }
    }
    if (!unplaced.isEmpty()) {
      monitor.warn(
          path + " gives no place for " + Text.list(unplaced) + ", which count as miscellaneous.");
    }
    return new Resource(
        rate,
        perTrial,
        Short.toUnsignedInt(fixed.getShort(1312)),
        fixed.getInt(1316),
        Short.toUnsignedInt(fixed.getShort(776)),
        band,
        channels,
        scales,
        Coefficients.read(file, at + records.limit(), names, scales));
  }

  private static Band passed(int kind, double edgeHz, double rate) {
    if (!(edgeHz > 0 && edgeHz < rate / 2)) {
      return Band.ALL;
    }
    return new Band(
        kind == HIGH_PASS ? edgeHz : 0, kind == LOW_PASS ? edgeHz : Double.POSITIVE_INFINITY);
  }

  private static Channel channel(String name, ByteBuffer sensor) {
    int kind = sensor.getShort(0);
    Vec3 place = vector(sensor, FIRST_LOOP).times(10);
    boolean placed = place.isFinite() && place.norm() >= 1;
    if (kind == ELECTRODE) {
      return Channel.of(name, ChannelType.EEG).withPosition(placed ? place : null);
    }
    // A positive gain belongs to a loop that is wound against its normal.
    Vec3 normal = vector(sensor, FIRST_LOOP + 32).times(sensor.getDouble(8) > 0 ? -1 : 1);
    if ((kind != GRADIOMETER && kind != REFERENCE_MAGNETOMETER && kind != REFERENCE_GRADIOMETER)
        || !placed
        || !(normal.norm() > 1e-3)) {
      return Channel.of(name, kind == TRIGGER ? ChannelType.STIM : ChannelType.MISC);
    }
    int grade = sensor.getShort(42);
    Vec3 baseline = place.minus(vector(sensor, FIRST_LOOP + LOOP_BYTES).times(10));
    Coil coil =
        kind == REFERENCE_GRADIOMETER && Math.abs(baseline.unit().dot(normal)) < 1e-3
            ? new Coil(
                5004,
                grade,
                place.minus(baseline.times(0.5)),
                baseline.unit(),
                normal.cross(baseline.unit()),
                normal)
            : CoilAxes.around(
                kind == GRADIOMETER ? 5001 : kind == REFERENCE_MAGNETOMETER ? 5002 : 5003,
                grade,
                place,
                normal);
    return new Channel(
        name,
        kind == GRADIOMETER ? ChannelType.MAG : ChannelType.REF_MEG,
        false,
        null,
        CoilAxes.moved(coil, DEWAR_TO_DEVICE));
  }

  private static Vec3 vector(ByteBuffer bytes, int offset) {
    return new Vec3(
        bytes.getDouble(offset), bytes.getDouble(offset + 8), bytes.getDouble(offset + 16));
  }

  /** The row of a channel, named with or without the system's number after it; or -1. */
  int row(String name) {
    return IntStream.range(0, channels.size())
        .filter(c -> bare(channels.get(c).name()).equalsIgnoreCase(bare(name)))
        .findFirst()
        .orElse(-1);
  }

  private static String bare(String name) {
    int dash = name.lastIndexOf('-');
    return dash > 0 && name.substring(dash + 1).chars().allMatch(Character::isDigit)
        ? name.substring(0, dash)
        : name;
  }
}
