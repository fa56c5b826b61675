package sulcus.inverse.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.inverse.Contrast;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.TimeAxis;

/**
 * An average in units of its noise, reduced to the few maps that stand out of the noise over its
 * time range.
 *
 * @param whitener rank × channels
 * @param samples rank × times
 * @param maps a row per map, strongest first, each with noise of variance 1
 * @param independent about how many independent samples the time range has
 */
record Observation(Matrix whitener, Matrix samples, Matrix maps, double independent) {
  private static final int MOST_MAPS = 4;
  private static final int LEAST_BASELINE = 20;

  static Observation of(Contrast data, Matrix whitener) {
    Matrix samples = whitener.times(data.amplitude(data.range()));
    int count = samples.columns();
    if (count == 1) {
      return new Observation(whitener, samples, samples.transpose(), 1);
    }
    double[] correlation = correlation(data, whitener);
    Eigen eigen = samples.gram().eigen();
    Matrix courses =
        eigen.leading(Math.min(MOST_MAPS, samples.rows())).vectors().transposedTimes(samples);
    List<double[]> maps = new ArrayList<>();
    double independent = count;
    for (int j = 0; j < courses.rows(); j++) {
      double inflation = inflation(courses.row(j), correlation);
      double size = Math.sqrt(Math.max(0, eigen.values()[j]) / inflation);
      independent = j == 0 ? count / inflation : independent;
      // The largest singular value of pure noise is about the sum of the roots of its two sizes.
      if (j == 0 || size > 1.5 * (Math.sqrt(samples.rows()) + Math.sqrt(count / inflation))) {
        maps.add(Arrays.stream(eigen.vectors().column(j)).map(v -> v * size).toArray());
      }
    }
    return new Observation(
        whitener,
        samples,
        Matrix.of(maps.size(), samples.rows(), (j, c) -> maps.get(j)[c]),
        independent);
  }

  /** The noise's autocorrelation by lag, from the part before 0. */
  private static double[] correlation(Contrast data, Matrix whitener) {
    TimeAxis.Range before = data.axis().beforeZero();
    if (before.count() < LEAST_BASELINE) {
      return new double[] {1};
    }
    Matrix noise = whitener.times(data.amplitude(before));
    double[] sums = new double[Math.min(data.range().count(), before.count() / 2)];
    for (int c = 0; c < noise.rows(); c++) {
      double[] row = noise.row(c);
      for (int lag = 0; lag < sums.length; lag++) {
        sums[lag] += lagged(row, lag);
      }
    }
    return sums[0] > 0 ? Arrays.stream(sums).map(sum -> sum / sums[0]).toArray() : new double[] {1};
  }

  /** How much more noise a time course collects than it would from independent samples. */
  private static double inflation(double[] course, double[] correlation) {
    double sum = 0;
    for (int lag = 1; lag < correlation.length; lag++) {
      sum += 2 * correlation[lag] * lagged(course, lag);
    }
    return sum > 0 ? 1 + sum / lagged(course, 0) : 1;
  }

  private static double lagged(double[] values, int lag) {
    double sum = 0;
    for (int t = lag; t < values.length; t++) {
      sum += values[t] * values[t - lag];
    }
    return sum;
  }

  /** How many numbers the maps hold, which is the energy of their noise. */
  int count() {
    return maps.rows() * maps.columns();
  }

  double energy() {
    return Math.pow(maps.norm(), 2);
  }

  /** The energy of the maps that is left by whitened fields, rank × patches. */
  double residual(Matrix fields) {
    Matrix columns = maps.transpose();
    return Math.pow(columns.minus(fields.times(regress(fields, columns))).norm(), 2);
  }

  /** The densities, patches × columns, with which the fields come nearest to the columns. */
  static Matrix regress(Matrix fields, Matrix columns) {
    Matrix gram = fields.transposedTimes(fields);
    for (int k = 0; k < gram.rows(); k++) {
      gram.set(k, k, gram.get(k, k) * (1 + 1e-12) + Double.MIN_NORMAL);
    }
    return gram.solve(fields.transposedTimes(columns));
  }
}
