package sulcus.signal;

import java.util.List;
import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.linalg.Matrix;

/**
 * The noise covariance of a single trial, in the channels' SI units squared.
 *
 * @param degreesOfFreedom how many samples stand behind it, less the means removed
 * @param bads channels whose entries must not be used
 */
public record Covariance(
    List<String> names,
    Matrix matrix,
    long degreesOfFreedom,
    List<String> bads,
    List<Projector> projectors) {
  public Covariance {
    names = List.copyOf(names);
    bads = List.copyOf(bads);
    projectors = List.copyOf(projectors);
    if (matrix.rows() != names.size() || matrix.columns() != names.size()) {
      throw new IllegalArgumentException("A covariance needs a row and a column per channel");
    }
  }

  /** The covariance of some channels of a set of sensors. */
  public static Covariance of(Sensors sensors, Matrix matrix, long degreesOfFreedom) {
    return new Covariance(
        sensors.names(), matrix, degreesOfFreedom, List.of(), sensors.projectors());
  }

  /** The entries of the named channels, in their order. */
  public Matrix of(List<String> channels) {
    int[] at = new ChannelNames(names).indicesOf(channels);
    List<String> missing =
        IntStream.range(0, at.length).filter(i -> at[i] < 0).mapToObj(channels::get).toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "The noise covariance lacks the channels "
              + Text.list(missing)
              + ". Give ‘noise’ from the same recording.");
    }
    return matrix.select(at);
  }
}
