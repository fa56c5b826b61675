package sulcus.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sulcus.core.InputException;
import sulcus.core.Memory;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.Quantity;
import sulcus.linalg.Matrix;
import sulcus.signal.Band;
import sulcus.signal.Epochs;
import sulcus.signal.TimeAxis;
import sulcus.signal.TimeSpan;
import sulcus.spectral.Spectra;
import sulcus.spectral.internal.Coefficients;
import sulcus.spectral.internal.Decibels;
import sulcus.spectral.internal.Frequencies;
import sulcus.spectral.internal.Probe;
import sulcus.spectral.internal.Wavelet;

/** Power or phase locking of trials over frequency and time. */
public final class TimeFrequency extends SignalStep<TimeFrequency> {
  private static final Band USUAL = new Band(4, 40);
  private static final double FEWEST_CYCLES = 3;

  /** Unless a step is given, times are thinned to keep a result within so many values. */
  private static final long USUAL_VALUES = 1 << 26;

  /** A baseline with more than this share of spoilt times is too low by a tenth of a dB or more. */
  private static final double SPOILT_SHARE = 0.25;

  private @Nullable FrequencySteps steps;
  private double[] cycles = {};
  private @Nullable TimeSpan baseline;
  private boolean beforeEvent;
  private boolean multitaper;
  private boolean locking;
  private double stepSeconds;

  public TimeFrequency(Trials trials) {
    super(trials, null);
  }

  /** In Hz; by default 4 to 40 in steps of 1, as far as the trials hold them. */
  public TimeFrequency frequencies(double first, double last, double step) {
    within("The first of ‘frequencies’", first, 1e-3, 1e9);
    return with(copy -> copy.steps = new FrequencySteps(first, last, step));
  }

  /**
   * The cycles at the first and at the last frequency. By default they are half the frequency, but
   * 3 or more, and fit in the trial.
   */
  public TimeFrequency cycles(double first, double last) {
    return with(
        copy ->
            copy.cycles =
                new double[] {within("‘cycles’", first, 1, 1e4), within("‘cycles’", last, 1, 1e4)});
  }

  /** Three of Slepian's tapers in place of Morlet's Gaussian. */
  public TimeFrequency multitaper() {
    return with(copy -> copy.multitaper = true);
  }

  /** How alike the trials' phases are, from 0 to 1, in place of power. */
  public TimeFrequency phaseLocking() {
    return with(copy -> copy.locking = true);
  }

  /** Gives power in dB against its mean over a span, and phase locking less that mean. */
  public TimeFrequency baseline(double from, double to) {
    return with(
        copy -> {
          copy.baseline = span("‘baseline’", from, to);
          copy.beforeEvent = false;
        });
  }

  /** The same for the times before 0 that neither the trial's start nor the event reaches. */
  public TimeFrequency baseline() {
    return with(
        copy -> {
          copy.baseline = null;
          copy.beforeEvent = true;
        });
  }

  /**
   * The seconds from one time to the next; by default every sample, unless the result would pass
   * 512 MB.
   */
  public TimeFrequency step(double seconds) {
    return with(copy -> copy.stepSeconds = within("‘step’", seconds, 0, 1e6));
  }

  public Spectra compute() {
    List<Epochs> all = conditions();
    TimeAxis axis = all.get(0).times();
    double[] hertz =
        steps == null
            ? usualFrequencies(all.get(0))
            : steps.values(all.get(0).band(), axis.rateHz(), monitor);
    List<Wavelet> wavelets =
        IntStream.range(0, hertz.length).mapToObj(f -> wavelet(hertz, f, axis)).toList();
    Sides sides = sides(all, axis);
    int[] samples = samples(axis, (long) sides.signals().size() * hertz.length);
    double[] times = Arrays.stream(samples).mapToDouble(axis::time).toArray();
    List<TimeSpan> clean = wavelets.stream().map(wavelet -> clean(wavelet, axis)).toList();
    List<int[]> quiet = baselines(axis, samples, clean, hertz);
    Matrix courses = locking ? courses(sides, hertz) : null;
    Matrix values = Matrix.zeros(sides.signals().size(), hertz.length * times.length);
    int most = Math.max(1, Coefficients.mostCells(sides.mixing()) / times.length);
    for (int first = 0; first < hertz.length; first += most) {
      monitor.step("Measuring the rhythms", first, hertz.length);
      int end = Math.min(hertz.length, first + most);
      List<Probe> probes =
          wavelets.subList(first, end).stream()
              .flatMap(wavelet -> wavelet.at(samples, axis.count()).stream())
              .toList();
      Monitor inner = first == 0 ? monitor : monitor.quiet();
      List<int[]> own = quiet.isEmpty() ? quiet : quiet.subList(first, end);
      List<Matrix> parts =
          sides.batches().stream()
              .map(
                  side ->
                      againstBaseline(
                          courses == null
                              ? Coefficients.power(side, probes, inner)
                              : Coefficients.locking(side, courses, probes, inner),
                          own))
              .toList();
      values.set(
          0,
          first * times.length,
          parts.size() == 1
              ? parts.get(0)
              : locking || !quiet.isEmpty()
                  ? parts.get(0).minus(parts.get(1))
                  : Decibels.of(parts.get(0), parts.get(1)));
    }
    return new Spectra(
        sides.signals(),
        hertz,
        times,
        values,
        quantity(sides, !quiet.isEmpty() || all.size() > 1),
        sides.title(" against ") + (quiet.isEmpty() || all.size() > 1 ? "" : " against baseline"),
        clean);
  }

  private Quantity quantity(Sides sides, boolean contrast) {
    String name = locking ? "Phase locking" : induced ? "Induced power" : "Power";
    return locking
        ? new Quantity(
            contrast ? Quantity.Kind.DIFFERENCE : Quantity.Kind.WEIGHT,
            name + (contrast ? " difference" : ""),
            "")
        : contrast
            ? new Quantity(Quantity.Kind.POWER_RATIO, name, "dB")
            : new Quantity(Quantity.Kind.POWER, name, Spectra.powerUnit(sides.unit(), false));
  }

  private Matrix courses(Sides sides, double[] hertz) {
    IntSummaryStatistics counts =
        sides.trials().stream().mapToInt(Epochs::size).summaryStatistics();
    if (counts.getMin() < 2) {
      throw new InputException(
          "Phase locking needs several single trials, and ‘data’ has one. Give the folder that"
              + " epoch wrote.");
    }
    if (induced) {
      throw new UsageException(
          "‘induced’ removes the very part that phase locking measures. Leave it out.");
    }
    String chance =
        sides.trials().stream()
            .map(own -> Text.number(Math.sqrt(Math.PI / 4 / own.size()), 2))
            .collect(Collectors.joining(" and "));
    if (counts.getMax() > 1.25 * counts.getMin() && baseline == null && !beforeEvent) {
      monitor.warn(
          "The conditions have "
              + counts.getMin()
              + " and "
              + counts.getMax()
              + " trials, so chance alone gives them a phase locking of "
              + chance
              + ". Give a ‘baseline’ too.");
    } else {
      monitor.note("Chance gives a phase locking of " + chance + ".");
    }
    return sides.courses(new Band(hertz[0], hertz[hertz.length - 1]), monitor);
  }

  /** The most cycles of 1 Hz that a trial holds. */
  private double room(TimeAxis axis) {
    return (axis.count() - 1) / axis.rateHz() / (multitaper ? 1 : Wavelet.MORLET_SPAN);
  }

  private double[] usualFrequencies(Epochs trials) {
    Band band = Frequencies.usual(USUAL, trials.band(), trials.times().rateHz());
    double last = Math.max(1, Math.floor(band.highHz()));
    double first =
        Math.min(
            last,
            Math.ceil(
                Math.max(
                    band.lowHz(),
                    (cycles.length > 0 ? cycles[0] : FEWEST_CYCLES) / room(trials.times()))));
    return DoubleStream.iterate(first, hertz -> hertz <= last, hertz -> hertz + 1).toArray();
  }

  private Wavelet wavelet(double[] hertz, int f, TimeAxis axis) {
    double count =
        cycles.length == 0
            ? Math.max(FEWEST_CYCLES, hertz[f] * Math.min(0.5, room(axis)))
            : cycles[0] + (cycles[1] - cycles[0]) * f / Math.max(1, hertz.length - 1);
    double seconds = count / hertz[f] * (multitaper ? 1 : Wavelet.MORLET_SPAN);
    if (seconds * axis.rateHz() > axis.count() + (multitaper ? 0 : 1) + 1e-6) {
      throw new InputException(
          "The wavelet of "
              + Text.number(count, 3)
              + " cycles at "
              + Text.number(hertz[f])
              + " Hz lasts "
              + Text.number(seconds, 3)
              + " s, longer than the trials' "
              + Text.number(axis.count() / axis.rateHz(), 3)
              + " s. Start ‘frequencies’ higher, give fewer ‘cycles’, or epoch with a longer"
              + " ‘window’.");
    }
    return multitaper
        ? Wavelet.multitaper(hertz[f], count, axis.rateHz())
        : Wavelet.morlet(hertz[f], count, axis.rateHz());
  }

  private static TimeSpan clean(Wavelet wavelet, TimeAxis axis) {
    double reach = Math.min(wavelet.reach(), (axis.span().to() - axis.start()) / 2);
    return new TimeSpan(
        axis.start() + reach, Math.max(axis.start() + reach, axis.span().to() - reach));
  }

  private int[] samples(TimeAxis axis, long rows) {
    long most = Math.max(1, USUAL_VALUES / rows);
    int stride =
        (int)
            Math.min(
                axis.count(),
                stepSeconds > 0
                    ? Math.max(1, Math.round(stepSeconds * axis.rateHz()))
                    : (axis.count() + most - 1) / most);
    int[] samples = IntStream.iterate(0, t -> t < axis.count(), t -> t + stride).toArray();
    if (stepSeconds == 0 && stride > 1) {
      monitor.note(
          "To keep the result small, its times are "
              + Text.number(stride / axis.rateHz(), 3)
              + " s apart. ‘step’ sets that.");
    }
    if (rows * samples.length > Integer.MAX_VALUE / 2) {
      throw new InputException(
          "The result would have "
              + rows * samples.length
              + " values, too many to hold. Give a longer ‘step’, or an ‘atlas’.");
    }
    Memory.require(
        (double) Double.BYTES * rows * samples.length,
        "A result of " + Text.count(samples.length, "time"),
        "Give a longer ‘step’, fewer ‘frequencies’, or an ‘atlas’");
    return samples;
  }

  /** For each frequency, the places of its baseline's times; nothing if there is no baseline. */
  private List<int[]> baselines(
      TimeAxis axis, int[] samples, List<TimeSpan> clean, double[] hertz) {
    if (baseline == null && !beforeEvent) {
      return List.of();
    }
    TimeAxis.Range asked =
        baseline == null ? axis.beforeZero() : axis.range(baseline, "‘baseline’");
    int[] inside =
        IntStream.range(0, samples.length)
            .filter(t -> samples[t] >= asked.from() && samples[t] < asked.to())
            .toArray();
    if (inside.length == 0) {
      throw new InputException(
          "‘baseline’ holds none of the result's times. Give a longer span, a shorter ‘step’, or"
              + " trials that start before 0.");
    }
    List<int[]> used = new ArrayList<>();
    double spoilt = 0;
    for (int f = 0; f < hertz.length; f++) {
      TimeSpan own = clean.get(f);
      int[] whole =
          Arrays.stream(inside)
              .filter(t -> axis.time(samples[t]) >= own.from() && axis.time(samples[t]) <= own.to())
              .toArray();
      int[] apart =
          Arrays.stream(whole)
              .filter(t -> axis.time(samples[t]) <= axis.start() - own.from())
              .toArray();
      // Where the start and the event both reach, the earliest whole time is the best that there
      // is.
      int[] best =
          apart.length > 0
              ? apart
              : new int[] {whole.length > 0 ? whole[0] : inside[inside.length - 1]};
      used.add(baseline == null ? best : inside);
      spoilt =
          whole.length < (baseline == null ? 1 : (1 - SPOILT_SHARE) * inside.length)
              ? hertz[f]
              : spoilt;
    }
    if (spoilt > 0 && !locking) {
      monitor.warn(
          "Up to "
              + Text.number(spoilt)
              + " Hz the trials' ends spoil the baseline, which is then too low, so that power"
              + " seems to rise. "
              + (baseline == null ? "Epoch" : "Give ‘baseline’ auto, or epoch")
              + " with a ‘window’ that starts earlier.");
    }
    return used;
  }

  private Matrix againstBaseline(Matrix part, List<int[]> quiet) {
    if (!quiet.isEmpty()) {
      int times = part.columns() / quiet.size();
      double[] data = part.data();
      Parallel.ranges(
          part.rows() * quiet.size(),
          256,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              int first = row * times;
              double level =
                  Arrays.stream(quiet.get(row % quiet.size()))
                      .mapToDouble(t -> data[first + t])
                      .average()
                      .orElseThrow();
              for (int at = first; at < first + times; at++) {
                data[at] = locking ? data[at] - level : Decibels.of(data[at], level);
              }
            }
          });
    }
    return part;
  }
}
