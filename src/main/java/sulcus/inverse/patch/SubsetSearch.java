package sulcus.inverse.patch;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;

/**
 * The non-empty subset of some fields that, added to a base field, explains the most of some maps.
 */
final class SubsetSearch {
  /** Up to this many fields, every subset is tried. */
  static final int EXHAUSTIVE = 22;

  private static final int TABU_STEPS = 300;
  private static final int POLISHED = 16;
  private static final int POLISHING_ROUNDS = 20;

  private final int size;
  private final double[][] gram;
  private final double[][] loads;
  private final double[] crosses;
  private final double[] sums;
  private final boolean[] chosen;
  private double square;
  private int count;
  private boolean[] best;
  private double bestScore = Double.NEGATIVE_INFINITY;

  /**
   * {@code base} is rank × 1, {@code fields} rank × candidates, and {@code maps} has a row per map.
   */
  SubsetSearch(Matrix base, Matrix fields, Matrix maps) {
    size = fields.columns();
    gram =
        IntStream.range(0, size)
            .mapToObj(fields.transposedTimes(fields)::row)
            .toArray(double[][]::new);
    loads = IntStream.range(0, size).mapToObj(maps.times(fields)::column).toArray(double[][]::new);
    crosses = fields.transposedTimes(base).data();
    sums = maps.times(base).data();
    square = Math.pow(base.norm(), 2);
    chosen = new boolean[size];
    best = new boolean[size];
    best[0] = true;
  }

  /** The numbers of the chosen fields. */
  int[] best() {
    return size <= EXHAUSTIVE ? exhaustive() : tabu();
  }

  int[] exhaustive() {
    tryAll(IntStream.range(0, size).toArray());
    return found();
  }

  /**
   * Tries every choice among some fields, by halves: a Gray code walks through the subsets of one
   * half, and at each stop all those of the other are scored from tables.
   */
  private void tryAll(int[] free) {
    Arrays.stream(free).filter(i -> chosen[i]).forEach(this::flip);
    int half = free.length / 2;
    int subsets = 1 << half;
    double[] squares = new double[subsets];
    double[][] ownLoads = new double[sums.length][subsets];
    for (int code = 1; code < subsets; code++) {
      int i = free[Integer.numberOfTrailingZeros(code)];
      int rest = code & (code - 1);
      squares[code] = squares[rest] + gram[i][i];
      for (int left = rest; left > 0; left &= left - 1) {
        squares[code] += 2 * gram[i][free[Integer.numberOfTrailingZeros(left)]];
      }
      for (int j = 0; j < sums.length; j++) {
        ownLoads[j][code] = ownLoads[j][rest] + loads[i][j];
      }
    }
    double[] crossed = new double[subsets];
    for (int stop = 0; stop < 1 << (free.length - half); stop++) {
      if (stop > 0) {
        flip(free[half + Integer.numberOfTrailingZeros(stop)]);
      }
      for (int code = 1; code < subsets; code++) {
        crossed[code] =
            crossed[code & (code - 1)] + 2 * crosses[free[Integer.numberOfTrailingZeros(code)]];
        double explained = 0;
        for (int j = 0; j < sums.length; j++) {
          double sum = sums[j] + ownLoads[j][code];
          explained += sum * sum;
        }
        double score = explained / (square + crossed[code] + squares[code]);
        if (score > bestScore) {
          bestScore = score;
          best = chosen.clone();
          for (int k = 0; k < half; k++) {
            best[free[k]] = ((code >> k) & 1) == 1;
          }
        }
      }
    }
  }

  /**
   * Takes the best flip of one field or two even if it loses, and forbids undoing it for a few
   * steps. Neighbours have nearly the same field, so one flip is a large step, and an exchange a
   * small one.
   */
  int[] tabu() {
    SplittableRandom random = new SplittableRandom(size);
    int[] freeAt = new int[size];
    for (int step = 0; step < TABU_STEPS; step++) {
      int[] picks = {};
      double top = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < size; i++) {
        for (int j = i; j < size; j++) {
          double score = i == j ? scoreAfter(i) : scoreAfter(i, j);
          if (score > top
              && (Math.max(freeAt[i], freeAt[j]) <= step || score > bestScore * (1 + 1e-13))) {
            top = score;
            picks = i == j ? new int[] {i} : new int[] {i, j};
          }
        }
      }
      for (int pick : picks) {
        flip(pick);
        freeAt[pick] = step + 2 + random.nextInt(2 + size / 4);
      }
    }
    polish(random);
    return found();
  }

  /**
   * From the best subset so far, tries every choice among a few fields, which are drawn anew each
   * round.
   */
  private void polish(SplittableRandom random) {
    int few = Math.min(size, POLISHED);
    for (int round = 0; round < POLISHING_ROUNDS; round++) {
      boolean[] start = best;
      IntStream.range(0, size).filter(i -> chosen[i] != start[i]).forEach(this::flip);
      tryAll(random.ints(0, size).distinct().limit(few).toArray());
    }
  }

  private int[] found() {
    return IntStream.range(0, size).filter(i -> best[i]).toArray();
  }

  private double scoreAfter(int i) {
    if (chosen[i] && count == 1) {
      return Double.NEGATIVE_INFINITY;
    }
    double sign = chosen[i] ? -1 : 1;
    double explained = 0;
    for (int j = 0; j < sums.length; j++) {
      double sum = sums[j] + sign * loads[i][j];
      explained += sum * sum;
    }
    return explained / (square + 2 * sign * crosses[i] + gram[i][i]);
  }

  private double scoreAfter(int i, int k) {
    int first = chosen[i] ? -1 : 1;
    int second = chosen[k] ? -1 : 1;
    if (count + first + second == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double explained = 0;
    for (int j = 0; j < sums.length; j++) {
      double sum = sums[j] + first * loads[i][j] + second * loads[k][j];
      explained += sum * sum;
    }
    double crossed = first * crosses[i] + second * crosses[k] + first * second * gram[i][k];
    return explained / (square + 2 * crossed + gram[i][i] + gram[k][k]);
  }

  private void flip(int i) {
    double score = scoreAfter(i);
    int sign = chosen[i] ? -1 : 1;
    square += 2 * sign * crosses[i] + gram[i][i];
    for (int j = 0; j < sums.length; j++) {
      sums[j] += sign * loads[i][j];
    }
    for (int other = 0; other < size; other++) {
      crosses[other] += sign * gram[i][other];
    }
    chosen[i] = !chosen[i];
    count += sign;
    if (score > bestScore) {
      bestScore = score;
      best = chosen.clone();
    }
  }
}
