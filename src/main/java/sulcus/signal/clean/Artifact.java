package sulcus.signal.clean;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.signal.Band;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;

/** A recurring disturbance, and the channels that show when it comes. */
public enum Artifact {
  BLINKS(new Band(1, 10), 0.14, "‘EOG channel’"),
  HEARTBEATS(new Band(8, 30), 0.06, "‘ECG channel’");

  private static final List<List<String>> FRONTAL =
      List.of(List.of("Fp1", "Fpz", "Fp2"), List.of("AF7", "AF3", "AFz", "AF4", "AF8"));

  @SuppressWarnings("ImmutableEnumChecker") // Band is a record of two numbers.
  private final Band band;

  private final double reachSeconds;
  private final String flag;

  Artifact(Band band, double reachSeconds, String flag) {
    this.band = band;
    this.reachSeconds = reachSeconds;
    this.flag = flag;
  }

  /** The frequencies in which it stands out. */
  Band band() {
    return band;
  }

  /** How far it reaches to either side of its peak. */
  double reachSeconds() {
    return reachSeconds;
  }

  /** A weighted sum of channels in which an artifact may show. */
  record Witness(String name, double[] weights, boolean volts) {}

  /** The named channels; failing those its own type; failing that the EEG or MEG itself. */
  List<Witness> witnesses(Sensors sensors, int[] named) {
    int[] own =
        named.length > 0 ? named : sensors.good(this == BLINKS ? ChannelType.EOG : ChannelType.ECG);
    if (own.length > 0) {
      return Arrays.stream(own)
          .mapToObj(
              row ->
                  new Witness(
                      sensors.get(row).name(),
                      mean(sensors, row),
                      sensors.get(row).type().unit().equals("V")))
          .toList();
    }
    int[] rows = this == BLINKS ? frontal(sensors) : sensors.good(ChannelType.MAG);
    if (rows.length == 0) {
      throw new InputException(
          "The recording has no channel that is known to show "
              + Text.id(this)
              + ". Name one with "
              + flag
              + ".");
    }
    double[] weights = mean(sensors, rows);
    if (this == HEARTBEATS) {
      return List.of(new Witness("the magnetometers' mean", weights, false));
    }
    double[] reference = mean(sensors, sensors.good(ChannelType.EEG));
    Arrays.setAll(weights, c -> weights[c] - reference[c]);
    return List.of(new Witness(Text.list(sensors.names(rows)), weights, true));
  }

  private static double[] mean(Sensors sensors, int... rows) {
    double[] weights = new double[sensors.size()];
    Arrays.stream(rows).forEach(row -> weights[row] = 1.0 / rows.length);
    return weights;
  }

  /** The good electrodes above the eyes, by their labels or else by their positions. */
  private static int[] frontal(Sensors sensors) {
    Sensors good = sensors.select(sensors.good(ChannelType.EEG));
    ChannelNames lookup = new ChannelNames(sensors.names());
    for (List<String> labels : FRONTAL) {
      int[] rows =
          Arrays.stream(lookup.indicesOf(labels))
              .filter(row -> row >= 0 && !sensors.get(row).bad())
              .toArray();
      if (rows.length > 0) {
        return rows;
      }
    }
    Montage montage = good.montage();
    return IntStream.range(0, montage.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -montage.positions().get(i).y()))
        .limit(2)
        .mapToInt(i -> lookup.indexOf(montage.names().get(i)))
        .toArray();
  }
}
