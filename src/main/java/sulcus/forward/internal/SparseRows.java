package sulcus.forward.internal;

import java.util.Arrays;

/**
 * A sparse matrix, row after row. It works on blocks of {@link #WIDTH} vectors, whose entries for
 * one row lie side by side.
 */
record SparseRows(int width, int[] starts, int[] columns, float[] values) {
  /** So many vectors share each pass through a matrix. */
  static final int WIDTH = 8;

  /** Takes one row after another, and adds up what goes to one column. */
  static final class Builder {
    private final int[] starts;
    private final int[] places;
    private int[] columns = new int[1024];
    private double[] sums = new double[64];
    private float[] values = new float[1024];
    private int row;
    private int size;

    Builder(int rows, int width) {
      starts = new int[rows + 1];
      places = new int[width];
      Arrays.fill(places, -1);
    }

    void add(int column, double value) {
      if (places[column] < starts[row]) {
        if (size == columns.length) {
          columns = Arrays.copyOf(columns, size + size / 2);
          values = Arrays.copyOf(values, columns.length);
        }
        if (size - starts[row] == sums.length) {
          sums = Arrays.copyOf(sums, 2 * sums.length);
        }
        sums[size - starts[row]] = 0;
        columns[size] = column;
        places[column] = size++;
      }
      sums[places[column] - starts[row]] += value;
    }

    void endRow() {
      for (int k = starts[row]; k < size; k++) {
        values[k] = (float) sums[k - starts[row]];
      }
      starts[++row] = size;
    }

    SparseRows build() {
      return new SparseRows(
          places.length, starts, Arrays.copyOf(columns, size), Arrays.copyOf(values, size));
    }
  }

  int rows() {
    return starts.length - 1;
  }

  double[] diagonal() {
    double[] diagonal = new double[rows()];
    for (int i = 0; i < diagonal.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        diagonal[i] += columns[k] == i ? values[k] : 0;
      }
    }
    return diagonal;
  }

  SparseRows transposed() {
    int[] firsts = new int[width + 1];
    for (int column : columns) {
      firsts[column + 1]++;
    }
    for (int column = 0; column < width; column++) {
      firsts[column + 1] += firsts[column];
    }
    SparseRows result =
        new SparseRows(rows(), firsts.clone(), new int[columns.length], new float[values.length]);
    for (int i = 0; i < rows(); i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        result.columns[firsts[columns[k]]] = i;
        result.values[firsts[columns[k]]++] = values[k];
      }
    }
    return result;
  }

  SparseRows times(SparseRows other) {
    Builder product = new Builder(rows(), other.width);
    for (int i = 0; i < rows(); i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        for (int m = other.starts[columns[k]]; m < other.starts[columns[k] + 1]; m++) {
          product.add(other.columns[m], (double) values[k] * other.values[m]);
        }
      }
      product.endRow();
    }
    return product.build();
  }

  /** Adds this matrix times a block, times a factor, to another block. */
  void addProduct(float[] block, float factor, float[] to) {
    for (int i = 0; i < rows(); i++) {
      addRow(i, block, factor, to);
    }
  }

  /** One sweep of Gauss and Seidel's method. */
  void relax(float[] block, float[] sides, float[] inverseDiagonal, boolean backwards) {
    float[] own = new float[WIDTH];
    for (int step = 0; step < rows(); step++) {
      int i = backwards ? rows() - 1 - step : step;
      float factor = inverseDiagonal[i];
      for (int c = 0; c < WIDTH; c++) {
        own[c] = factor * sides[WIDTH * i + c];
      }
      addRow(i, block, -factor, block);
      for (int c = 0; c < WIDTH; c++) {
        block[WIDTH * i + c] += own[c];
      }
    }
  }

  /** The sums are spelt out, so that they stay in registers. */
  private void addRow(int row, float[] block, float factor, float[] to) {
    float s0 = 0;
    float s1 = 0;
    float s2 = 0;
    float s3 = 0;
    float s4 = 0;
    float s5 = 0;
    float s6 = 0;
    float s7 = 0;

    for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
      int at = WIDTH * columns[k];
      float value = values[k];
      s7 += value * block[at + 7];
      s0 += value * block[at];
      s1 += value * block[at + 1];
      s2 += value * block[at + 2];
      s3 += value * block[at + 3];
      s4 += value * block[at + 4];
      s5 += value * block[at + 5];
      s6 += value * block[at + 6];
    }
    int at = WIDTH * row;
    to[at + 7] += factor * s7;
    to[at] += factor * s0;
    to[at + 1] += factor * s1;
    to[at + 2] += factor * s2;
    to[at + 3] += factor * s3;
    to[at + 4] += factor * s4;
    to[at + 5] += factor * s5;
    to[at + 6] += factor * s6;
  }
}
