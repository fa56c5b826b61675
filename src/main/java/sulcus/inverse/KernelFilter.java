package sulcus.inverse;

import java.util.List;
import java.util.stream.IntStream;
import sulcus.anatomy.SourceSpace;
import sulcus.linalg.Matrix;
import sulcus.signal.Channel;

/**
 * The {@link KeptFilter} whose kernels are all in memory, as every method's is but the Bayesian
 * one's, which forms them on demand.
 *
 * @param kernels one per piece of time, each (sources × components) × channels
 */
public record KernelFilter(
    List<Channel> channels,
    SourceSpace sources,
    int components,
    String quantity,
    String unit,
    double[] changes,
    List<Matrix> kernels)
    implements KeptFilter {
  public KernelFilter {
    channels = List.copyOf(channels);
    kernels = List.copyOf(kernels);
    for (Matrix kernel : kernels) {
      if (kernel.rows() != sources.size() * components || kernel.columns() != channels.size()) {
        throw new IllegalArgumentException("A kernel does not fit the sources and channels");
      }
    }
    if (kernels.size() != changes.length + 1
        || IntStream.range(1, changes.length).anyMatch(i -> !(changes[i] > changes[i - 1]))) {
      throw new IllegalArgumentException("A filter needs rising times between its kernels");
    }
  }

  /** One kernel for all times, whose rows are the columns of a problem's lead field. */
  public static KernelFilter of(
      InverseProblem problem, Matrix kernel, String quantity, String unit) {
    return new KernelFilter(
        problem.leadField().channels(),
        problem.leadField().sources(),
        problem.components(),
        quantity,
        unit,
        new double[0],
        List.of(kernel));
  }

  @Override
  public Matrix kernel(int piece) {
    return kernels.get(piece);
  }

  @Override
  public Matrix kernel(int piece, int[] chosen) {
    return kernels
        .get(piece)
        .selectRows(
            IntStream.range(0, chosen.length * components)
                .map(k -> chosen[k / components] * components + k % components)
                .toArray());
  }
}
