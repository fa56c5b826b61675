package sulcus.group.internal;

import java.util.List;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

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
    Matrix sums = probes.times(z);
    double[] own = new double[to - from];
    double[] ownWeighted = new double[to - from];
    for (int row = 0; row < z.rows(); row++) {
      double[] parts = z.row(row);
      for (int e = 0; e < parts.length; e++) {
        parts[e] *= parts[e];
      }
      Vectors.add(own, 1, parts);
      if (hypothesis.isRobust()) {
        Vectors.add(ownWeighted, hypothesis.weights()[row], parts);
      }
    }
    double[] column = new double[sums.rows()];
    for (int e = from; e < to; e++) {
      // What is left of a value that everyone shares is rounding, and no effect.
      if (own[e - from] <= 1e-26 * z.rows() * Math.pow(block.get(0, e - from), 2)) {
        continue;
      }
      squares[e] = own[e - from];
      weighted[e] = hypothesis.isRobust() ? ownWeighted[e - from] : squares[e];
      statistic[e] = hypothesis.statistic(gathered(sums, 0, e - from, column), weighted[e]);
      double tested = Vectors.dot(column, 0, column, 0, hypothesis.tested());
      explained[e] = (float) (tested / squares[e]);
      effect[e] =
          hypothesis.perUnit()
              * (hypothesis.tested() == 1 ? sums.get(0, e - from) : Math.sqrt(tested));
    }
  }

  /** One shuffle's sums at one entry. */
  private static double[] gathered(Matrix sums, int way, int entry, double[] into) {
    for (int k = 0; k < into.length; k++) {
      into[k] = sums.get(way * into.length + k, entry);
    }
    return into;
  }

  /** Fills a map for each shuffle from {@code fromWay} on, in one reading of the people's maps. */
  void shuffle(int fromWay, List<float[]> into, Runnable alive) {
    Matrix probes = hypothesis.probes(fromWay, fromWay + into.size());
    Parallel.ranges(
        squares.length,
        width(into.size()),
        (from, to) -> {
          alive.run();
          Matrix sums = probes.times(residuals(from, to));
          double[] column = new double[hypothesis.sums()];
          for (int way = 0; way < into.size(); way++) {
            float[] map = into.get(way);
            for (int e = from; e < to; e++) {
              map[e] =
                  (float) hypothesis.statistic(gathered(sums, way, e - from, column), weighted[e]);
            }
          }
        });
  }

  /** z at a range of entries. */
  Matrix residuals(int from, int to) {
    return hypothesis.residuals(maps.block(from, to));
  }

  /** zᵀz; 0 at an entry that has no test. */
  double squares(int entry) {
    return squares[entry];
  }

  /** The same, or for unequal variances zᵀWz. */
  double weighted(int entry) {
    return weighted[entry];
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
