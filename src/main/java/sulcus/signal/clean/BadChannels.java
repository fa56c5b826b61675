package sulcus.signal.clean;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.linalg.Matrix;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;

/** Finds channels that are flat, far too noisy, or unlike every other electrode. */
public final class BadChannels {
  private static final double SECONDS = 300;

  /** Limits on a channel's spread, over the median of its type. */
  private static final double FLAT = 0.01;

  private static final double NOISY = 5;

  /** The limit of Bigdely-Shamlo et al. (2015) on the best correlation with another electrode. */
  private static final double UNRELATED = 0.4;

  /** That limit means something only in a cap whose typical electrode has so close a neighbour. */
  private static final double DENSE = 0.7;

  private static final double WINDOW_SECONDS = 2;

  private BadChannels() {}

  /** The EEG and MEG channels that look bad and are not marked yet, each with the reason. */
  public static Map<String, String> find(Recording recording, Monitor monitor) {
    Excerpt excerpt = new Excerpt(recording, SECONDS, monitor).required("‘bad channels’ auto");
    Matrix all = excerpt.channels();
    Map<String, String> found = new LinkedHashMap<>();
    for (ChannelType type : ChannelType.values()) {
      int[] rows = recording.sensors().good(type);
      if (!type.isBrain() || rows.length == 0) {
        continue;
      }
      double[] spreads =
          Arrays.stream(rows).mapToDouble(c -> Statistics.spread(all.row(c))).toArray();
      double typical = Statistics.median(spreads);
      double[] likeness =
          type == ChannelType.EEG
              ? bestCorrelations(
                  all.selectRows(rows), (int) Math.ceil(WINDOW_SECONDS * excerpt.rateHz()))
              : new double[rows.length];
      boolean dense = Statistics.median(likeness) > DENSE;
      for (int i = 0; i < rows.length; i++) {
        String name = recording.sensors().get(rows[i]).name();
        if (spreads[i] <= FLAT * typical) {
          found.put(name, "flat");
        } else if (spreads[i] > NOISY * typical) {
          found.put(name, "noisy");
        } else if (dense && likeness[i] < UNRELATED) {
          found.put(name, "uncorrelated");
        }
      }
    }
    return found;
  }

  /** Each row's greatest correlation with another, as the median over windows. */
  private static double[] bestCorrelations(Matrix data, int window) {
    Matrix best = Matrix.zeros(data.rows(), data.columns() / window);
    for (int w = 0; w < best.columns(); w++) {
      Matrix products = data.columnRange(w * window, (w + 1) * window).gram();
      for (int i = 0; i < data.rows(); i++) {
        for (int j = 0; j < data.rows(); j++) {
          double correlation =
              Math.abs(products.get(i, j)) / Math.sqrt(products.get(i, i) * products.get(j, j));
          if (i != j && correlation > best.get(i, w)) {
            best.set(i, w, correlation);
          }
        }
      }
    }
    return IntStream.range(0, data.rows())
        .mapToDouble(i -> Statistics.median(best.row(i)))
        .toArray();
  }
}
