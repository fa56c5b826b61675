package sulcus.signal;

import java.util.function.Supplier;
import sulcus.linalg.Matrix;

/**
 * One epoch.
 *
 * @param sample where its event lies in the recording, with several runs laid end to end
 * @param source gives channels × times, which may come from a file and must not be changed
 */
public record Trial(String condition, long sample, Supplier<Matrix> source) {
  public Matrix data() {
    return source.get();
  }
}
