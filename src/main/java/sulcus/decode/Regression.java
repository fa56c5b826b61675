package sulcus.decode;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sulcus.linalg.Matrix;

/**
 * One target's model.
 *
 * @param weights lags × inputs, from the oldest lag to the present
 * @param figures what the fit found, by name
 */
public record Regression(Matrix weights, double offset, Map<String, Object> figures) {
  public Regression {
    figures = Collections.unmodifiableMap(new TreeMap<>(figures));
  }

  /** The same model among more inputs, of which its own are the given ones. */
  Regression among(int size, int[] inputs) {
    Matrix all = Matrix.zeros(weights.rows(), size);
    for (int lag = 0; lag < all.rows(); lag++) {
      for (int i = 0; i < inputs.length; i++) {
        all.set(lag, inputs[i], weights.get(lag, i));
      }
    }
    return new Regression(all, offset, figures);
  }

  /** How many inputs have a weight. */
  public int inputsUsed() {
    return (int)
        IntStream.range(0, weights.columns())
            .filter(i -> Arrays.stream(weights.column(i)).anyMatch(w -> w != 0))
            .count();
  }

  /** False for a sparse fit that ran out of steps. */
  public boolean converged() {
    return !Boolean.FALSE.equals(figures.get("converged"));
  }
}
