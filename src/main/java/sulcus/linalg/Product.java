package sulcus.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import sulcus.core.Parallel;

/**
 * A product op(A) op(B), cut into tiles that stay in a core's cache. The cuts depend on the shapes
 * alone, so the result is the same on any number of threads.
 */
record Product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
  /** No side of a tile is longer. */
  static final int SIDE = 512;

  /** A long sum is cut into parts until there are about so many tiles to share out. */
  private static final int AMPLE_TILES = 16;

  /** The indices from {@code from} up to, but without, {@code to}. */
  record Span(int from, int to) {
    int size() {
      return to - from;
    }

    /** Parts of nearly equal size, none longer than {@code most}. */
    List<Span> cut(int most) {
      int count = (size() + most - 1) / most;
      return IntStream.range(0, count)
          .mapToObj(
              i ->
                  new Span(
                      from + (int) ((long) size() * i / count),
                      from + (int) (size() * (i + 1L) / count)))
          .toList();
    }
  }

  /**
   * Some entries of the product, summed over some of the inner index.
   *
   * @param lowerHalf whether the tile is symmetric, so that its lower triangle is enough
   */
  record Tile(Span rows, Span columns, Span inner, boolean lowerHalf, Matrix into) {}

  int rows() {
    return transposeA ? a.columns() : a.rows();
  }

  int columns() {
    return transposeB ? b.rows() : b.columns();
  }

  int inner() {
    return transposeA ? a.rows() : a.columns();
  }

  /** Whether this is A Aᵀ or Aᵀ A. */
  @SuppressWarnings("ReferenceEquality")
  boolean isSymmetric() {
    return a == b && transposeA != transposeB;
  }

  double operations() {
    return (isSymmetric() ? 1.0 : 2.0) * rows() * columns() * inner();
  }

  /** The product, from a kernel that writes each tile into its matrix. */
  Matrix byTiles(Consumer<Tile> kernel) {
    List<Span> rows = new Span(0, rows()).cut(SIDE);
    List<Span> columns = new Span(0, columns()).cut(SIDE);
    int parts = Math.max(1, AMPLE_TILES / (rows.size() * columns.size()));
    List<Matrix> sums = new ArrayList<>();
    List<Tile> tiles = new ArrayList<>();
    for (Span inner : new Span(0, inner()).cut(Math.max(2 * SIDE, (inner() + parts - 1) / parts))) {
      Matrix sum = Matrix.zeros(rows(), columns());
      sums.add(sum);
      for (Span across : rows) {
        for (Span down : columns) {
          if (!isSymmetric() || down.from <= across.from) {
            tiles.add(new Tile(across, down, inner, isSymmetric() && down.equals(across), sum));
          }
        }
      }
    }
    Parallel.loop(tiles.size(), i -> kernel.accept(tiles.get(i)));
    Matrix product = sums.get(0);
    sums.subList(1, sums.size()).forEach(sum -> product.add(1, sum));
    return isSymmetric() ? mirrored(product) : product;
  }

  /** Copies the lower triangle over the upper. */
  static Matrix mirrored(Matrix square) {
    int size = square.rows();
    double[] data = square.data();
    for (int from = 0; from < size; from += 16) {
      for (int i = from + 1; i < size; i++) {
        for (int j = from; j < Math.min(i, from + 16); j++) {
          data[j * size + i] = data[i * size + j];
        }
      }
    }
    return square;
  }
}
