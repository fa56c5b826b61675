package sulcus.decode.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.decode.MovementTrial;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;

/**
 * Directions among the channels that hold far less than the others. Every sensor has noise of its
 * own, so such a direction was emptied by cleaning or by a bridge. It will not be empty in another
 * run, where a weight that was fitted to it goes wild.
 *
 * @param projection channels × channels, which removes them
 */
public record WeakDirections(Matrix projection, int count) {
  /** Of the median direction's variance. */
  private static final double WEAK = 0.05;

  /** Those that are left after a projection, which the result includes. */
  public static WeakDirections in(
      List<Channel> channels, List<MovementTrial> trials, Matrix before) {
    Matrix covariance = before.sandwich(covariance(trials));
    Matrix projection = Matrix.identity(channels.size());
    int count = 0;
    for (ChannelType type : channels.stream().map(Channel::type).distinct().toList()) {
      int[] rows =
          IntStream.range(0, channels.size()).filter(c -> channels.get(c).type() == type).toArray();
      Eigen eigen = covariance.select(rows).eigen();
      int filled = eigen.countAbove(1e-9 * eigen.values()[0]);
      if (filled == 0) {
        continue;
      }
      int kept = eigen.countAbove(WEAK * Statistics.median(Arrays.copyOf(eigen.values(), filled)));
      count += Math.max(0, filled - kept);
      Matrix own = eigen.leading(kept).vectors().gram();
      for (int i = 0; i < rows.length; i++) {
        for (int j = 0; j < rows.length; j++) {
          projection.set(rows[i], rows[j], own.get(i, j));
        }
      }
    }
    return new WeakDirections(projection.times(before), count);
  }

  private static Matrix covariance(List<MovementTrial> trials) {
    int size = trials.get(0).signals().channels();
    Matrix sum = Matrix.zeros(size, size);
    for (MovementTrial trial : trials) {
      Matrix all = trial.signals().readAll();
      Matrix known =
          all.isFinite()
              ? all
              : all.selectColumns(
                  IntStream.range(0, all.columns())
                      .filter(t -> Double.isFinite(Arrays.stream(all.column(t)).sum()))
                      .toArray());
      if (known.columns() > 1) {
        sum.add(1, known.minusPerRow(known.rowMeans()).gram());
      }
    }
    return sum;
  }
}
