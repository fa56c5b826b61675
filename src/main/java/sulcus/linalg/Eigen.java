package sulcus.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A symmetric matrix as V diag(values) Vᵀ, largest value first, with the vectors in columns. */
public record Eigen(double[] values, Matrix vectors) {
  static Eigen sorted(double[] values, Matrix vectors) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    return new Eigen(
        Arrays.stream(order).mapToDouble(i -> values[i]).toArray(), vectors.selectColumns(order));
  }

  /** How many values exceed the limit. */
  public int countAbove(double limit) {
    return (int) Arrays.stream(values).filter(v -> v > limit).count();
  }

  /** The largest {@code count} values with their vectors. */
  public Eigen leading(int count) {
    return new Eigen(Arrays.copyOf(values, count), vectors.columnRange(0, count));
  }

  /** V diag(f(values)). */
  public Matrix scaledVectors(DoubleUnaryOperator function) {
    return vectors.scaleColumns(Arrays.stream(values).map(function).toArray());
  }

  /** V diag(f(values)) Vᵀ. */
  public Matrix map(DoubleUnaryOperator function) {
    return scaledVectors(function).timesTransposed(vectors);
  }
}
