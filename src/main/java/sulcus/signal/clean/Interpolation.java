package sulcus.signal.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import sulcus.core.InputException;
import sulcus.geometry.Sphere;
import sulcus.geometry.Vec3;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.SphericalSpline;
import sulcus.signal.internal.References;

/** Replaces bad electrodes by a spherical spline through the good ones. */
public final class Interpolation {
  /** The value of Perrin et al. (1989), which MNE-Python uses too. */
  private static final double SMOOTHING = 1e-5;

  private Interpolation() {}

  /** A view with every bad electrode that the montage places mended, and no longer marked. */
  public static Recording of(Recording recording, Montage montage, Sphere scalp) {
    Sensors sensors = recording.sensors();
    Sensors placed = sensors.withMontage(montage);
    int[] good =
        placed.indices(c -> c.type() == ChannelType.EEG && c.position() != null && !c.bad());
    int[] bad = placed.indices(c -> c.type() == ChannelType.EEG && c.position() != null && c.bad());
    if (bad.length == 0) {
      return recording;
    }
    References.requireOne(sensors, "Interpolating ‘bad channels’", "Add ‘mark only’.");
    if (good.length < 4) {
      throw new InputException(
          "Interpolating ‘bad channels’ needs four good electrodes with positions, but there are "
              + good.length
              + ". Give ‘sensors’, or ‘mark only’.");
    }
    Function<int[], List<Vec3>> directions =
        rows -> placed.select(rows).montage().positions().map(scalp::direction).list();
    Matrix weights =
        SphericalSpline.weights(directions.apply(good), directions.apply(bad), SMOOTHING);
    List<Channel> channels = new ArrayList<>(sensors.channels());
    Arrays.stream(bad).forEach(row -> channels.set(row, sensors.get(row).withBad(false)));
    return recording
        .withSensors(
            LostPatterns.added(
                sensors.withChannels(channels),
                "Interpolated electrodes",
                bad,
                Matrix.identity(bad.length)))
        .withSamples(
            recording
                .samples()
                .map(
                    sensors.size(),
                    block -> {
                      Matrix mended = weights.times(block.selectRows(good));
                      for (int i = 0; i < bad.length; i++) {
                        block.set(bad[i], 0, mended.selectRows(i));
                      }
                      return block;
                    }));
  }
}
