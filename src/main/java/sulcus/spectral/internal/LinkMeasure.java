package sulcus.spectral.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import sulcus.linalg.Matrix;

/** A measure of connectivity that rests on sums over trials, which surrogates can recombine. */
public interface LinkMeasure {
  /** How many sums it needs. */
  int sums();

  /** Gives what adds one of these trials, by its place, to some sums. Threads share it. */
  ObjIntConsumer<double[]> adder(List<Matrix> trials);

  /** Each link's value. */
  double[] values(double[] sums);

  /**
   * The sums that the same trials could as well have given if their sources were independent. The
   * mixing of the sources into the signals stays as it is.
   */
  double[] surrogate(double[] sums);

  /** Whether a value below chance is a link too. */
  default boolean isSigned() {
    return false;
  }

  /** A value on a scale where chance spreads about evenly to both sides. */
  default double evened(double value) {
    return value;
  }

  /** The autoregressive model behind it, if there is one. */
  default Optional<ModelOrder> model() {
    return Optional.empty();
  }
}
