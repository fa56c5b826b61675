package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Eigen;
import sulcus.linalg.Matrix;

/**
 * Directed links from one autoregressive model of all signals. Mixing alone makes such links, but
 * it makes the same ones in data that run backwards (Haufe et al., NeuroImage 64:120, 2013). So a
 * surrogate plays trials backwards.
 */
public final class DirectedFlow implements LinkMeasure {
  /**
   * What is asked of the model.
   *
   * @param cycles the frequencies, in cycles a sample
   * @param transfer the directed transfer function, and not the partial directed coherence
   * @param unmixed whether the innovations are made uncorrelated and of one size
   * @param order 0 to have it chosen
   */
  public record Request(double[] cycles, boolean transfer, boolean unmixed, int order) {}

  private final Pairs pairs;
  private final Request request;
  private final Matrix toModel;
  private final Matrix toSignals;
  private final Matrix back;
  private final ModelOrder order;

  /**
   * Chooses the order from all conditions. The model lives among the directions that the signals
   * span.
   */
  public DirectedFlow(
      Pairs pairs, Matrix courses, List<Batches> sides, Request request, Monitor monitor) {
    this.pairs = pairs;
    this.request = request;
    Matrix moment =
        courses.sandwich(
            sides.stream()
                .map(side -> side.moment(DirectedFlow::centred, monitor))
                .reduce(Matrix::plus)
                .orElseThrow());
    double[] sizes = Arrays.stream(moment.diagonal()).map(v -> Math.sqrt(Math.max(v, 0))).toArray();
    double[] inverse = Arrays.stream(sizes).map(size -> size > 0 ? 1 / size : 0).toArray();
    Eigen all = moment.scaleRows(inverse).scaleColumns(inverse).eigen();
    int rank = all.countAbove(1e-9 * all.values()[0]);
    if (rank == 0) {
      throw new InputException(
          "The signals are flat, so they have no model. Check ‘data’ with describe.");
    }
    if (rank < pairs.signals()) {
      monitor.warn(
          "The "
              + pairs.signals()
              + " signals hold only "
              + rank
              + " independent ones, so the model cannot tell their links apart. Take fewer, with"
              + " ‘atlas’ or ‘only’.");
    }
    Matrix span = all.leading(rank).vectors();
    toSignals = span.scaleRows(sizes);
    back = span.scaleRows(inverse).transpose();
    toModel = back.times(courses);
    int length = sides.get(0).trials().times().count();
    int lags =
        ModelOrder.FURTHER
            + ModelOrder.highest(
                rank,
                length,
                (long) length
                    * sides.stream().mapToInt(side -> side.trials().size()).min().orElseThrow(),
                request.order);
    Matrix lagged = Matrix.zeros(rank, (lags + 1) * rank);
    long samples = 0;
    for (Batches side : sides) {
      samples +=
          (long) length
              * side.forEach(
                  "Choosing the model's order",
                  16,
                  monitor,
                  batch ->
                      Parallel.map(
                              "",
                              batch.size(),
                              monitor.quiet(),
                              i -> lagged(toModel.times(batch.get(i)), lags))
                          .forEach(each -> lagged.add(1, each)));
    }
    order = ModelOrder.of(lagged, samples, request.order, monitor);
  }

  static Matrix centred(Matrix trial) {
    return trial.minusPerRow(trial.rowMeans());
  }

  /** Σ x(t) x(t − k)ᵀ for k from 0 to {@code lags}, side by side. */
  static Matrix lagged(Matrix trial, int lags) {
    Matrix level = centred(trial);
    int length = level.columns();
    Matrix earlier = Matrix.zeros((lags + 1) * level.rows(), length);
    for (int row = 0; row < earlier.rows() && row / level.rows() < length; row++) {
      int lag = row / level.rows();
      System.arraycopy(
          level.data(),
          row % level.rows() * length,
          earlier.data(),
          row * length + lag,
          length - lag);
    }
    return level.timesTransposed(earlier);
  }

  @Override
  public Optional<ModelOrder> model() {
    return Optional.of(order);
  }

  /** How many independent signals there are. */
  private int rank() {
    return toModel.rows();
  }

  @Override
  public int sums() {
    return (order.order() + 1) * rank() * rank();
  }

  @Override
  public ObjIntConsumer<double[]> adder(List<Matrix> trials) {
    return (sums, i) -> wrapped(sums).add(1, lagged(toModel.times(trials.get(i)), order.order()));
  }

  private Matrix wrapped(double[] sums) {
    return Matrix.wrap(rank(), sums.length / rank(), sums);
  }

  @Override
  public double[] values(double[] sums) {
    VectorModel model = VectorModel.fit(wrapped(sums), order.order()).of(toSignals, back);
    Matrix flow =
        (request.unmixed ? model.unmixed() : model).flow(request.cycles, request.transfer);
    return IntStream.range(0, pairs.size())
        .mapToDouble(k -> flow.get(pairs.from()[k], pairs.to()[k]))
        .toArray();
  }

  @Override
  public double[] surrogate(double[] sums) {
    Matrix forwards = wrapped(sums);
    int size = rank();
    return Matrix.of(
            size,
            forwards.columns(),
            (i, column) -> forwards.get(column % size, column - column % size + i))
        .data();
  }

  @Override
  public double evened(double value) {
    return Math.sqrt(value);
  }
}
