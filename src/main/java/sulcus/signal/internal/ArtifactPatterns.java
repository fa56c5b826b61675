package sulcus.signal.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.linalg.Svd;
import sulcus.signal.Epochs;
import sulcus.signal.Trial;

/**
 * The patterns of the blinks, saccades and heartbeats in some trials.
 *
 * @param patterns channels × labels, each with a greatest entry of 1
 * @param counts how often each kind that was learnt came
 */
public record ArtifactPatterns(List<String> labels, Matrix patterns, Map<Kind, Integer> counts) {
  /**
   * What is looked for: its reach to either side in seconds, the least size of its mark in volts,
   * and its most patterns.
   */
  public enum Kind {
    BLINK(0.12, 40e-6, 3),
    SACCADE(0.06, 30e-6, 1),
    HEARTBEAT(0.05, 0, 3);

    private final double reach;
    private final double least;
    private final int most;

    Kind(double reach, double least, int most) {
      this.reach = reach;
      this.least = least;
      this.most = most;
    }
  }

  private static final int FEWEST = 3;
  private static final int MOST_VALUES = 8_000_000;

  /** A pattern is kept if it holds this many times what chance would put there. */
  private static final double ABOVE_CHANCE = 2;

  /** Nor is one kept that has under this share of the first one's size. */
  private static final double FAINT = 0.04;

  private record Mark(int trial, int sample) {}

  /**
   * Finds the artefacts of some kinds, and their patterns.
   *
   * @param rows the channels in use
   * @param whitener rank × those channels, in whose terms the patterns must fit
   */
  public static ArtifactPatterns learn(
      Epochs epochs, int[] rows, Matrix whitener, Set<Kind> kinds) {
    int stride =
        1
            + (int)
                ((long) epochs.size()
                    * epochs.times().count()
                    * epochs.sensors().size()
                    / MOST_VALUES);
    List<Trial> sample =
        IntStream.iterate(0, i -> i < epochs.size(), i -> i + stride)
            .mapToObj(epochs.trials()::get)
            .map(
                trial -> {
                  Matrix data = trial.data();
                  return new Trial(trial.condition(), trial.sample(), () -> data);
                })
            .filter(trial -> trial.data().selectRows(rows).isFinite())
            .toList();
    List<Matrix> whole = sample.stream().map(Trial::data).toList();
    List<Matrix> unlocked = withoutAverages(sample);
    List<String> labels = new ArrayList<>();
    List<double[]> found = new ArrayList<>();
    Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
    Matrix unseen = whitener;
    List<Mark> blinks = List.of();
    for (Kind kind : new TreeSet<>(kinds)) {
      int reach = (int) Math.ceil(kind.reach * epochs.times().rateHz());
      List<Mark> earlier = blinks;
      Function<List<Matrix>, List<Mark>> search =
          some ->
              ArtifactWitness.weights(kind, epochs.sensors()).stream()
                  .map(weights -> marks(kind, some, weights, reach))
                  .max(Comparator.comparingInt(List::size))
                  .orElse(List.of());
      // A response to the event must not be learnt, unless the events are the blinks or the beats.
      List<Matrix> trials =
          kind != Kind.SACCADE && areLocked(search.apply(whole), whole.size(), reach)
              ? whole
              : unlocked;
      List<Mark> marks =
          search.apply(trials).stream()
              .filter(
                  mark ->
                      earlier.stream()
                          .noneMatch(
                              blink ->
                                  blink.trial == mark.trial
                                      && Math.abs(blink.sample - mark.sample)
                                          < 0.3 * epochs.times().rateHz()))
              .toList();
      blinks = kind == Kind.BLINK ? marks : blinks;
      if (marks.size() < FEWEST) {
        continue;
      }
      List<Matrix> shapes =
          marks.stream()
              .map(mark -> shape(kind, trials.get(mark.trial).selectRows(rows), mark.sample, reach))
              .toList();
      for (Matrix pattern : strongest(shapes, unseen, Math.min(kind.most, whitener.rows() / 6))) {
        Matrix direction = unseen.times(pattern);
        unseen =
            unseen.minus(
                direction
                    .times(direction.transposedTimes(unseen))
                    .times(Math.pow(direction.norm(), -2)));
        found.add(
            pattern
                .times(
                    1
                        / Arrays.stream(pattern.data())
                            .reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a))
                .data());
        labels.add(
            Text.id(kind)
                + "_"
                + (1 + labels.stream().filter(label -> label.startsWith(Text.id(kind))).count()));
        counts.put(kind, marks.size());
      }
    }
    return new ArtifactPatterns(
        labels, Matrix.of(rows.length, found.size(), (c, k) -> found.get(k)[c]), counts);
  }

  /**
   * Each trial less its condition's average, where that is of enough trials to hold few artefacts.
   */
  private static List<Matrix> withoutAverages(List<Trial> trials) {
    Map<String, Matrix> averages = new HashMap<>();
    trials.stream()
        .collect(Collectors.groupingBy(Trial::condition))
        .forEach(
            (condition, own) ->
                averages.put(
                    condition,
                    own.stream()
                        .map(Trial::data)
                        .reduce(Matrix::plus)
                        .orElseThrow()
                        .times(own.size() < 3 * FEWEST ? 0 : 1.0 / own.size())));
    return trials.stream()
        .map(trial -> trial.data().minus(Objects.requireNonNull(averages.get(trial.condition()))))
        .toList();
  }

  /** Whether half the trials have a mark at about one time. */
  private static boolean areLocked(List<Mark> marks, int trials, int reach) {
    return marks.stream()
        .anyMatch(
            one ->
                2
                        * marks.stream()
                            .filter(other -> Math.abs(other.sample - one.sample) <= reach / 2)
                            .count()
                    >= trials);
  }

  /** The mean of the samples from one up to another, as far as there are any. */
  private static double mean(double[] sums, int from, int to) {
    int first = Math.max(0, Math.min(sums.length - 2, from));
    int end = Math.min(sums.length - 1, Math.max(first + 1, to));
    return (sums[end] - sums[first]) / (end - first);
  }

  /** A saccade is a step, and the others are peaks over what lies to both sides. */
  private static List<Mark> marks(Kind kind, List<Matrix> trials, double[] weights, int reach) {
    int[] used = IntStream.range(0, weights.length).filter(c -> weights[c] != 0).toArray();
    List<double[]> traces = new ArrayList<>();
    for (Matrix trial : trials) {
      double[] sums = new double[trial.columns() + 1];
      for (int t = 0; t < trial.columns(); t++) {
        int at = t;
        double value = Arrays.stream(used).mapToDouble(c -> weights[c] * trial.get(c, at)).sum();
        sums[t + 1] = sums[t] + (Double.isFinite(value) ? value : 0);
      }
      traces.add(
          IntStream.range(0, trial.columns())
              .mapToDouble(
                  t ->
                      kind == Kind.SACCADE
                          ? Math.abs(mean(sums, t, t + 2 * reach) - mean(sums, t - 2 * reach, t))
                          : mean(sums, t - reach / 4, t + reach / 4 + 1)
                              - (mean(sums, t - 2 * reach, t - reach)
                                      + mean(sums, t + reach, t + 2 * reach))
                                  / 2)
              .toArray());
    }
    double[] all = traces.stream().flatMapToDouble(Arrays::stream).toArray();
    if (all.length == 0) {
      return List.of();
    }
    double sign = Arrays.stream(all).map(v -> v * v * v).sum() < 0 ? -1 : 1;
    double[] sizes = Arrays.stream(all).map(Math::abs).toArray();
    // Trials may be cut around the artefact, so only their quietest part shows the noise.
    double limit =
        Math.max(
            Math.max(kind.least, 12 * Statistics.quantile(sizes, 0.2)),
            kind == Kind.HEARTBEAT ? Statistics.quantile(sizes, 0.995) / 2 : 0);
    List<Mark> marks = new ArrayList<>();
    for (int i = 0; i < traces.size(); i++) {
      double[] trace = Arrays.stream(traces.get(i)).map(v -> sign * v).toArray();
      for (int t = reach; t + reach < trace.length; t++) {
        double here = trace[t];
        if (here > limit
            && here > trace[t - 1]
            && Arrays.stream(
                    trace, Math.max(0, t - 2 * reach), Math.min(trace.length, t + 2 * reach + 1))
                .allMatch(v -> v <= here)) {
          marks.add(new Mark(i, t));
        }
      }
    }
    return marks;
  }

  /**
   * One occurrence against what lies beside it. A saccade to the left is turned into one to the
   * right later.
   */
  private static Matrix shape(Kind kind, Matrix trial, int sample, int reach) {
    double[] before =
        trial.columnRange(Math.max(0, sample - 2 * reach), sample - reach + 1).rowMeans();
    Matrix around = trial.columnRange(sample - reach, sample + reach + 1).minusPerRow(before);
    return kind == Kind.SACCADE
        ? Matrix.wrap(trial.rows(), 1, around.columnRange(reach + 1, 2 * reach + 1).rowMeans())
        : around;
  }

  /**
   * The directions of the occurrences' mean that stand out from their scatter. What only goes with
   * them by chance does not.
   */
  private static List<Matrix> strongest(List<Matrix> shapes, Matrix whitener, int most) {
    List<Matrix> white = shapes.stream().map(whitener::times).toList();
    Matrix mean = Matrix.zeros(shapes.get(0).rows(), shapes.get(0).columns());
    Matrix scatter = Matrix.zeros(whitener.rows(), whitener.rows());
    white.forEach(shape -> scatter.add(1, shape.gram()));
    Matrix axis = scatter.eigen().leading(1).vectors();
    double[] signs =
        white.stream()
            .mapToDouble(
                shape ->
                    shape.columns() > 1 ? 1 : Math.signum(axis.transposedTimes(shape).get(0, 0)))
            .toArray();
    IntStream.range(0, signs.length).forEach(i -> mean.add(signs[i] / signs.length, shapes.get(i)));
    Svd parts = whitener.times(mean).svd();
    List<Matrix> patterns = new ArrayList<>();
    for (int k = 0; k < Math.min(most, parts.values().length); k++) {
      Matrix course = parts.v().selectColumns(k);
      Matrix own = whitener.times(mean).times(course);
      Matrix direction = parts.u().selectColumns(k);
      double chance =
          IntStream.range(0, signs.length)
                  .mapToDouble(
                      i -> {
                        Matrix off = white.get(i).times(course).times(signs[i]).minus(own);
                        return Math.pow(off.norm(), 2)
                            - Math.pow(direction.transposedTimes(off).get(0, 0), 2);
                      })
                  .sum()
              / signs.length
              / (signs.length - 1);
      if (Math.pow(parts.values()[k], 2) > ABOVE_CHANCE * chance
          && parts.values()[k] > FAINT * parts.values()[0]) {
        patterns.add(mean.times(course));
      }
    }
    return patterns;
  }
}
