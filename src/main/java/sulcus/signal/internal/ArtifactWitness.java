package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sulcus.geometry.Frame;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Montage;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;

/** The weighted sums of channels in which an artefact may show. */
final class ArtifactWitness {
  private ArtifactWitness() {}

  static List<double[]> weights(ArtifactPatterns.Kind kind, Sensors sensors) {
    int[] eeg = sensors.good(ChannelType.EEG);
    List<double[]> found = new ArrayList<>();
    if (kind == ArtifactPatterns.Kind.BLINK) {
      int[] front =
          Stream.of(List.of("Fp1", "Fpz", "Fp2"), List.of("AF7", "AF3", "AFz", "AF4", "AF8"))
              .map(labels -> electrodes(sensors, labels))
              .filter(rows -> rows.length > 0)
              .findFirst()
              .orElse(new int[0]);
      if (front.length > 0) {
        found.add(difference(sensors, front, eeg));
      }
    } else if (kind == ArtifactPatterns.Kind.SACCADE) {
      Stream.of(List.of("F7", "F8"), List.of("AF7", "AF8"))
          .map(labels -> electrodes(sensors, labels))
          .filter(rows -> rows.length == 2)
          .limit(1)
          .forEach(
              rows -> found.add(difference(sensors, new int[] {rows[0]}, new int[] {rows[1]})));
    }
    if (found.isEmpty()) {
      Arrays.stream(
              sensors.good(
                  kind == ArtifactPatterns.Kind.HEARTBEAT ? ChannelType.ECG : ChannelType.EOG))
          .forEach(row -> found.add(difference(sensors, new int[] {row}, new int[0])));
    }
    return found;
  }

  /** The good electrodes with these labels, or else the ones that lie where they would. */
  private static int[] electrodes(Sensors sensors, List<String> labels) {
    int[] eeg = sensors.good(ChannelType.EEG);
    List<String> names = sensors.names(eeg);
    if (StandardCaps.tenFiveCount(names) > names.size() / 2) {
      return Arrays.stream(new ChannelNames(names).indicesOf(labels))
          .filter(at -> at >= 0)
          .map(at -> eeg[at])
          .toArray();
    }
    Montage own = sensors.select(eeg).montage();
    Montage cap = own.size() > 0 ? own : StandardCaps.byLabels(names);
    Montage nominal = TenFive.nominal();
    return cap.size() == 0 || cap.positions().frame() != Frame.HEAD
        ? new int[0]
        : labels.stream()
            .mapToInt(
                label ->
                    new ChannelNames(names)
                        .indexOf(
                            cap.names()
                                .get(
                                    cap.positions()
                                        .nearest(
                                            nominal
                                                .positions()
                                                .get(nominal.names().indexOf(label))))))
            .filter(at -> at >= 0)
            .map(at -> eeg[at])
            .distinct()
            .toArray();
  }

  private static double[] difference(Sensors sensors, int[] plus, int[] minus) {
    double[] weights = new double[sensors.size()];
    Arrays.stream(plus).forEach(row -> weights[row] += 1.0 / plus.length);
    Arrays.stream(minus).forEach(row -> weights[row] -= 1.0 / minus.length);
    return weights;
  }
}
