package sulcus.fmri;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.geometry.Grid;
import sulcus.geometry.Transform;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * The correlation of active sources' event-related BOLD responses (Babiloni and colleagues). A
 * source's response is its signal without drift, averaged over each condition's events; the
 * conditions' averages are joined end to end.
 */
public final class Coupling {
  /** A response is followed this long after its event has ended. */
  private static final double TAIL_SECONDS = 16;

  private static final double DRIFT_SECONDS = 128;

  /** The factor keeps the responses' components up to this share of their variance. */
  private static final double KEPT_VARIANCE = 0.999;

  /** Each source without data takes a column of its own, so many would undo the low rank. */
  private static final int MOST_UNCOUPLED = 200;

  private Coupling() {}

  /**
   * The prior with its coupling.
   *
   * @param toHead from the session's world to the sources'
   */
  public static Prior add(
      Prior prior,
      Ribbon ribbon,
      Session session,
      Transform toHead,
      List<Timing> timings,
      List<String> conditions,
      Monitor monitor) {
    Grid own = session.mean().grid();
    int[] active = prior.active();
    List<Map<Integer, Double>> weights =
        ribbon.weights(
            active, new Grid(own.nx(), own.ny(), own.nz(), own.toWorld().then(toHead)), monitor);
    return add(prior, run -> signals(session, run, weights), timings, conditions, monitor);
  }

  /** The same from each run's signals, with a row per active source and a column per volume. */
  public static Prior add(
      Prior prior,
      IntFunction<Matrix> signals,
      List<Timing> timings,
      List<String> conditions,
      Monitor monitor) {
    int[] active = prior.active();
    List<Matrix> averaging = averaging(timings, conditions);
    Matrix responses = Matrix.zeros(active.length, averaging.get(0).columns());
    for (int run = 0; run < timings.size(); run++) {
      Design drift =
          Design.of(
              timings.get(run),
              List.of(),
              Response.NONE,
              Math.max(DRIFT_SECONDS, 4 * Timing.usualDuration(timings, conditions)),
              Map.of());
      responses.add(1, signals.apply(run).times(drift.cleaned(averaging.get(run))));
    }
    responses = unitRows(responses.minusPerRow(responses.rowMeans()));
    double[] squares = responses.rowDots(responses);
    int missing = (int) Arrays.stream(squares).filter(square -> square == 0).count();
    if (missing > Math.min(MOST_UNCOUPLED, active.length / 2)) {
      throw new InputException(
          "‘BOLD runs’ has no data at "
              + missing
              + " of the "
              + active.length
              + " active sources. Give the runs that ‘map’ was made from, in the same space.");
    }
    if (missing > 0) {
      monitor.warn(
          "‘BOLD runs’ has no data at "
              + missing
              + " of the "
              + active.length
              + " active sources, which are left uncoupled.");
    }
    Eigen components = responses.transposedTimes(responses).eigen();
    int rank = 0;
    for (double sum = 0; sum < KEPT_VARIANCE * (active.length - missing); rank++) {
      sum += components.values()[rank];
    }
    Matrix scores = unitRows(responses.times(components.leading(rank).vectors()));
    Matrix factor = Matrix.zeros(prior.values().length, rank + missing);
    for (int k = 0, column = rank; k < active.length; k++) {
      if (squares[k] > 0) {
        factor.set(active[k], 0, scores.selectRows(k));
      } else {
        factor.set(active[k], column++, 1);
      }
    }
    return new Prior(prior.sources(), prior.values(), factor);
  }

  private static Matrix unitRows(Matrix rows) {
    return rows.scaleRows(
        Arrays.stream(rows.rowDots(rows))
            .map(square -> square > 0 ? 1 / Math.sqrt(square) : 0)
            .toArray());
  }

  /** A row per source, and a column per volume. */
  private static Matrix signals(Session session, int run, List<Map<Integer, Double>> weights) {
    Matrix signals = Matrix.zeros(weights.size(), session.series(run).columns());
    Parallel.loop(
        weights.size(),
        s -> {
          Matrix sum = Matrix.zeros(1, signals.columns());
          weights
              .get(s)
              .forEach(
                  (voxel, weight) -> {
                    int kept = Arrays.binarySearch(session.voxels(), voxel);
                    if (kept >= 0) {
                      sum.add(weight, session.series(run, kept));
                    }
                  });
          signals.set(s, 0, sum);
        });
    return signals;
  }

  /** For each run, its volumes' weights in the averages: a column per condition and lag. */
  private static List<Matrix> averaging(List<Timing> timings, List<String> conditions) {
    double step = timings.stream().mapToDouble(Timing::tr).min().orElseThrow();
    List<Matrix> runs = timings.stream().map(timing -> Matrix.zeros(timing.volumes(), 0)).toList();
    for (String condition : conditions) {
      int lags =
          1 + (int) ((Timing.usualDuration(timings, List.of(condition)) + TAIL_SECONDS) / step);
      double[] counts = new double[lags];
      List<Matrix> sums =
          timings.stream().map(timing -> sums(timing, condition, step, counts)).toList();
      int[] seen = IntStream.range(0, lags).filter(lag -> counts[lag] > 0).toArray();
      double[] shares = Arrays.stream(seen).mapToDouble(lag -> 1 / counts[lag]).toArray();
      List<Matrix> before = runs;
      runs =
          IntStream.range(0, before.size())
              .mapToObj(
                  r ->
                      Design.beside(
                          before.get(r), sums.get(r).selectColumns(seen).scaleColumns(shares)))
              .toList();
    }
    if (runs.get(0).columns() < 3) {
      throw new InputException(
          "‘BOLD runs’ ends before the events have a response. Check ‘events’ and ‘repetition"
              + " time’.");
    }
    return runs;
  }

  /** Interpolates at each lag after each event, and adds to the lags' counts. */
  private static Matrix sums(Timing timing, String condition, double step, double[] counts) {
    Matrix sums = Matrix.zeros(timing.volumes(), counts.length);
    for (Stimulus stimulus : timing.stimuli()) {
      for (int lag = 0; lag < counts.length && stimulus.condition().equals(condition); lag++) {
        double at = (stimulus.onset() + lag * step - timing.start()) / timing.tr();
        if (at >= 0 && at <= timing.volumes() - 1) {
          int below = Math.min((int) at, timing.volumes() - 2);
          sums.set(below, lag, sums.get(below, lag) + 1 - (at - below));
          sums.set(below + 1, lag, sums.get(below + 1, lag) + at - below);
          counts[lag]++;
        }
      }
    }
    return sums;
  }
}
