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
    double[] scores = new double[subsets];
    for (int stop = 0; stop < 1 << (free.length - half); stop++) {
      if (stop > 0) {
        flip(free[half + Integer.numberOfTrailingZeros(stop)]);
      }
      crossed[0] = square;
      for (int k = 0; k < half; k++) {
        double cross = 2 * crosses[free[k]];
        for (int code = 0; code < 1 << k; code++) {
          crossed[(1 << k) + code] = crossed[code] + cross;
        }
      }
      Arrays.fill(scores, 0);
      for (int j = 0; j < sums.length; j++) {
        addSquares(scores, sums[j], ownLoads[j]);
      }
      divide(scores, 0, 1, crossed, squares);
      for (int code = next(scores, 1, bestScore);
          code < subsets;
          code = next(scores, code + 1, bestScore)) {
        bestScore = scores[code];
        best = chosen.clone();
        for (int k = 0; k < half; k++) {
          best[free[k]] = ((code >> k) & 1) == 1;
        }
      }
    }
  }

  /** The scores are formed in loops that are short enough for the JIT to vectorise. */
  private static void addSquares(double[] explained, double sum, double[] added) {
    for (int k = 0; k < explained.length; k++) {
      explained[k] += (sum + added[k]) * (sum + added[k]);
    }
  }

  private static void divide(
      double[] explained, double square, double factor, double[] crossed, double[] squares) {
    for (int k = 0; k < explained.length; k++) {
      explained[k] /= square + factor * crossed[k] + squares[k];
    }
  }

  /** The next score above a level, or the end. */
  private static int next(double[] scores, int from, double level) {
    for (int k = from; k < scores.length; k++) {
      if (scores[k] > level) {
        return k;
      }
    }
    return scores.length;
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
      Flips flips = new Flips();
      for (int i = 0; i < size; i++) {
        double[] scores = flips.scoresWith(i);
        for (int j = next(scores, i, top); j < size; j = next(scores, j + 1, top)) {
          if (Math.max(freeAt[i], freeAt[j]) <= step || scores[j] > bestScore * (1 + 1e-13)) {
            top = scores[j];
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

  /** What the flip of each field would add to the present subset. */
  private final class Flips {
    private final double[] signs = new double[size];
    private final double[][] added = new double[sums.length][size];
    private final double[] squares = new double[size];
    private final double[] overlaps = new double[size];
    private final double[] scores = new double[size];

    Flips() {
      for (int i = 0; i < size; i++) {
        signs[i] = chosen[i] ? -1 : 1;
        squares[i] = 2 * signs[i] * crosses[i] + gram[i][i];
        for (int j = 0; j < sums.length; j++) {
          added[j][i] = signs[i] * loads[i][j];
        }
      }
    }

    /** The score after flipping one field with each other, and at its own place, alone. */
    double[] scoresWith(int i) {
      double[] row = gram[i];
      for (int k = 0; k < overlaps.length; k++) {
        overlaps[k] = signs[k] * row[k];
      }
      Arrays.fill(scores, 0);
      for (int j = 0; j < sums.length; j++) {
        addSquares(scores, sums[j] + added[j][i], added[j]);
      }
      divide(scores, square + squares[i], 2 * signs[i], overlaps, squares);
      for (int k = 0; count == 2 && chosen[i] && k < size; k++) {
        scores[k] = chosen[k] ? Double.NEGATIVE_INFINITY : scores[k];
      }
      scores[i] = scoreAfter(i);
      return scores;
    }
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
