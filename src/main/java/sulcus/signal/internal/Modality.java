package sulcus.signal.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sulcus.core.Statistics;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Projector;
import sulcus.signal.Sensors;

/**
 * The channels that share one rank. Magnetometers and gradiometers do, since cleaning mixes them.
 */
public enum Modality {
  EEG,
  MEG;

  public int[] rows(Sensors sensors) {
    return sensors.indices(c -> this == EEG ? c.type() == ChannelType.EEG : c.type().isMeg());
  }

  /** Each channel's median variance among those of its type; 1 where that is 0. */
  public static double[] typicalVariances(Sensors sensors, Matrix covariance) {
    double[] typical = new double[sensors.size()];
    for (ChannelType type : ChannelType.values()) {
      int[] rows = sensors.indices(c -> c.type() == type);
      double[] live =
          Arrays.stream(rows).mapToDouble(c -> covariance.get(c, c)).filter(v -> v > 0).toArray();
      double median = live.length == 0 ? 1 : Statistics.median(live);
      Arrays.stream(rows).forEach(c -> typical[c] = median);
    }
    return typical;
  }

  /** The sensors' projectors, and the average reference of their electrodes. */
  public static List<Projector> projectors(Sensors sensors) {
    List<String> electrodes = sensors.names(EEG.rows(sensors));
    return Stream.concat(
            sensors.projectors().stream(),
            Stream.of(
                new Projector(
                    "average reference",
                    electrodes,
                    Matrix.of(1, electrodes.size(), (i, j) -> 1),
                    false)))
        .toList();
  }
}
