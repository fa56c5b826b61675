package sulcus.spectral.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.linalg.Matrix;

/**
 * Directed links from a seed, each from a model of the seed and one other signal. Between two
 * signals, the directed transfer function and the partial directed coherence are the same.
 */
public final class SeedFlow implements LinkMeasure {
  /** So many signals choose the order for all. */
  private static final int ASKED = 9;

  private final Matrix courses;
  private final double[] cycles;
  private final int others;
  private final ModelOrder order;

  /** The seed is the last of the {@code courses}. */
  public SeedFlow(
      Matrix courses, List<Batches> sides, DirectedFlow.Request request, Monitor monitor) {
    this.courses = courses;
    cycles = request.cycles();
    others = courses.rows() - 1;
    order =
        IntStream.range(0, ASKED)
            .mapToObj(
                k ->
                    new DirectedFlow(
                            Pairs.among(2, true),
                            courses.selectRows(others, (2 * k + 1) * others / (2 * ASKED)),
                            sides,
                            request,
                            monitor.quiet())
                        .model()
                        .orElseThrow())
            .sorted(Comparator.comparingInt(ModelOrder::order))
            .toList()
            .get(ASKED / 2);
  }

  @Override
  public Optional<ModelOrder> model() {
    return Optional.of(order);
  }

  private int each() {
    return 4 * (order.order() + 1);
  }

  /** For each signal, its lagged products with the seed, as {@link VectorModel#fit} takes them. */
  @Override
  public int sums() {
    return others * each();
  }

  @Override
  public ObjIntConsumer<double[]> adder(List<Matrix> trials) {
    return (sums, i) -> {
      Matrix signals = courses.times(DirectedFlow.centred(trials.get(i)));
      int length = signals.columns();
      int lags = order.order() + 1;
      double[] seed = signals.row(others);
      Matrix crossed =
          signals.times(
              Matrix.of(
                  length,
                  2 * lags,
                  (t, k) -> {
                    int at = k < lags ? t + k : t - (k - lags);
                    return at >= 0 && at < length ? seed[at] : 0;
                  }));
      for (int s = 0; s < others; s++) {
        double[] own = signals.row(s);
        for (int k = 0; k < lags; k++) {
          double product = 0;
          for (int t = k; t < length; t++) {
            product += own[t] * own[t - k];
          }
          int at = s * each() + 2 * k;
          sums[at] += crossed.get(others, k);
          sums[at + 1] += crossed.get(s, k);
          sums[at + 2 * lags] += crossed.get(s, lags + k);
          sums[at + 2 * lags + 1] += product;
        }
      }
    };
  }

  @Override
  public double[] values(double[] sums) {
    return Parallel.values(
        others,
        s -> {
          Matrix lagged =
              Matrix.wrap(2, each() / 2, Arrays.copyOfRange(sums, s * each(), (s + 1) * each()));
          double both = lagged.get(0, 0) * lagged.get(1, 1);
          // The seed's own copy, or a silent source, gets nothing from it.
          return both - Math.pow(lagged.get(0, 1), 2) > 1e-8 * both
              ? VectorModel.fit(lagged, order.order()).unmixed().flow(cycles, false).get(0, 1)
              : 0;
        });
  }

  @Override
  public double[] surrogate(double[] sums) {
    double[] backwards = sums.clone();
    int row = each() / 2;
    for (int first = 0; first < sums.length; first += each()) {
      for (int at = first; at < first + row; at += 2) {
        backwards[at + 1] = sums[at + row];
        backwards[at + row] = sums[at + 1];
      }
    }
    return backwards;
  }

  @Override
  public double evened(double value) {
    return Math.sqrt(value);
  }
}
