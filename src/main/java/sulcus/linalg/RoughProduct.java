package sulcus.linalg;

import java.util.function.ObjIntConsumer;
import sulcus.linalg.internal.Vectors;

/**
 * One matrix times many others in single precision, for a search through products that are too
 * large to keep. The entries must be of a size near 1. Any thread may ask.
 */
public final class RoughProduct {
  private final float[] left;
  private final int group;
  private final Backend backend;

  /**
   * Rows are read in groups of so many. The library is chosen once, by the columns that all the
   * other matrices have together.
   */
  public RoughProduct(Matrix left, int group, long columns) {
    this.left = Vectors.rounded(left.data());
    this.group = group;
    backend = Backends.forWork((double) this.left.length * columns);
  }

  /**
   * Hands over each group of the product's rows with its number, in arrays that the next group
   * overwrites. The reader must not do matrix work of its own.
   */
  public void times(Matrix right, ObjIntConsumer<float[][]> reader) {
    Backends.count(2.0 * left.length * right.columns());
    backend.roughProduct(left, right, group, reader);
  }
}
