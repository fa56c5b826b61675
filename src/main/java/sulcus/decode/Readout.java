package sulcus.decode;

import java.util.List;
import java.util.function.UnaryOperator;
import sulcus.linalg.Matrix;

/**
 * A linear map from channels to the means of some inputs, such as currents, over bins of time.
 *
 * @param kernels inputs × channels, for each piece of time
 */
public record Readout(Bins bins, List<Matrix> kernels) {
  public Readout {
    kernels = List.copyOf(kernels);
    if (kernels.size() != bins.pieces()
        || kernels.stream().map(k -> List.of(k.rows(), k.columns())).distinct().count() != 1) {
      throw new IllegalArgumentException("A readout needs a kernel of one shape for each piece");
    }
  }

  int size() {
    return kernels.get(0).rows();
  }

  int channels() {
    return kernels.get(0).columns();
  }

  /** Whether its kernel changes with the time in a trial. */
  public boolean isWindowed() {
    return kernels.size() > 1;
  }

  Readout map(UnaryOperator<Matrix> change) {
    return new Readout(bins, kernels.stream().map(change).toList());
  }
}
