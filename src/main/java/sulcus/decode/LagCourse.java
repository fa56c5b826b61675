package sulcus.decode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import sulcus.linalg.Matrix;

/**
 * The paper's curve w = a + b exp(t / τ) through weights at times t ≤ 0 before the decoded one.
 *
 * @param timeConstant τ in seconds; not a number unless the weights rise towards the present with
 *     one between a tenth of a bin and ten times the lags' span, and the curve explains half their
 *     variance
 */
public record LagCourse(
    double[] times, double[] weights, double level, double rise, double timeConstant) {
  private static final int STEPS = 2000;

  /**
   * The mean magnitude at each lag of weights given as inputs × lags, with its curve by least
   * squares.
   */
  public static LagCourse of(Matrix byInput, double binSeconds) {
    int lags = byInput.columns();
    double[] times =
        IntStream.range(0, lags).mapToDouble(j -> (j + 1 - lags) * binSeconds).toArray();
    double[] weights = byInput.transpose().map(Math::abs).rowMeans();
    LagCourse none =
        new LagCourse(
            times, weights, Arrays.stream(weights).average().orElseThrow(), 0, Double.NaN);
    LagCourse best = none;
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; lags > 3 && step <= STEPS; step++) {
      double tau = 0.1 * binSeconds * Math.pow(100.0 * lags, (double) step / STEPS);
      SimpleRegression line = new SimpleRegression();
      for (int j = 0; j < lags; j++) {
        line.addData(Math.exp(times[j] / tau), weights[j] / none.level);
      }
      if (line.getSumSquaredErrors() < least) {
        least = line.getSumSquaredErrors();
        best =
            step == 0 || step == STEPS || line.getSlope() <= 0 || line.getRSquare() < 0.5
                ? none
                : new LagCourse(
                    times,
                    weights,
                    line.getIntercept() * none.level,
                    line.getSlope() * none.level,
                    tau);
      }
    }
    return best;
  }

  /** The curve's value. */
  public double at(double time) {
    return level + rise * Math.exp(time / timeConstant);
  }
}
