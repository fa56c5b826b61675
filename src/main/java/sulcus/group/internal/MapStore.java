package sulcus.group.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import sulcus.core.ScratchFile;
import sulcus.linalg.Matrix;

/**
 * People's maps, a row each. Small groups stay in memory. Large ones go to a temporary file in
 * single precision, and come back a range of entries at a time.
 */
public final class MapStore {
  private static final long MOST_IN_MEMORY = 1 << 24;

  private final int rows;
  private final int entries;
  private final @Nullable ScratchFile file;
  private final Matrix held;

  /** A power of two for each row of the file, so that no unit is too small for it. */
  private final double[] scales;

  private int added;

  private MapStore(int rows, int entries, @Nullable ScratchFile file, Matrix held) {
    this.rows = rows;
    this.entries = entries;
    this.file = file;
    this.held = held;
    scales = new double[rows];
  }

  /** Maps that are all there, as rows × entries. */
  public static MapStore of(Matrix maps) {
    return new MapStore(maps.rows(), maps.columns(), null, maps);
  }

  /** Room for maps that are yet to be {@linkplain #add added}. */
  public static MapStore forRows(int rows, int entries) {
    return (long) rows * entries <= MOST_IN_MEMORY
        ? of(Matrix.zeros(rows, entries))
        : onDisk(rows, entries);
  }

  static MapStore onDisk(int rows, int entries) {
    return new MapStore(rows, entries, new ScratchFile(), Matrix.zeros(1, 1));
  }

  public int rows() {
    return rows;
  }

  public int entries() {
    return entries;
  }

  public void add(double[] map) {
    Matrix row = Matrix.wrap(1, entries, map);
    if (file == null) {
      held.set(added++, 0, row);
      return;
    }
    double most = row.maxAbs();
    double scale = most == 0 ? 1 : Math.scalb(1.0, Math.getExponent(most));
    scales[added++] = scale;
    float[] part = new float[1 << 16];
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * part.length).order(ByteOrder.nativeOrder());
    for (int from = 0; from < entries; from += part.length) {
      int count = Math.min(part.length, entries - from);
      for (int e = 0; e < count; e++) {
        part[e] = (float) (map[from + e] / scale);
      }
      bytes.clear().asFloatBuffer().put(part, 0, count);
      file.append(bytes.limit(Float.BYTES * count));
    }
  }

  /** Everyone's entries from {@code from} up to, but without, {@code to}. */
  Matrix block(int from, int to) {
    if (file == null) {
      return held.columnRange(from, to);
    }
    int width = to - from;
    double[] values = new double[rows * width];
    float[] part = new float[width];
    for (int row = 0; row < rows; row++) {
      file.read(Float.BYTES * ((long) row * entries + from), Float.BYTES * width)
          .order(ByteOrder.nativeOrder())
          .asFloatBuffer()
          .get(part);
      double scale = scales[row];
      for (int e = 0, at = row * width; e < width; e++) {
        values[at + e] = scale * part[e];
      }
    }
    return Matrix.wrap(rows, width, values);
  }

  /** Each row's mean over some entries, which are in rising order. */
  public double[] means(int[] chosen) {
    double[] means = new double[rows];
    for (int k = 0; k < chosen.length; ) {
      int from = chosen[k];
      Matrix block = block(from, Math.min(entries, from + 4096));
      for (; k < chosen.length && chosen[k] - from < block.columns(); k++) {
        for (int row = 0; row < rows; row++) {
          means[row] += block.get(row, chosen[k] - from) / chosen.length;
        }
      }
    }
    return means;
  }
}
