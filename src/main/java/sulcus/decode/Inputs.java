package sulcus.decode;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.inverse.KeptFilter;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;

/** What a decoder may be trained on: the channels themselves, or the currents of some sources. */
public final class Inputs {
  private final double[] changes;
  private final int count;
  private final int components;
  private final BiFunction<Integer, int[], Matrix> kernels;
  private final int[] allowed;
  private final int strongest;

  private Inputs(
      double[] changes,
      int count,
      int components,
      BiFunction<Integer, int[], Matrix> kernels,
      int[] allowed,
      int strongest) {
    this.changes = changes;
    this.count = count;
    this.components = components;
    this.kernels = kernels;
    this.allowed = allowed;
    this.strongest = strongest;
  }

  /** Every row of a kernel, which is inputs × channels. */
  public static Inputs through(Matrix kernel) {
    return new Inputs(
        new double[0],
        kernel.rows(),
        1,
        (piece, rows) -> kernel.selectRows(rows),
        IntStream.range(0, kernel.rows()).toArray(),
        kernel.rows());
  }

  /** The channels; each type is scaled to an RMS deviation of 1 within these trials. */
  public static Inputs sensors(List<Channel> channels, List<MovementTrial> trials) {
    double[] squares = new double[channels.size()];
    long[] counts = new long[squares.length];
    for (MovementTrial trial : trials) {
      Matrix samples = trial.signals().readAll();
      for (int c = 0; c < squares.length; c++) {
        double[] known = Arrays.stream(samples.row(c)).filter(Double::isFinite).toArray();
        squares[c] += known.length == 0 ? 0 : known.length * StatUtils.populationVariance(known);
        counts[c] += known.length;
      }
    }
    return through(
        Matrix.diagonalOf(
            channels.stream()
                .mapToDouble(
                    channel ->
                        IntStream.range(0, squares.length)
                            .filter(c -> channels.get(c).type() == channel.type())
                            .mapToDouble(c -> squares[c] / Math.max(1, counts[c]))
                            .average()
                            .orElseThrow())
                .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 1)
                .toArray()));
  }

  /**
   * The currents of the {@code strongest} among the {@code allowed} sources, by their variance in
   * the training trials.
   */
  public static Inputs currents(KeptFilter filter, int[] allowed, int strongest) {
    return new Inputs(
        filter.changes(),
        filter.sources().size(),
        filter.components(),
        filter::kernel,
        allowed,
        strongest);
  }

  /**
   * The same inputs, from channels that have first gone through a square matrix, such as a
   * projection.
   */
  public Inputs after(Matrix map) {
    return new Inputs(
        changes,
        count,
        components,
        (piece, sources) -> kernels.apply(piece, sources).times(map),
        allowed,
        strongest);
  }

  double[] changes() {
    return changes;
  }

  /** How many inputs there are; a free source gives three. */
  int size() {
    return count * components;
  }

  int[] rowsOf(int[] sources) {
    return Arrays.stream(sources)
        .flatMap(s -> IntStream.range(s * components, (s + 1) * components))
        .toArray();
  }

  Readout readout(Bins bins, int[] sources, Monitor monitor) {
    return new Readout(
        bins,
        Parallel.map(
            "Forming the filter", bins.pieces(), monitor, piece -> kernels.apply(piece, sources)));
  }

  /** The sources to use. The parts of a bin that two pieces share count by themselves. */
  int[] choose(List<BinnedTrial> trials, Monitor monitor) {
    if (allowed.length <= strongest) {
      return allowed;
    }
    double bins = BinnedTrial.wholeBins(trials);
    Matrix squares = Matrix.zeros(allowed.length, components);
    Matrix means = Matrix.zeros(allowed.length, components);
    for (int piece = 0; piece <= changes.length; piece++) {
      monitor.step("Ranking the sources", piece, changes.length + 1);
      Matrix channels = BinnedTrial.stacked(trials, piece);
      Matrix kernel = kernels.apply(piece, allowed);
      squares.add(
          1 / bins,
          Matrix.wrap(
              allowed.length,
              components,
              kernel.times(channels.transposedTimes(channels)).rowDots(kernel)));
      means.add(
          1 / bins,
          Matrix.wrap(
              allowed.length,
              components,
              kernel
                  .times(channels.transposedTimes(Matrix.of(channels.rows(), 1, (i, j) -> 1)))
                  .data()));
    }
    return Arrays.stream(
            greatest(squares.minus(means.map(mean -> mean * mean)).rowMeans(), strongest))
        .map(i -> allowed[i])
        .toArray();
  }

  /** The places of the greatest values, in their order of place. */
  static int[] greatest(double[] values, int count) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]))
        .limit(count)
        .mapToInt(Integer::intValue)
        .sorted()
        .toArray();
  }
}
