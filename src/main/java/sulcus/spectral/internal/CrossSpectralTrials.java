package sulcus.spectral.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.Trial;
import sulcus.signal.TrialStore;

/**
 * Prepares trials so that a method of time-domain power images a band's cross-spectra, as DICS
 * does.
 */
public final class CrossSpectralTrials {
  private static final int SHORTEST = 4;

  private CrossSpectralTrials() {}

  /**
   * Each span is tapered and limited to the band by itself, so none takes anything from another.
   * Samples outside the spans are zero.
   *
   * @param length the samples under one taper; a longer span takes several, one after the other
   */
  public static Epochs of(
      Epochs trials, Band band, List<TimeAxis.Range> spans, int length, Monitor monitor) {
    double rate = trials.times().rateHz();
    Frequencies.requireBelowHalfTheRate("‘band’", band.highHz(), rate);
    Frequencies.warnIfFiltered("‘band’", band.lowHz(), band.highHz(), trials.band(), monitor);
    Map<Integer, BandLimit> limits = new HashMap<>();
    for (TimeAxis.Range span : spans) {
      TimeAxis piece = new TimeAxis(0, rate, Math.min(length, span.count()));
      if (piece.count() < SHORTEST) {
        throw new InputException(
            "‘band’ needs a span of time, but ‘time range’ holds "
                + Text.count(piece.count(), "sample")
                + ". Give a range.");
      }
      Frequencies.within(band, piece);
      limits.put(piece.count(), new BandLimit(piece));
    }
    TrialStore store = new TrialStore();
    List<Trial> kept =
        Parallel.map(
            "Estimating cross-spectra",
            trials.size(),
            monitor,
            i -> {
              Trial trial = trials.trials().get(i);
              Matrix data = trial.data();
              Matrix limited = Matrix.zeros(data.rows(), data.columns());
              for (TimeAxis.Range span : spans) {
                int own = Math.min(length, span.count());
                for (int at = span.from(); at < span.to(); at += own) {
                  int start = Math.min(at, span.to() - own);
                  limited.set(
                      0,
                      at,
                      Objects.requireNonNull(limits.get(own))
                          .tapered(data.columnRange(start, start + own), band)
                          .columnRange(0, Math.min(own, span.to() - at)));
                }
              }
              synchronized (store) {
                return new Trial(trial.condition(), trial.sample(), store.keep(limited));
              }
            });
    return new Epochs(trials.sensors(), trials.times(), kept, trials.band().and(band));
  }
}
