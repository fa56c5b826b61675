package sulcus.spectral.internal;

import java.util.stream.IntStream;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.signal.Band;
import sulcus.signal.TimeAxis;

/** The frequencies that a segment resolves. */
public final class Frequencies {
  private Frequencies() {}

  /** Those of its Fourier series, above 0, that lie within a band; there is one at least. */
  public static double[] within(Band band, TimeAxis segment) {
    double step = segment.rateHz() / segment.count();
    double[] found =
        IntStream.rangeClosed(1, segment.count() / 2)
            .mapToDouble(k -> k * step)
            .filter(hertz -> hertz >= band.lowHz() - 1e-9 && hertz <= band.highHz() + 1e-9)
            .toArray();
    if (found.length == 0) {
      throw new InputException(
          "‘band’ is "
              + band
              + ", but "
              + Text.number(1 / step, 3)
              + " s of data resolve only multiples of "
              + Text.number(step, 3)
              + " Hz. Widen the band, or take a longer time.");
    }
    return found;
  }

  /** A usual band as far as the data hold it, or else what they do hold. */
  public static Band usual(Band usual, Band kept, double rateHz) {
    Band held = kept.and(new Band(0, 0.45 * rateHz));
    Band both = usual.and(held);
    return both.lowHz() < both.highHz() ? both : held;
  }

  /** Refuses a frequency that the samples cannot hold. */
  public static void requireBelowHalfTheRate(String setting, double hertz, double rateHz) {
    if (hertz > rateHz / 2 * (1 + 1e-12)) {
      throw new InputException(
          setting
              + (Double.isFinite(hertz)
                  ? " reaches " + Text.number(hertz) + " Hz"
                  : " has no upper end")
              + ", but data at a rate of "
              + Text.number(rateHz)
              + " Hz hold nothing above half of that. End it at "
              + Text.number(rateHz / 2)
              + " Hz or below.");
    }
  }

  /** Warns of frequencies that a filter has taken out of the data. */
  public static void warnIfFiltered(
      String setting, double lowHz, double highHz, Band kept, Monitor monitor) {
    // A filter's flanks reach about a quarter beyond its edges.
    if (lowHz < kept.lowHz() * 0.75 - 1 || highHz > kept.highHz() * 1.25) {
      monitor.warn(
          setting
              + " runs from "
              + new Band(lowHz, highHz)
              + ", but the data were filtered to keep "
              + kept
              + ". What lies outside that is not the brain's.");
    }
  }
}
