package sulcus.analysis;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.Quantity;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.Recording;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Segments;
import sulcus.spectral.Spectra;
import sulcus.spectral.internal.Batches;
import sulcus.spectral.internal.Coefficients;
import sulcus.spectral.internal.Decibels;
import sulcus.spectral.internal.Frequencies;
import sulcus.spectral.internal.Probe;
import sulcus.spectral.internal.Tapers;

/**
 * Power spectral densities of a recording or of trials, one-sided and in SI units squared per Hz.
 */
public final class SpectrumAnalysis extends SignalStep<SpectrumAnalysis> {
  private static final double SEGMENT_SECONDS = 2;
  private static final Band USUAL = new Band(1, 45);
  private static final int SHORTEST = 8;

  private @Nullable FrequencySteps steps;
  private @Nullable TimeSpan time;
  private boolean multitaper;
  private double bandwidthHz;

  public SpectrumAnalysis(Trials trials) {
    super(trials, null);
  }

  /** No segment touches a bad span or crosses a break. */
  public SpectrumAnalysis(Recordings recordings) {
    super(null, recordings);
  }

  /**
   * In Hz; a segment lasts 1 / {@code step}. By default 1 to 45 Hz in steps of 0.5, as far as the
   * data hold them.
   */
  public SpectrumAnalysis frequencies(double first, double last, double step) {
    return with(copy -> copy.steps = new FrequencySteps(first, last, step));
  }

  /** The part of each trial to take. */
  public SpectrumAnalysis during(double from, double to) {
    return with(copy -> copy.time = span("‘time range’", from, to));
  }

  /**
   * Slepian's tapers on segments that do not overlap, in place of Welch's half-overlapping Hann
   * windows.
   *
   * @param bandwidth the whole width that they smooth over, in Hz; 0 for 8 / a segment's duration
   */
  public SpectrumAnalysis multitaper(double bandwidth) {
    return with(
        copy -> {
          copy.multitaper = true;
          copy.bandwidthHz = within("‘bandwidth’", bandwidth, 0, 1e6);
        });
  }

  /** The densities, or with {@link #versus} their ratio in dB. */
  public Spectra compute() {
    List<Epochs> segments;
    TimeAxis used;
    if (recordings != null) {
      if (time != null) {
        throw new UsageException(
            "‘time range’ needs trials, but ‘data’ is a continuous recording. Mark the rest as bad"
                + " spans, or run epoch.");
      }
      List<Recording> runs = runs();
      int length = length(longest(runs), runs.get(0).rateHz());
      segments = List.of(Segments.of(runs, recordings.runs().get(0).name(), length, hop(length)));
      used = segments.get(0).times();
    } else {
      List<Epochs> all = conditions();
      TimeAxis times = all.get(0).times();
      TimeAxis.Range range = time == null ? times.all() : times.range(time, "‘time range’");
      int length = length(range.count(), times.rateHz());
      segments = all.stream().map(own -> Segments.of(own, range, length, hop(length))).toList();
      used = times.slice(range);
    }
    Epochs first = segments.get(0);
    TimeAxis segment = first.times();
    double[] hertz =
        steps == null
            ? Frequencies.within(Frequencies.usual(USUAL, first.band(), segment.rateHz()), segment)
            : steps.values(first.band(), segment.rateHz(), monitor);
    Tapers tapers =
        multitaper
            ? Tapers.smoothing(segment, bandwidthHz, monitor)
            : Tapers.hann(segment.count(), segment.count());
    monitor.note(
        "The spectrum is the mean over "
            + Text.count(first.size(), "segment")
            + " of "
            + Text.number(segment.count() / segment.rateHz())
            + " s.");
    Sides sides = sides(segments, used);
    List<Matrix> powers = sides.batches().stream().map(side -> power(side, tapers, hertz)).toList();
    return new Spectra(
        sides.signals(),
        hertz,
        new double[0],
        powers.size() == 1 ? powers.get(0) : Decibels.of(powers.get(0), powers.get(1)),
        powers.size() == 1
            ? new Quantity(
                Quantity.Kind.POWER, "Power density", Spectra.powerUnit(sides.unit(), true))
            : Decibels.QUANTITY,
        sides.title(" against "),
        List.of());
  }

  private Matrix power(Batches side, Tapers tapers, double[] hertz) {
    Matrix values = Matrix.zeros(side.mixing().size(), hertz.length);
    int most = Coefficients.mostCells(side.mixing());
    for (int f = 0; f < hertz.length; f += most) {
      values.set(
          0,
          f,
          Coefficients.power(
              side,
              Probe.fourier(
                  tapers,
                  Arrays.copyOfRange(hertz, f, Math.min(hertz.length, f + most)),
                  side.trials().times().rateHz()),
              monitor));
    }
    return values;
  }

  private int hop(int length) {
    return multitaper ? length : length - length / 2;
  }

  private int length(int available, double rateHz) {
    long wanted = Math.round(rateHz * (steps == null ? SEGMENT_SECONDS : 1 / steps.step()));
    if (Math.min(available, wanted) < SHORTEST) {
      throw new InputException(
          "A spectrum needs "
              + SHORTEST
              + " samples in a row, outside the bad spans. "
              + (available < SHORTEST
                  ? "Give longer ‘data’."
                  : "Give ‘frequencies’ a smaller step."));
    }
    if (steps != null && wanted > available + 1) {
      monitor.note(
          "The data resolve "
              + Text.number(rateHz / available, 3)
              + " Hz, so the finer steps of ‘frequencies’ only interpolate.");
    }
    return (int) Math.min(available, wanted);
  }
}
