package sulcus.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Frame;
import sulcus.geometry.Points;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Projector;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;

/**
 * Homogeneous-field correction (Tierney et al. 2021, 2022): the fields of distant sources are
 * projected out of an array of magnetometers. Order 1 is the 3 uniform fields, order 2 adds their 5
 * gradients, and order 3 the 7 curvatures.
 */
public final class HomogeneousField {
  private static final int HIGHEST_ORDER = 3;

  /** A pattern below this share of the strongest is one that the array does not see. */
  private static final double UNSEEN = 1e-6;

  private HomogeneousField() {}

  /**
   * A view without those fields in its good magnetometers. Its sensors hold the projector, which
   * the inverse methods then apply to the lead field and count in the rank. A magnetometer without
   * a place cannot be corrected, and is marked bad.
   */
  public static Recording removed(Recording recording, int order, Monitor monitor) {
    if (order < 1 || order > HIGHEST_ORDER) {
      throw new UsageException("‘hfc’ needs an order from 1 to " + HIGHEST_ORDER + ".");
    }
    Sensors sensors = withoutUnplaced(recording.sensors(), monitor);
    int[] rows = sensors.indices(HomogeneousField::isMagnetometer);
    int terms = order * (order + 2);
    if (rows.length <= terms) {
      throw new InputException(
          "‘hfc’ "
              + order
              + " removes "
              + terms
              + " patterns, but the data have "
              + Text.count(rows.length, "good magnetometer")
              + " with a place. "
              + (rows.length > 3
                  ? "Choose a lower order."
                  : "Leave it out; it is not for gradiometers or EEG."));
    }
    Svd svd =
        patterns(Coils.of(sensors, rows, Transform.identity(Frame.DEVICE, Frame.DEVICE)), order)
            .svd();
    Matrix basis =
        svd.u()
            .columnRange(
                0,
                (int)
                    Arrays.stream(svd.values())
                        .filter(value -> value > UNSEEN * svd.values()[0])
                        .count());
    String done =
        "Homogeneous-field correction takes "
            + Text.count(basis.columns(), "pattern")
            + " from "
            + rows.length
            + " magnetometers";
    if (2 * basis.columns() > rows.length) {
      monitor.warn(done + ", and much of the brain's signal with them. Choose a lower order.");
    } else {
      monitor.note(done + ".");
    }
    Projector projector =
        new Projector(
            "Homogeneous field, order " + order, sensors.names(rows), basis.transpose(), true);
    return recording
        .withSensors(
            sensors.withProjectors(
                Stream.concat(sensors.projectors().stream(), Stream.of(projector)).toList()))
        .withSamples(
            recording
                .samples()
                .map(
                    sensors.size(),
                    block -> {
                      Matrix own = block.selectRows(rows);
                      own.add(-1, basis.times(basis.transposedTimes(own)));
                      for (int r = 0; r < rows.length; r++) {
                        block.set(rows[r], 0, own.selectRows(r));
                      }
                      return block;
                    }));
  }

  /** A good channel whose loops do not cancel in a uniform field. */
  private static boolean isMagnetometer(Channel channel) {
    Coil coil = channel.coil();
    return channel.type() == ChannelType.MAG
        && !channel.bad()
        && coil != null
        && CoilShape.of(coil.type())
            .map(shape -> shape.points().stream().mapToDouble(CoilShape.Point::weight).sum() > 0.5)
            .orElse(true);
  }

  private static Sensors withoutUnplaced(Sensors sensors, Monitor monitor) {
    int[] unplaced =
        sensors.indices(
            c -> isMagnetometer(c) && !Objects.requireNonNull(c.coil()).origin().isFinite());
    if (unplaced.length > 0) {
      monitor.warn(
          "Marked bad, since they have no place and cannot be corrected: "
              + Text.list(sensors.names(unplaced))
              + ".");
    }
    List<Channel> channels = new ArrayList<>(sensors.channels());
    Arrays.stream(unplaced).forEach(row -> channels.set(row, sensors.get(row).withBad(true)));
    return sensors.withChannels(channels);
  }

  /**
   * Channels × fields. The potentials (a·r)ⁿ with a = (i cos θ, i sin θ, 1) are harmonic, and the
   * sums of their real and imaginary parts at 2n + 1 angles span all those of degree n (Whittaker).
   */
  private static Matrix patterns(Coils coils, int order) {
    Points centres =
        new Points(
            Frame.DEVICE,
            IntStream.range(0, coils.size()).mapToObj(c -> coils.get(c).origin()).toList());
    Vec3 middle = centres.centroid();
    double radius =
        Math.max(1, centres.list().stream().mapToDouble(middle::distance).max().orElse(0));
    Matrix fields = Matrix.zeros(coils.size(), order * (order + 2));
    for (int degree = 1, column = 0; degree <= order; degree++) {
      for (int k = 0; k <= 2 * degree; k++, column++) {
        Vec3 across = Vec3.spherical(Math.PI / 2, 2 * Math.PI * k / (2 * degree + 1));
        for (int c = 0; c < coils.size(); c++) {
          double[] points = coils.get(c).points();
          double sum = 0;
          for (int p = 0; p < points.length; p += 4) {
            sum +=
                points[p + 3]
                    * field(
                        degree,
                        across,
                        Vec3.of(points, p).minus(middle).times(1 / radius),
                        coils.get(c).normal());
          }
          fields.set(c, column, sum);
        }
      }
    }
    return coils.toChannels(fields);
  }

  /** (a·r)ⁿ⁻¹ (a·normal), with its two parts added. */
  private static double field(int degree, Vec3 across, Vec3 place, Vec3 normal) {
    double real = normal.z();
    double imaginary = normal.dot(across);
    for (int power = 1; power < degree; power++) {
      double next = real * place.z() - imaginary * place.dot(across);
      imaginary = real * place.dot(across) + imaginary * place.z();
      real = next;
    }
    return real + imaginary;
  }
}
