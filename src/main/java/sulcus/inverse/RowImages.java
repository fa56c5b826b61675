package sulcus.inverse;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.DoubleArray;
import net.imglib2.img.cell.Cell;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.img.cell.LazyCellImg;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.util.IntervalIndexer;
import net.imglib2.view.Views;
import sulcus.anatomy.SourceGrid;
import sulcus.geometry.Grid;
import sulcus.linalg.Matrix;

/** An estimate's rows as an image whose first dimension counts sources. */
final class RowImages {
  private RowImages() {}

  /** A view that shares the matrix. */
  static RandomAccessibleInterval<DoubleType> of(Matrix values) {
    return Views.permute(ArrayImgs.doubles(values.data(), values.columns(), values.rows()), 0, 1);
  }

  /**
   * Cells of so many sources each, which are read when they are reached and dropped when memory is
   * short.
   */
  static RandomAccessibleInterval<DoubleType> lazy(
      long[] shape, int sourcesPerCell, Estimate.Storage storage) {
    int[] size = Arrays.stream(shape).mapToInt(Math::toIntExact).toArray();
    size[0] = sourcesPerCell;
    CellGrid grid = new CellGrid(shape, size);
    AtomicReferenceArray<SoftReference<Cell<DoubleArray>>> kept =
        new AtomicReferenceArray<>((int) grid.gridDimension(0));
    return new LazyCellImg<>(
        grid,
        new DoubleType(),
        index -> {
          SoftReference<Cell<DoubleArray>> earlier = kept.get((int) index);
          Cell<DoubleArray> cell = earlier == null ? null : earlier.get();
          if (cell == null) {
            cell = read(grid, index, storage);
            kept.set((int) index, new SoftReference<>(cell));
          }
          return cell;
        });
  }

  /** A row's last axis runs fastest, and an image's first. */
  private static Cell<DoubleArray> read(CellGrid grid, long index, Estimate.Storage storage) {
    long[] min = new long[grid.numDimensions()];
    int[] size = new int[min.length];
    grid.getCellDimensions(index, min, size);
    Matrix rows = storage.rows(IntStream.range((int) min[0], (int) min[0] + size[0]).toArray());
    double[] pixels = new double[rows.data().length];
    int[] at = new int[size.length];
    for (int column = 0; column < rows.columns(); column++) {
      for (int d = size.length - 1, rest = column; d > 0; rest /= size[d], d--) {
        at[d] = rest % size[d];
      }
      System.arraycopy(
          rows.column(column), 0, pixels, IntervalIndexer.positionToIndex(at, size), size[0]);
    }
    return new Cell<>(size, min, new DoubleArray(pixels));
  }

  /**
   * An image whose first axis counts a grid's sources, with that axis spread over the grid's three.
   */
  static RandomAccessibleInterval<DoubleType> onGrid(
      RandomAccessibleInterval<? extends RealType<?>> rows, SourceGrid sources) {
    Grid grid = sources.grid();
    long[] shape =
        LongStream.concat(
                LongStream.of(grid.nx(), grid.ny(), grid.nz()),
                Arrays.stream(rows.dimensionsAsLongArray()).skip(1))
            .toArray();
    return Views.interval(
        new FunctionRandomAccessible<>(
            shape.length,
            () -> {
              RandomAccess<? extends RealType<?>> reader = rows.randomAccess();
              return (at, voxel) -> {
                int row =
                    sources
                        .rows()[
                        grid.index(
                            at.getIntPosition(0), at.getIntPosition(1), at.getIntPosition(2))];
                for (int axis = 0; axis < rows.numDimensions(); axis++) {
                  reader.setPosition(
                      axis == 0 ? Math.max(0, row) : at.getLongPosition(axis + 2), axis);
                }
                voxel.set(row < 0 ? 0 : reader.get().getRealDouble());
              };
            },
            DoubleType::new),
        new FinalInterval(shape));
  }
}
