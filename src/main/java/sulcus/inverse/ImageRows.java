package sulcus.inverse;

import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;
import sulcus.linalg.Matrix;

/** An image whose first dimension counts sources, read as an estimate's rows. */
record ImageRows(RandomAccessibleInterval<? extends RealType<?>> image)
    implements Estimate.Storage {
  @Override
  public Matrix rows(int... sources) {
    int width = Math.toIntExact(Intervals.numElements(image) / image.dimension(0));
    Matrix rows = Matrix.zeros(sources.length, width);
    RandomAccess<? extends RealType<?>> pixel = image.randomAccess();
    for (int column = 0; column < width; column++) {
      long rest = column;
      for (int d = image.numDimensions() - 1; d > 0; d--) {
        pixel.setPosition(image.min(d) + rest % image.dimension(d), d);
        rest /= image.dimension(d);
      }
      for (int s = 0; s < sources.length; s++) {
        pixel.setPosition(image.min(0) + sources[s], 0);
        rows.set(s, column, pixel.get().getRealDouble());
      }
    }
    return rows;
  }
}
