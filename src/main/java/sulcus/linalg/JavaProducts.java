package sulcus.linalg;

import java.util.Arrays;
import sulcus.core.Parallel;
import sulcus.linalg.internal.Vectors;

/**
 * Matrix products in loops that the JIT vectorises with no flag. It does so only for short loops
 * over arrays that share one index, so rows are copied into arrays of their own. EJML's loops are
 * not vectorised.
 */
final class JavaProducts {
  /** Rows of B that are held at once; a multiple of four. */
  private static final int DEPTH = 96;

  /** Rows shorter than this do not fill the vector loop. */
  private static final int NARROW = 12;

  private JavaProducts() {}

  static Matrix of(Product product) {
    if (product.columns() >= NARROW && product.rows() >= NARROW) {
      return product.byTiles(tile -> tile(product, tile));
    }
    if (product.rows() < product.columns()) {
      return of(new Product(product.b(), !product.transposeB(), product.a(), !product.transposeA()))
          .transpose();
    }
    Matrix vectors = product.transposeB() ? product.b() : product.b().transpose();
    return product.transposeA()
        ? combinations(product.a(), vectors).transpose()
        : dots(product.a(), vectors);
  }

  /** A Vᵀ, for a few rows V. */
  private static Matrix dots(Matrix a, Matrix vectors) {
    int length = a.columns();
    Matrix result = Matrix.zeros(a.rows(), vectors.rows());
    Parallel.ranges(
        a.rows(),
        Math.max(1, (1 << 17) / vectors.data().length),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            for (int j = 0; j < vectors.rows(); j++) {
              result.set(
                  i, j, Vectors.dot(a.data(), i * length, vectors.data(), j * length, length));
            }
          }
        });
    return result;
  }

  /** V A, for a few rows V. */
  private static Matrix combinations(Matrix a, Matrix vectors) {
    Matrix result = Matrix.zeros(vectors.rows(), a.columns());
    Parallel.ranges(
        a.columns(),
        1024,
        (from, to) -> {
          double[][] sums = new double[vectors.rows()][to - from];
          double[] row = new double[to - from];
          for (int k = 0; k < a.rows(); k++) {
            System.arraycopy(a.data(), k * a.columns() + from, row, 0, row.length);
            for (int j = 0; j < sums.length; j++) {
              Vectors.add(sums[j], vectors.get(j, k), row);
            }
          }
          for (int j = 0; j < sums.length; j++) {
            System.arraycopy(sums[j], 0, result.data(), j * a.columns() + from, row.length);
          }
        });
    return result;
  }

  private static void tile(Product product, Product.Tile tile) {
    int rows = tile.rows().size();
    int width = tile.columns().size();
    int most = Math.min(DEPTH, tile.inner().size() + 3);
    double[][] sums = new double[rows][width];
    double[][] left = new double[sums.length][most];
    double[][] right = new double[most][width];
    for (int from = tile.inner().from(); from < tile.inner().to(); from += DEPTH) {
      Product.Span inner = new Product.Span(from, Math.min(tile.inner().to(), from + DEPTH));
      copy(product.a(), product.transposeA(), tile.rows(), inner, left);
      copy(product.b(), product.transposeB(), inner, tile.columns(), right);
      for (int k = inner.size(); k % 4 != 0; k++) {
        Arrays.fill(right[k], 0);
        for (double[] row : left) {
          row[k] = 0;
        }
      }
      for (int i = 0; i < rows; i++) {
        int count = tile.lowerHalf() ? Math.min(width, i + 1) : width;
        for (int k = 0; k < inner.size(); k += 4) {
          addFour(sums[i], left[i], right, k, count);
        }
      }
    }
    for (int i = 0; i < rows; i++) {
      System.arraycopy(
          sums[i],
          0,
          tile.into().data(),
          (tile.rows().from() + i) * tile.into().columns() + tile.columns().from(),
          width);
    }
  }

  private static void copy(
      Matrix matrix, boolean transposed, Product.Span rows, Product.Span columns, double[][] into) {
    double[] data = matrix.data();
    int stride = matrix.columns();
    for (int i = 0; i < rows.size(); i++) {
      double[] row = into[i];
      if (transposed) {
        for (int j = 0, at = columns.from() * stride + rows.from() + i;
            j < columns.size();
            j++, at += stride) {
          row[j] = data[at];
        }
      } else {
        System.arraycopy(data, (rows.from() + i) * stride + columns.from(), row, 0, columns.size());
      }
    }
  }

  /** A larger loop is quicker by itself, but the JIT does not vectorise it once it is inlined. */
  private static void addFour(double[] sum, double[] factors, double[][] rows, int k, int count) {
    double[] a = rows[k];
    double[] b = rows[k + 1];
    double[] c = rows[k + 2];
    double[] d = rows[k + 3];
    double ofA = factors[k];
    double ofB = factors[k + 1];
    double ofC = factors[k + 2];
    double ofD = factors[k + 3];
    for (int j = 0; j < count; j++) {
      sum[j] += ofA * a[j] + ofB * b[j] + ofC * c[j] + ofD * d[j];
    }
  }
}
