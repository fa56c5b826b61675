package sulcus.group;

import java.util.Iterator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import sulcus.linalg.Matrix;

/**
 * The ways in which people's maps could as well have been labelled if there were no effect. Each is
 * a weight per person, and the first is the true one. All of them are taken where there are few
 * enough, which makes a test exact.
 *
 * @param weights ways × people: signs for one sample, and 1 or 0 for being in the first of two
 * @param first the size of the first of two samples; 0 for one sample
 */
public record Relabellings(Matrix weights, int first, boolean exhaustive) {
  /**
   * Changes of sign. A way and its opposite give the same two-sided test, so the first sign stays.
   */
  public static Relabellings ofOneSample(int people, int most, long seed) {
    if (people < 31 && (1 << (people - 1)) <= most) {
      return new Relabellings(
          Matrix.of(1 << (people - 1), people, (way, p) -> (((2L * way) >> p) & 1) == 0 ? 1 : -1),
          0,
          true);
    }
    SplittableRandom random = new SplittableRandom(seed);
    return new Relabellings(
        Matrix.of(most, people, (way, p) -> way == 0 || random.nextBoolean() ? 1 : -1), 0, false);
  }

  /** Exchanges between two samples, whose people come one after the other. */
  public static Relabellings ofTwoSamples(int first, int second, int most, long seed) {
    int people = first + second;
    double all = CombinatoricsUtils.binomialCoefficientDouble(people, first);
    boolean exhaustive = all <= most;
    Matrix weights = Matrix.zeros(exhaustive ? (int) all : most, people);
    Iterator<int[]> choices = CombinatoricsUtils.combinationsIterator(people, first);
    SplittableRandom random = new SplittableRandom(seed);
    int[] order = IntStream.range(0, people).toArray();
    for (int way = 0; way < weights.rows(); way++) {
      int[] chosen = exhaustive ? choices.next() : order;
      for (int k = 0; k < first; k++) {
        if (!exhaustive && way > 0) {
          int other = random.nextInt(k, people);
          int held = order[k];
          order[k] = order[other];
          order[other] = held;
        }
        weights.set(way, chosen[k], 1);
      }
    }
    return new Relabellings(weights, first, exhaustive);
  }

  public int count() {
    return weights.rows();
  }

  public int degreesOfFreedom() {
    return weights.columns() - (first == 0 ? 1 : 2);
  }

  /** The least p that a two-sided test can give. */
  public double leastP() {
    return (exhaustive && 2 * first == weights.columns() ? 2.0 : 1.0) / count();
  }
}
