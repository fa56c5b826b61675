package sulcus.simulate.internal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Time courses of rhythms with a known truth. */
public final class RhythmSources {
  private static final int SETTLING = 200;

  private RhythmSources() {}

  /**
   * A noisy resonance of unit variance.
   *
   * @param cycles its frequency, in cycles a sample
   * @param sharpness the radius of its poles, below 1
   */
  public static double[] resonance(
      int length, double cycles, double sharpness, RandomGenerator random) {
    return driven(new double[length], cycles, sharpness, random);
  }

  /**
   * The same, which also hears an input as loudly as it is given beside its own noise of variance
   * 1.
   */
  public static double[] driven(
      double[] input, double cycles, double sharpness, RandomGenerator random) {
    double[] values = new double[SETTLING + input.length];
    double first = 2 * sharpness * Math.cos(2 * Math.PI * cycles);
    for (int t = 2; t < values.length; t++) {
      values[t] =
          first * values[t - 1]
              - sharpness * sharpness * values[t - 2]
              + random.nextGaussian()
              + (t < SETTLING ? 0 : input[t - SETTLING]);
    }
    double size = Math.sqrt(StatUtils.variance(values, SETTLING, input.length));
    return Arrays.stream(values, SETTLING, values.length).map(value -> value / size).toArray();
  }

  /** A course so many samples later, times a gain. */
  public static double[] delayed(double[] course, int samples, double gain) {
    return IntStream.range(0, course.length)
        .mapToDouble(t -> t < samples ? 0 : gain * course[t - samples])
        .toArray();
  }

  /**
   * An amplitude that waxes and wanes, as that of a real rhythm does, over about so many samples.
   */
  public static double[] bursts(int length, double samples, RandomGenerator random) {
    return Arrays.stream(resonance(length, 0, 1 - 2 / samples, random))
        .map(level -> Math.exp(0.6 * level - 0.36))
        .toArray();
  }

  public static double[] times(double[] course, double[] amplitude) {
    return IntStream.range(0, course.length).mapToDouble(t -> course[t] * amplitude[t]).toArray();
  }
}
