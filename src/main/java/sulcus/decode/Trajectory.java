package sulcus.decode;

import java.util.Arrays;
import sulcus.linalg.Matrix;

/** A trial's decoded path beside the measured one, as targets × times; gaps are not numbers. */
public record Trajectory(String trial, double[] times, Matrix decoded, Matrix measured) {
  public Trajectory {
    if (decoded.columns() != times.length
        || measured.columns() != times.length
        || decoded.rows() != measured.rows()) {
      throw new IllegalArgumentException("Both paths need every target at every time");
    }
  }

  /** Whether a target was measured at any time. */
  public boolean knows(int target) {
    return Arrays.stream(measured.row(target)).anyMatch(Double::isFinite);
  }

  /** This trial's decoded path against another's measured one, for as long as both last. */
  Trajectory against(Trajectory other) {
    int count = Math.min(times.length, other.times.length);
    return new Trajectory(
        trial,
        Arrays.copyOf(times, count),
        decoded.columnRange(0, count),
        other.measured.columnRange(0, count));
  }
}
