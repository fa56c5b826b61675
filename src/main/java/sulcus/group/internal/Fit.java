package sulcus.group.internal;

import java.util.List;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;

/** A {@link Hypothesis}'s statistic at every entry of people's maps, as they are and shuffled. */
public final class Fit {
  private static final int VALUES_AT_ONCE = 1 << 19;

  private final MapStore maps;
  private final Hypothesis hypothesis;

  /** zᵀz, and for unequal variances zᵀWz. */
  private final double[] squares;

  private final double[] weighted;
  private final double[] statistic;
  private final double[] effect;
  private final float[] explained;

  public Fit(MapStore maps, Hypothesis hypothesis, Monitor monitor) {
    this.maps = maps;
    this.hypothesis = hypothesis;
    squares = new double[maps.entries()];
    weighted = hypothesis.isRobust() ? new double[squares.length] : squares;
    statistic = new double[squares.length];
    effect = new double[squares.length];
    explained = new float[squares.length];
    Matrix probes = hypothesis.probes(0, 1);
    Parallel.ranges(
        "Fitting the model",
        squares.length,
        width(1),
        monitor,
        (from, to) -> observe(probes, from, to));
  }

  private int width(int ways) {
    return Math.max(64, VALUES_AT_ONCE / Math.max(maps.rows(), ways * hypothesis.sums()));
  }

  private void observe(Matrix probes, int from, int to) {
    Matrix block = maps.block(from, to);
    Matrix z = hypothesis.residuals(block);
    Matrix sums = probes.times(block);
    for (int row = 0; row < z.rows(); row++) {
      for (int e = from; e < to; e++) {
        double square = z.get(row, e - from) * z.get(row, e - from);
        squares[e] += square;
        if (hypothesis.isRobust()) {
          weighted[e] += hypothesis.weights()[row] * square;
        }
      }
    }
    for (int e = from; e < to; e++) {
      // What is left of a value that everyone shares is rounding, and no effect.
      if (squares[e] <= 1e-26 * z.rows() * Math.pow(block.get(0, e - from), 2)) {
        squares[e] = 0;
        weighted[e] = 0;
        continue;
      }
      double tested = 0;
      for (int k = 0; k < hypothesis.tested(); k++) {
        tested += sums.get(k, e - from) * sums.get(k, e - from);
      }
      explained[e] = (float) (tested / squares[e]);
      effect[e] =
          hypothesis.perUnit()
              * (hypothesis.tested() == 1 ? sums.get(0, e - from) : Math.sqrt(tested));
    }
    double[] values = new double[to - from];
    statistics(sums, 0, from, 0, values);
    System.arraycopy(values, 0, statistic, from, values.length);
  }

  /** One shuffle's statistic at a range of entries; 0 where its size is below {@code floor}. */
  private void statistics(Matrix sums, int way, int from, double floor, double[] into) {
    int width = into.length;
    int first = way * hypothesis.sums() * width;
    double[] s = sums.data();
    System.arraycopy(weighted, from, into, 0, width);
    for (int k = 0; k < hypothesis.vectors(); k++) {
      if (hypothesis.isRobust()) {
        takeWeighted(s, first, k, into);
      } else {
        for (int e = 0, at = first + k * width; e < width; e++) {
          into[e] -= s[at + e] * s[at + e];
        }
      }
    }
    double freedom = hypothesis.isRobust() ? 1 : hypothesis.freedom();
    int tested = hypothesis.tested();
    double least = floor * floor / freedom;
    for (int e = 0; e < width; e++) {
      // Where people do not differ at all, the statistic stays finite.
      double smallest = 1e-12 * weighted[from + e];
      double rest = into[e] > smallest ? into[e] : smallest;
      double sum = s[first + e];
      if (tested == 1) {
        into[e] = sum * sum > least * rest && smallest > 0 ? sum * Math.sqrt(freedom / rest) : 0;
      } else {
        sum *= sum;
        for (int k = 1; k < tested; k++) {
          sum += s[first + k * width + e] * s[first + k * width + e];
        }
        into[e] = smallest > 0 ? sum * freedom / (tested * rest) : 0;
      }
    }
  }

  /** Σ w r² = zᵀWz − 2 sᵀ(QᵀWPz) + sᵀ(QᵀWQ)s; this is the part of sₖ. */
  private void takeWeighted(double[] s, int first, int k, double[] into) {
    int width = into.length;
    int own = first + k * width;
    for (int e = 0, other = own + hypothesis.vectors() * width; e < width; e++) {
      into[e] -= 2 * s[own + e] * s[other + e];
    }
    for (int j = 0; j <= k; j++) {
      double factor = (j == k ? 1 : 2) * hypothesis.weightedSquares().get(k, j);
      for (int e = 0, other = first + j * width; e < width; e++) {
        into[e] += factor * s[own + e] * s[other + e];
      }
    }
  }

  /** Fills a map for each shuffle from {@code fromWay} on, in one reading of the people's maps. */
  void shuffle(int fromWay, List<float[]> into, double floor, Runnable alive) {
    Matrix probes = hypothesis.probes(fromWay, fromWay + into.size());
    Parallel.ranges(
        squares.length,
        width(into.size()),
        (from, to) -> {
          alive.run();
          Matrix sums = probes.times(maps.block(from, to));
          double[] values = new double[to - from];
          for (int way = 0; way < into.size(); way++) {
            statistics(sums, way, from, floor, values);
            float[] map = into.get(way);
            for (int e = 0; e < values.length; e++) {
              map[from + e] = (float) values[e];
            }
          }
        });
  }

  public Hypothesis hypothesis() {
    return hypothesis;
  }

  /** t or F. */
  public double[] statistic() {
    return statistic;
  }

  /** The tested column's coefficient; for several, the root mean square of what they explain. */
  public double[] effect() {
    return effect;
  }

  /** Partial η²: the effect's share of what the nuisance columns leave. */
  public double explained(int entry) {
    return explained[entry];
  }

  /** The residuals' standard deviation. */
  public double spread(int entry) {
    return Math.sqrt(squares[entry] * Math.max(0, 1 - explained[entry]) / hypothesis.freedom());
  }
}
