package sulcus.spectral.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.TimeAxis;
import sulcus.signal.internal.FastIca;

/**
 * The correlation of one signal's envelope with that of the other's part at right angles to it
 * (Hipp et al., Nat Neurosci 15:884, 2012), over all samples and in both directions.
 *
 * <p>That removes leakage only from Gaussian sources, and rhythms come in bursts. So a surrogate
 * takes each independent component from another trial and mixes them again (Shahbazi et al., Biomag
 * 2010), which keeps the bursts and what leaks of them.
 */
public final class Envelopes implements LinkMeasure {
  /** Each trial is set against the mean of so many surrogates. */
  private static final int DRAWS = 3;

  private static final int MOST_COMPONENTS = 64;
  private static final int MOST_SAMPLES = 20_000;

  /**
   * For each pair: the sum of the cross terms, and for each direction that of the envelope and of
   * its square.
   */
  private static final int PER_PAIR = 5;

  private final Pairs pairs;
  private final BandLimit limit;
  private final Band band;
  private final SplittableRandom random;
  private final int half;
  private Matrix courses;
  private @Nullable Matrix unmixing;

  /** {@code band} is all if the trials hold no other. */
  public Envelopes(Pairs pairs, Matrix courses, TimeAxis times, Band band, long seed) {
    this.pairs = pairs;
    this.courses = courses;
    this.band = band;
    limit = new BandLimit(times);
    random = new SplittableRandom(seed);
    half = PER_PAIR * pairs.size() + 2 * pairs.signals() + 1;
  }

  /** Finds the independent components, without which there are no surrogates. */
  public void separate(Batches data, Monitor monitor) {
    int length = data.trials().times().count();
    int stride =
        (int) Math.max(1, Math.ceil((double) data.trials().size() * length / MOST_SAMPLES));
    List<Matrix> taken = new ArrayList<>();
    data.forEach(
        "Finding independent components",
        Integer.MAX_VALUE,
        monitor,
        batch -> {
          long start = random.nextLong();
          taken.addAll(
              Parallel.map(
                  "",
                  batch.size(),
                  monitor.quiet(),
                  i ->
                      limit
                          .analytic(batch.get(i), band)
                          .get(0)
                          .selectColumns(
                              new SplittableRandom(start + i)
                                  .ints(0, length)
                                  .distinct()
                                  .limit(Math.max(1, length / stride))
                                  .toArray())));
        });
    Matrix samples = Batches.sideBySide(taken);
    Matrix moment = samples.gram().times(1.0 / samples.columns());
    double[] sizes = Arrays.stream(moment.diagonal()).map(Math::sqrt).toArray();
    double[] inverse = Arrays.stream(sizes).map(size -> size > 0 ? 1 / size : 0).toArray();
    Eigen all = moment.scaleRows(inverse).scaleColumns(inverse).eigen();
    Eigen kept = all.leading(Math.max(1, all.countAbove(1e-11 * all.values()[0])));
    Matrix whitener =
        kept.scaledVectors(v -> v > 0 ? 1 / Math.sqrt(v) : 0).scaleRows(inverse).transpose();
    Matrix rotation = Matrix.identity(whitener.rows());
    rotation.set(
        0,
        0,
        FastIca.rotation(
            whitener
                .selectRows(
                    IntStream.range(0, Math.min(MOST_COMPONENTS, whitener.rows())).toArray())
                .times(samples),
            random.nextLong(),
            monitor));
    unmixing = rotation.times(whitener);
    courses =
        courses.times(kept.scaledVectors(Math::sqrt).scaleRows(sizes)).timesTransposed(rotation);
  }

  /** The trials' own, and then their surrogates'. */
  @Override
  public int sums() {
    return 2 * half;
  }

  @Override
  public ObjIntConsumer<double[]> adder(List<Matrix> trials) {
    Matrix apart = unmixing;
    List<List<Matrix>> parts =
        Parallel.map(
            "",
            trials.size(),
            Monitor.SILENT,
            i -> limit.analytic(apart == null ? trials.get(i) : apart.times(trials.get(i)), band));
    int[][] shifts =
        Stream.generate(() -> random.ints(courses.columns(), 0, trials.size()).toArray())
            .limit(apart == null ? 0 : DRAWS)
            .toArray(int[][]::new);
    return (sums, i) -> {
      add(parts.get(i), sums, 0, 1);
      for (int[] shift : shifts) {
        add(
            IntStream.range(0, 2)
                .mapToObj(
                    part ->
                        Matrix.of(
                            shift.length,
                            trials.get(i).columns(),
                            (c, t) -> parts.get((i + shift[c]) % parts.size()).get(part).get(c, t)))
                .toList(),
            sums,
            half,
            1.0 / DRAWS);
      }
    };
  }

  private void add(List<Matrix> analytic, double[] sums, int first, double weight) {
    int length = analytic.get(0).columns();
    double[] real = courses.times(analytic.get(0)).data();
    double[] imaginary = courses.times(analytic.get(1)).data();
    double[] inverse = new double[real.length];
    int own = first + PER_PAIR * pairs.size();
    for (int at = 0; at < real.length; at++) {
      double square = real[at] * real[at] + imaginary[at] * imaginary[at];
      inverse[at] = square > 0 ? 1 / Math.sqrt(square) : 0;
      sums[own + 2 * (at / length)] += weight * square * inverse[at];
      sums[own + 2 * (at / length) + 1] += weight * square;
    }
    sums[first + half - 1] += weight * length;
    for (int k = 0; k < pairs.size(); k++) {
      double[] found = new double[PER_PAIR];
      pair(
          real,
          imaginary,
          inverse,
          pairs.from()[k] * length,
          pairs.to()[k] * length,
          length,
          found);
      for (int n = 0; n < PER_PAIR; n++) {
        sums[first + PER_PAIR * k + n] += weight * found[n];
      }
    }
  }

  private static void pair(
      double[] real,
      double[] imaginary,
      double[] inverse,
      int a,
      int b,
      int length,
      double[] found) {
    double crosses = 0;
    double acrossA = 0;
    double squaresA = 0;
    double acrossB = 0;
    double squaresB = 0;
    for (int t = 0; t < length; t++) {
      double cross = Math.abs(imaginary[a + t] * real[b + t] - real[a + t] * imaginary[b + t]);
      double toA = cross * inverse[a + t];
      double toB = cross * inverse[b + t];
      crosses += cross;
      acrossA += toA;
      squaresA += toA * toA;
      acrossB += toB;
      squaresB += toB * toB;
    }
    found[0] = crosses;
    found[1] = acrossA;
    found[2] = squaresA;
    found[3] = acrossB;
    found[4] = squaresB;
  }

  @Override
  public double[] values(double[] sums) {
    double[] values = new double[pairs.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] =
          (correlation(sums, k, 0, pairs.from()[k]) + correlation(sums, k, 1, pairs.to()[k])) / 2;
    }
    return values;
  }

  /**
   * Of a signal's envelope with that of what the other has across it; their product is the cross
   * term.
   */
  private double correlation(double[] sums, int pair, int side, int signal) {
    double count = sums[half - 1];
    int own = PER_PAIR * pairs.size() + 2 * signal;
    int across = PER_PAIR * pair + 1 + 2 * side;
    double spread =
        (sums[own + 1] - sums[own] * sums[own] / count)
            * (sums[across + 1] - sums[across] * sums[across] / count);
    // Of a signal's own copy, only rounding lies across it.
    int other = PER_PAIR * pairs.size() + 2 * (pairs.from()[pair] + pairs.to()[pair] - signal);
    return spread > 0 && sums[across + 1] > 1e-20 * sums[other + 1]
        ? (sums[PER_PAIR * pair] - sums[own] * sums[across] / count) / Math.sqrt(spread)
        : 0;
  }

  @Override
  public double[] surrogate(double[] sums) {
    double[] swapped = new double[sums.length];
    System.arraycopy(sums, half, swapped, 0, half);
    System.arraycopy(sums, 0, swapped, half, half);
    return swapped;
  }
}
