package sulcus.decode;

import java.util.ArrayList;
import java.util.List;
import sulcus.inverse.KeptFilter;
import sulcus.linalg.Matrix;

/**
 * How a trial is cut: into bins, from its first sample on, and into the pieces of an inverse
 * filter.
 *
 * @param changes the rising times at which the filter's next kernel starts; none for one kernel
 */
public record Bins(double rateHz, int samples, double[] changes) {
  /** The samples of a bin that lie in one piece, summed and divided by the bin's length. */
  record Part(int piece, double[] mean) {}

  public Bins {
    if (!(rateHz > 0) || samples < 1) {
      throw new IllegalArgumentException("Bins need a rate and a sample");
    }
  }

  public double seconds() {
    return samples / rateHz;
  }

  int pieces() {
    return changes.length + 1;
  }

  /** The parts of a bin, given as channels × samples with the time of the first. */
  List<Part> parts(Matrix bin, double time) {
    List<Part> parts = new ArrayList<>();
    for (int s = 0; s < samples; s++) {
      int piece = KeptFilter.pieceAt(changes, time + s / rateHz);
      if (parts.isEmpty() || parts.get(parts.size() - 1).piece() != piece) {
        parts.add(new Part(piece, new double[bin.rows()]));
      }
      double[] mean = parts.get(parts.size() - 1).mean();
      for (int c = 0; c < mean.length; c++) {
        mean[c] += bin.get(c, s) / samples;
      }
    }
    return parts;
  }
}
