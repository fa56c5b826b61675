package sulcus.decode.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Statistics;
import sulcus.decode.Bins;
import sulcus.decode.Decoder;
import sulcus.decode.MovementTrial;
import sulcus.decode.Readout;
import sulcus.decode.Trajectory;
import sulcus.inverse.KeptFilter;
import sulcus.linalg.Matrix;

/**
 * Lets a decoder's gain change with the time in a trial, since a movement that starts at rest is
 * small at first while the noise is not. The gain is fitted to what decoders give on trials that
 * they have not seen.
 */
public final class TimedGain {
  private static final int KNOTS = 5;
  private static final int STEPS = 24;

  private final double start;
  private final double end;
  private final double[] changes;

  private TimedGain(List<MovementTrial> trials, double[] own) {
    start = trials.stream().mapToDouble(trial -> trial.times().start()).min().orElseThrow();
    end =
        Statistics.median(
            trials.stream().mapToDouble(trial -> trial.times().span().to()).toArray());
    changes =
        DoubleStream.concat(
                Arrays.stream(own),
                IntStream.range(1, STEPS).mapToDouble(k -> start + k * (end - start) / STEPS))
            .sorted()
            .distinct()
            .toArray();
  }

  /** {@code train} makes a decoder like {@code whole} from some of the trials. */
  public static Decoder of(
      Decoder whole,
      List<MovementTrial> trials,
      Function<List<MovementTrial>, Decoder> train,
      Monitor monitor) {
    if (trials.size() < 2 * Folds.COUNT) {
      throw new InputException(
          "‘gain’ timed needs "
              + 2 * Folds.COUNT
              + " trials, but ‘data’ has "
              + trials.size()
              + ". Give more, or keep the gain fixed.");
    }
    TimedGain gain = new TimedGain(trials, whole.terms().bins().changes());
    int targets = whole.targets().size();
    // For each target, the sums of products of each knot's output, a constant, and the measured
    // path.
    List<Matrix> sums =
        Stream.generate(() -> Matrix.zeros(KNOTS + 2, KNOTS + 2)).limit(targets).toList();
    Folds.forEach(
        trials,
        train,
        monitor,
        (other, unseen) -> {
          List<Decoder> parts =
              IntStream.range(0, KNOTS)
                  .mapToObj(
                      knot ->
                          gain.applied(
                              other, Matrix.of(targets, KNOTS + 1, (k, j) -> j == knot ? 1 : 0)))
                  .toList();
          for (MovementTrial trial : unseen) {
            List<Trajectory> paths =
                parts.stream()
                    .map(part -> part.decode(trial, Integer.MAX_VALUE, monitor.quiet()))
                    .toList();
            IntStream.range(0, targets).forEach(k -> sums.get(k).add(1, products(paths, k)));
          }
        });
    int[] terms = IntStream.rangeClosed(0, KNOTS).toArray();
    Matrix values = Matrix.zeros(targets, KNOTS + 1);
    for (int k = 0; k < targets; k++) {
      double[] scales =
          Arrays.stream(sums.get(k).select(terms).diagonal())
              .map(v -> v > 0 ? 1 / Math.sqrt(v) : 0)
              .toArray();
      Matrix inverse =
          sums.get(k)
              .select(terms)
              .scaleRows(scales)
              .scaleColumns(scales)
              .eigen()
              .map(v -> v > 1e-10 ? 1 / v : 0)
              .scaleRows(scales)
              .scaleColumns(scales);
      values.set(k, 0, sums.get(k).selectRows(KNOTS + 1).selectColumns(terms).times(inverse));
    }
    return gain.applied(whole, values);
  }

  private static Matrix products(List<Trajectory> paths, int target) {
    Trajectory first = paths.get(0);
    int[] known =
        IntStream.range(0, first.times().length)
            .filter(
                t ->
                    Double.isFinite(
                        first.decoded().get(target, t) + first.measured().get(target, t)))
            .toArray();
    return known.length == 0
        ? Matrix.zeros(KNOTS + 2, KNOTS + 2)
        : Matrix.of(
                KNOTS + 2,
                known.length,
                (row, t) ->
                    row < KNOTS
                        ? paths.get(row).decoded().get(target, known[t])
                        : row == KNOTS ? 1 : first.measured().get(target, known[t]))
            .gram();
  }

  /** {@code values} has, for each target, the gain at each knot and then the offset. */
  private Decoder applied(Decoder decoder, Matrix values) {
    Bins own = decoder.terms().bins();
    List<Matrix> kernels = new ArrayList<>();
    for (int piece = 0; piece <= changes.length; piece++) {
      double time =
          ((piece == 0 ? Math.min(start, changes[0]) - 1e-6 : changes[piece - 1])
                  + (piece == changes.length
                      ? Math.max(end, changes[piece - 1]) + 1e-6
                      : changes[piece]))
              / 2;
      double place = Math.max(0, Math.min(1, (time - start) / (end - start))) * (KNOTS - 1);
      double[] gains =
          values.times(
              IntStream.rangeClosed(0, KNOTS)
                  .mapToDouble(knot -> knot == KNOTS ? 0 : Math.max(0, 1 - Math.abs(place - knot)))
                  .toArray());
      Matrix kernel = decoder.terms().kernels().get(KeptFilter.pieceAt(own.changes(), time));
      kernels.add(
          kernel.scaleRows(
              IntStream.range(0, kernel.rows())
                  .mapToDouble(row -> gains[row / decoder.lags()])
                  .toArray()));
    }
    return new Decoder(
        decoder.channels(),
        decoder.targets(),
        new Readout(new Bins(own.rateHz(), own.samples(), changes), kernels),
        values.column(KNOTS));
  }
}
