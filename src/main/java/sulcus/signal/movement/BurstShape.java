package sulcus.signal.movement;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import sulcus.linalg.Matrix;

/**
 * An envelope that a burst of EMG may have. The EMG is taken as Gaussian noise whose variance is
 * that at rest plus the envelope's square, and the envelope is fitted by maximum likelihood. That
 * uses the burst's flanks, where a smoothed maximum would follow the noise on its top.
 *
 * <p>Time runs in units of the burst's rough length. The first parameter is the time sought; the
 * others are logarithms of the height, a width and, where the shape has them, an exponent and a
 * skew.
 */
enum BurstShape {
  /** Symmetric about its peak, from pointed to flat. */
  BELL(4),
  /** The same with a width for each side. */
  SKEWED_BELL(5),
  /** Ends at both sides: from a triangle to a dome. */
  ARCH(4),
  /** The same with a width for each side. */
  SKEWED_ARCH(5),

  /** A gamma density: it starts sharply and dies away slowly. */
  TWITCH(4),
  /** Nothing until the onset, then a straight rise to a level. */
  RAMP(3),
  /** The same with a rise that starts and ends gently. */
  GENTLE_RAMP(3);

  private static final int MOST_BINS = 120;
  private static final int MOST_ITERATIONS = 300;

  private static final int ROUNDS = 30;

  private final int parameters;

  BurstShape(int parameters) {
    this.parameters = parameters;
  }

  /** The time found, in samples, and the cost by which shapes compare (Schwarz's criterion). */
  record Fit(double sample, double cost) {}

  /**
   * Each burst's time, as the mean over its fits weighted by how probable their shapes are. One
   * muscle's bursts are alike, so how common each shape is is learnt from all of them.
   */
  static double[] average(List<List<Fit>> fits) {
    if (fits.isEmpty()) {
      return new double[0];
    }
    int shapes = fits.get(0).size();
    double[] least =
        fits.stream()
            .mapToDouble(own -> own.stream().mapToDouble(Fit::cost).min().orElseThrow())
            .toArray();
    Matrix evidence =
        Matrix.of(
            fits.size(), shapes, (b, s) -> Math.exp((least[b] - fits.get(b).get(s).cost()) / 2));
    Matrix weights = Matrix.zeros(fits.size(), shapes);
    for (int round = 0; round < ROUNDS; round++) {
      double[] counts =
          Arrays.stream(weights.transpose().rowMeans())
              .map(share -> share * fits.size() + 0.1)
              .toArray();
      weights =
          evidence
              .scaleColumns(counts)
              .scaleRows(Arrays.stream(evidence.times(counts)).map(sum -> 1 / sum).toArray());
    }
    return weights.rowDots(Matrix.of(fits.size(), shapes, (b, s) -> fits.get(b).get(s).sample()));
  }

  private double envelope(double time, double[] p, double width, double exponent, double skew) {
    double lag = (time - p[0]) / width;
    return switch (this) {
      case BELL, SKEWED_BELL -> Math.exp(-Math.pow(lag < 0 ? -lag * skew : lag / skew, exponent));

      case ARCH, SKEWED_ARCH -> {
        double distance = (lag < 0 ? -lag * skew : lag / skew) / 2;
        yield distance >= 1 ? 0 : 1 - Math.pow(distance, exponent);
      }
      case GENTLE_RAMP -> lag <= 0 ? 0 : lag >= 1 ? 1 : lag * lag * (3 - 2 * lag);
      case TWITCH -> lag <= -1 ? 0 : Math.exp(exponent * (Math.log1p(lag) - lag));
      case RAMP -> Math.max(0, Math.min(1, lag));
    };
  }

  /** Fits the squared samples of a window, in units of the variance at rest, from a first guess. */
  Fit fit(double[] power, Span window, double guess, double scale, double height) {
    int bin = (window.length() - 1) / MOST_BINS + 1;
    double[] means =
        IntStream.range(0, window.length() / bin)
            .mapToDouble(
                b ->
                    Arrays.stream(power, window.from() + b * bin, window.from() + (b + 1) * bin)
                            .sum()
                        / bin)
            .toArray();
    double first = window.from() + (bin - 1) / 2.0 - guess;
    ObjectiveFunction cost =
        new ObjectiveFunction(
            p -> {
              double top = height * Math.exp(p[1]);
              double width = Math.exp(p[2]) / 4;
              double exponent = parameters > 3 ? 1 + Math.exp(p[3]) : 1;
              double skew = parameters > 4 ? Math.exp(p[4]) : 1;
              double sum = 0;
              for (int b = 0; b < means.length; b++) {
                double amplitude =
                    top * envelope((first + b * bin) / scale, p, width, exponent, skew);
                double variance = 1 + amplitude * amplitude;
                sum += Math.log(variance) + means[b] / variance;
              }
              return Double.isFinite(sum) ? bin * sum : Double.MAX_VALUE;
            });
    double[] steps = new double[parameters];
    Arrays.setAll(steps, i -> i == 0 ? 0.05 : 0.4);
    PointValuePair best =
        new SimplexOptimizer(new SimpleValueChecker(0, 0.01, MOST_ITERATIONS))
            .optimize(
                MaxEval.unlimited(),
                cost,
                GoalType.MINIMIZE,
                new InitialGuess(new double[parameters]),
                new NelderMeadSimplex(steps));
    return new Fit(
        Math.max(window.from(), Math.min(window.to() - 1, guess + scale * best.getPoint()[0])),
        best.getValue() + parameters * Math.log(window.length()));
  }
}
