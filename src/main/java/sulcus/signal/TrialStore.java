package sulcus.signal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sulcus.core.ScratchFile;
import sulcus.linalg.Matrix;

/**
 * Keeps trials in single precision: in memory at first, and in a temporary file beyond a budget.
 */
public final class TrialStore {
  private long budgetBytes = Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8);
  private @Nullable ScratchFile overflow;

  /** Stores a trial's samples, and gives the way to get them back. */
  public Supplier<Matrix> keep(Matrix samples) {
    int rows = samples.rows();
    int columns = samples.columns();
    double[] data = samples.data();
    float[] values = new float[data.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) data[i];
    }
    int size = Math.multiplyExact(4, values.length);
    budgetBytes -= size;
    if (budgetBytes >= 0) {
      return () -> widened(rows, columns, values);
    }
    if (overflow == null) {
      overflow = new ScratchFile();
    }
    ScratchFile file = overflow;
    ByteBuffer bytes = ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    bytes.asFloatBuffer().put(values);
    long offset = file.append(bytes);
    return () -> {
      float[] stored = new float[rows * columns];
      file.read(offset, size).order(ByteOrder.nativeOrder()).asFloatBuffer().get(stored);
      return widened(rows, columns, stored);
    };
  }

  private static Matrix widened(int rows, int columns, float[] values) {
    double[] data = new double[values.length];
    for (int i = 0; i < data.length; i++) {
      data[i] = values[i];
    }
    return Matrix.wrap(rows, columns, data);
  }
}
