package sulcus.command.internal.recording;

import java.util.Optional;
import java.util.OptionalDouble;
import sulcus.core.Monitor;
import sulcus.core.UsageException;
import sulcus.signal.Band;
import sulcus.signal.FirFilter;
import sulcus.signal.Recording;
import sulcus.signal.clean.Trend;

/** The options of {@code preprocess} that change a recording's spectrum. */
public record Filtering(
    boolean detrend, Optional<Band> band, double[] notchHz, OptionalDouble rateHz) {
  public Filtering {
    if (rateHz.orElse(1) <= 0) {
      throw new UsageException("--resample must be a rate above 0 Hz, such as 250.");
    }
  }

  /** Whether it changes the noise's spectrum at the same rate. */
  public boolean filters() {
    return detrend || band.isPresent() || notchHz.length > 0;
  }

  Recording apply(Recording given, Monitor monitor) {
    Recording level = detrend ? Trend.removed(given, monitor) : given;
    Recording passed = band.map(pass -> level.bandPassed(pass, monitor)).orElse(level);
    Recording stopped =
        notchHz.length == 0
            ? passed
            : passed.filtered(FirFilter.notch(notchHz, passed.rateHz()), monitor);
    return rateHz.isEmpty() ? stopped : stopped.resampled(rateHz.orElseThrow());
  }
}
