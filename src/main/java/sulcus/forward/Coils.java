package sulcus.forward;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.geometry.Frame;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Compensation;
import sulcus.signal.Sensors;

/**
 * MEG channels as points of integration in a head model's frame, with the references that were
 * taken from them.
 */
public final class Coils {
  /** One coil: x, y, z and weight of each of its points. */
  record Pickup(String name, Vec3 origin, Vec3 normal, double[] points) {}

  /**
   * What a coil sees of unit dipoles along x, y and z, which it leaves in the batch's cleared sums.
   */
  @FunctionalInterface
  interface Response {
    void of(Pickup pickup, SourceBatch batch);
  }

  private static final int BATCH = 256;

  private final Frame frame;

  /** The channels, then the references. */
  private final List<Pickup> pickups;

  /** Channels × references. */
  private final Matrix compensation;

  private final List<String> uncompensated;

  private Coils(
      Frame frame, List<Pickup> pickups, Matrix compensation, List<String> uncompensated) {
    this.frame = frame;
    this.pickups = pickups;
    this.compensation = compensation;
    this.uncompensated = uncompensated;
  }

  /**
   * Some rows of the sensors, which should still hold the reference channels if the data are
   * compensated.
   */
  public static Coils of(Sensors sensors, int[] rows, Transform deviceToModel) {
    Frame.DEVICE.require(deviceToModel.from());
    List<String> names = sensors.names();
    List<Pickup> pickups = new ArrayList<>();
    List<String> references = new ArrayList<>();
    List<String> uncompensated = new ArrayList<>();
    Matrix weights = Matrix.zeros(rows.length, sensors.size());
    for (int r = 0; r < rows.length; r++) {
      Channel channel = sensors.get(rows[r]);
      pickups.add(pickup(channel, deviceToModel));
      int grade = Objects.requireNonNull(channel.coil()).compensation();
      if (grade == 0 || channel.type() == ChannelType.REF_MEG) {
        continue;
      }
      Compensation applied =
          sensors.compensations().stream()
              .filter(
                  c ->
                      c.grade() == grade
                          && c.channels().contains(channel.name())
                          && names.containsAll(c.references()))
              .findFirst()
              .orElse(null);
      if (applied == null) {
        uncompensated.add(channel.name());
        continue;
      }
      double[] row = applied.weights().row(applied.channels().indexOf(channel.name()));
      for (int k = 0; k < row.length; k++) {
        String reference = applied.references().get(k);
        if (!references.contains(reference)) {
          references.add(reference);
        }
        weights.set(r, references.indexOf(reference), row[k]);
      }
    }
    references.forEach(
        name -> pickups.add(pickup(sensors.get(names.indexOf(name)), deviceToModel)));
    return new Coils(
        deviceToModel.to(), pickups, weights.columnRange(0, references.size()), uncompensated);
  }

  private static Pickup pickup(Channel channel, Transform toModel) {
    Coil coil = channel.coil();
    if (coil == null || !coil.origin().isFinite() || !(coil.normal().norm() > 0)) {
      throw new InputException(
          "The place of the MEG sensor "
              + channel.name()
              + " is unknown. Give ‘sensors’ from the original recording, or leave the channel"
              + " out.");
    }
    CoilShape shape =
        CoilShape.of(coil.type())
            .orElseThrow(
                () ->
                    new InputException(
                        "The MEG sensor "
                            + channel.name()
                            + " has a coil of type "
                            + coil.type()
                            + ", whose shape is unknown. Sulcus knows Neuromag, CTF, Yokogawa, 4D"
                            + " and OPM coils; leave the channel out, or give ‘channels’ eeg."));
    double[] points = new double[4 * shape.points().size()];
    for (int k = 0; k < shape.points().size(); k++) {
      Vec3 local = shape.points().get(k).place();
      Vec3 place =
          coil.origin()
              .plus(coil.x().times(local.x()))
              .plus(coil.y().times(local.y()))
              .plus(coil.normal().times(local.z()));
      System.arraycopy(toModel.apply(place).toArray(), 0, points, 4 * k, 3);
      points[4 * k + 3] = shape.points().get(k).weight();
    }
    return new Pickup(
        channel.name(), toModel.apply(coil.origin()), toModel.turn(coil.normal()).unit(), points);
  }

  int channels() {
    return compensation.rows();
  }

  Frame frame() {
    return frame;
  }

  /** The number of coils, with the references. */
  int size() {
    return pickups.size();
  }

  Pickup get(int index) {
    return pickups.get(index);
  }

  /** The names of the coils whose centres lie in a region. */
  List<String> within(Predicate<Vec3> region) {
    return pickups.stream().filter(pickup -> region.test(pickup.origin)).map(Pickup::name).toList();
  }

  /** From a row per coil to a row per channel. */
  Matrix toChannels(Matrix rows) {
    if (size() == channels()) {
      return rows;
    }
    Matrix result = rows.selectRows(IntStream.range(0, channels()).toArray());
    result.add(
        -1, compensation.times(rows.selectRows(IntStream.range(channels(), size()).toArray())));
    return result;
  }

  /** The gain of a model in closed form, which takes the sources from an origin. */
  Matrix gain(
      Response response,
      Vec3 origin,
      SourceSpace sources,
      Orientation orientation,
      Monitor monitor) {
    Matrix gain = Matrix.zeros(channels(), sources.size() * orientation.components());
    addGain(response, origin, sources, gain, monitor);
    return gain;
  }

  /** Adds the same to a gain, whose columns tell the orientation. */
  void addGain(Response response, Vec3 origin, SourceSpace sources, Matrix into, Monitor monitor) {
    frame.require(sources.positions().frame());
    if (!uncompensated.isEmpty()) {
      monitor.warn(
          "The lead field lacks the reference compensation of "
              + Text.count(uncompensated.size(), "MEG channel")
              + ", because its weights or reference channels are missing. Give ‘sensors’ from the"
              + " original recording.");
    }
    Matrix gain = size() == channels() ? into : Matrix.zeros(size(), into.columns());
    Parallel.ranges(
        "Computing the magnetic field",
        sources.size(),
        BATCH,
        monitor,
        (from, to) -> {
          SourceBatch batch = new SourceBatch(sources.positions(), from, to, origin);
          for (int c = 0; c < size(); c++) {
            batch.clear();
            response.of(get(c), batch);
            store(batch, c, sources, from, gain);
          }
        });
    if (size() > channels()) {
      into.add(1, toChannels(gain));
    }
  }

  private void store(SourceBatch batch, int coil, SourceSpace sources, int from, Matrix gain) {
    boolean free = gain.columns() > sources.size();
    double[] row = gain.data();
    int start = coil * gain.columns();
    for (int s = from; s < from + batch.size(); s++) {
      double x = batch.sums[0][s - from];
      double y = batch.sums[1][s - from];
      double z = batch.sums[2][s - from];
      if (!Double.isFinite(x + y + z)) {
        throw new InputException(
            "Source "
                + sources.indices()[s]
                + " at "
                + sources.positions().get(s)
                + " has no finite field at the MEG sensor "
                + get(coil).name
                + ". Give ‘sources’ in mm, in the head's frame.");
      }
      if (free) {
        row[start + 3 * s] += x;
        row[start + 3 * s + 1] += y;
        row[start + 3 * s + 2] += z;
      } else {
        Vec3 normal = sources.normals().get(s);
        row[start + s] += x * normal.x() + y * normal.y() + z * normal.z();
      }
    }
  }
}
