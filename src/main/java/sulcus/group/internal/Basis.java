package sulcus.group.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sulcus.linalg.Matrix;
import sulcus.linalg.internal.Vectors;

/** Orthonormal vectors that span the columns of a design, made one column at a time. */
final class Basis {
  /** A column of which less is left repeats the earlier ones, but for rounding in its table. */
  private static final double LEFT = 1e-6;

  private final int length;
  private final List<double[]> vectors = new ArrayList<>();

  Basis(int length) {
    this.length = length;
  }

  /** What the vectors so far do not explain of a column. */
  double[] rest(double[] column) {
    double[] rest = column.clone();
    for (int pass = 0; pass < 2; pass++) {
      for (double[] vector : vectors) {
        double share = Vectors.dot(vector, rest);
        Arrays.setAll(rest, i -> rest[i] - share * vector[i]);
      }
    }
    return rest;
  }

  /** False, and nothing is added, if the column holds nothing new. */
  boolean add(double[] column) {
    double[] rest = rest(column);
    double size = Math.sqrt(Vectors.dot(rest, rest));
    return size > LEFT * Math.sqrt(Vectors.dot(column, column))
        && vectors.add(Arrays.stream(rest).map(v -> v / size).toArray());
  }

  int size() {
    return vectors.size();
  }

  /** As vectors × length. */
  Matrix rows() {
    return Matrix.of(size(), length, (k, i) -> vectors.get(k)[i]);
  }
}
