package sulcus.fmri;

import java.util.Arrays;

/**
 * A stationary noise process, from its autocorrelation by Levinson's recursion.
 *
 * @param filters for each order from 0, the weights of a sample and of those before it that give
 *     white noise of variance 1
 * @param correlations the process's own, from lag 0
 */
record Autoregression(double[][] filters, double[] correlations) {
  /** Keeps an estimate stationary. */
  private static final double MOST_PARTIAL = 0.98;

  /**
   * The process that has these correlations up to the lag {@code order}, continued to so many lags.
   */
  static Autoregression of(double[] given, int order, int lags) {
    double[][] filters = new double[order + 1][];
    double[] correlations = new double[lags + 1];
    correlations[0] = 1;
    filters[0] = new double[] {1};
    double[] weights = {1};
    double variance = 1;
    for (int lag = 1; lag <= lags; lag++) {
      for (int k = 1; k < weights.length; k++) {
        correlations[lag] -= weights[k] * correlations[lag - k];
      }
      if (lag <= order) {
        double partial =
            Math.max(
                -MOST_PARTIAL, Math.min(MOST_PARTIAL, (given[lag] - correlations[lag]) / variance));
        correlations[lag] += partial * variance;
        variance *= 1 - partial * partial;
        double[] before = Arrays.copyOf(weights, lag + 1);
        weights = new double[lag + 1];
        filters[lag] = new double[lag + 1];
        for (int k = 0; k <= lag; k++) {
          weights[k] = before[k] - partial * before[lag - k];
          filters[lag][k] = weights[k] / Math.sqrt(variance);
        }
      }
    }
    return new Autoregression(filters, correlations);
  }

  /** W y, whose samples are uncorrelated. */
  double[] whiten(double[] series) {
    double[] white = new double[series.length];
    for (int t = 0; t < series.length; t++) {
      double[] filter = filters[Math.min(t, filters.length - 1)];
      for (int k = 0; k < filter.length; k++) {
        white[t] += filter[k] * series[t - k];
      }
    }
    return white;
  }

  /** Wᵀ y. */
  double[] whitenTransposed(double[] white) {
    double[] series = new double[white.length];
    for (int t = 0; t < white.length; t++) {
      double[] filter = filters[Math.min(t, filters.length - 1)];
      for (int k = 0; k < filter.length; k++) {
        series[t - k] += filter[k] * white[t];
      }
    }
    return series;
  }
}
