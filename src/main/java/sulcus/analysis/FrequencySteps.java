package sulcus.analysis;

import java.util.stream.IntStream;
import sulcus.core.Monitor;
import sulcus.core.UsageException;
import sulcus.signal.Band;
import sulcus.spectral.internal.Frequencies;

/** Evenly spaced frequencies that the user has asked for, in Hz. */
record FrequencySteps(double first, double last, double step) {
  private static final int MOST = 10_000;

  FrequencySteps {
    if (!(first >= 0 && last >= first && step > 0 && (last - first) / step < MOST)) {
      throw new UsageException(
          "‘frequencies’ needs the first, the last and a step above 0, such as 4,40,1, for up to "
              + MOST
              + " of them.");
    }
  }

  /** For data that hold a band, at a rate. */
  double[] values(Band kept, double rateHz, Monitor monitor) {
    double[] all =
        IntStream.rangeClosed(0, (int) Math.floor((last - first) / step + 1e-6))
            .mapToDouble(k -> first + k * step)
            .toArray();
    Frequencies.requireBelowHalfTheRate("‘frequencies’", last, rateHz);
    Frequencies.warnIfFiltered("‘frequencies’", first, last, kept, monitor);
    return all;
  }
}
