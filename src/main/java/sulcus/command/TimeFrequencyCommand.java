package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Selection;
import sulcus.analysis.TimeFrequency;
import sulcus.command.internal.rhythm.NamedBands;
import sulcus.command.internal.rhythm.SpectraReport;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.result.SpectralFiles;
import sulcus.signal.TimeSpan;
import sulcus.spectral.Spectra;

/** Estimates power or phase locking over time and frequency. */
@Plugin(
    type = SulcusCommand.class,
    name = "time-frequency",
    label = "Time-Frequency...",
    priority = 406,
    headless = true,
    visible = false,
    description =
        "Gives the power or the phase locking of sensors, sources or regions over time and"
            + " frequency, raw or against a baseline or a condition.")
public final class TimeFrequencyCommand extends SignalCommand {
  /** The choices of the option {@code method}. */
  enum Method {
    MORLET,
    MULTITAPER;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** The choices of the option {@code measure}. */
  enum Measured {
    POWER,
    PHASE_LOCKING;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Method",
      description =
          "morlet is a wave under a Gaussian; multitaper has three tapers, and suits broad gamma.",
      required = false,
      persist = false)
  private Method method = Method.MORLET;

  @Parameter(
      label = "Measure",
      description = "The trials' mean power, or how alike their phases are, from 0 to 1.",
      required = false,
      persist = false)
  private Measured measure = Measured.POWER;

  @Parameter(
      label = "Frequencies (Hz)",
      description =
          "The first, the last and the step, such as 4,40,1. Empty for those, as far as the trials"
              + " hold them.",
      required = false,
      persist = false)
  private Numbers frequencies = Numbers.NONE;

  @Parameter(
      label = "Cycles",
      description =
          "A wavelet's cycles, or those at the first and the last frequency, such as 3,10. Empty"
              + " for half the frequency, but 3 or more.",
      required = false,
      persist = false)
  private Numbers cycles = Numbers.NONE;

  @Parameter(
      label = "Baseline (s)",
      description =
          "A span such as -0.7,-0.2, against whose mean power is given in dB. auto takes the"
              + " unspoilt times before 0. Empty for none.",
      required = false,
      persist = false)
  private TimeRange baseline = TimeRange.NONE;

  @Parameter(label = "Bands (Hz)", description = NamedBands.HELP, required = false, persist = false)
  private String bands = "";

  @Parameter(
      label = "Step (s)",
      description =
          "From one time to the next. 0 for every sample, unless the result would pass 512 MB.",
      min = "0",
      required = false,
      persist = false)
  private double step;

  @Override
  protected void execute(Job job) {
    NamedBands named = NamedBands.parse(bands);
    double[] steps = frequencies.isEmpty() ? new double[0] : frequencies.values(3, "4,40,1");
    double[] counts = cycles.values().length > 2 ? cycles.values(2, "3,10") : cycles.values();
    boolean own = versus.strip().equalsIgnoreCase(Selection.BASELINE);
    Optional<TimeSpan> span =
        baseline.is("auto") || baseline.is("none") ? Optional.empty() : baseline.span();
    Path folder = folder(job, SpectralFiles.TIME_FREQUENCY);
    TimeFrequency analysis =
        step(
                job,
                TimeFrequency::new,
                recording -> {
                  throw InputException.in(
                      job.path(data.text()),
                      "it is a continuous recording, but --data needs trials. Run epoch on it"
                          + " first.");
                },
                own ? "" : versus)
            .step(step);
    analysis = steps.length == 0 ? analysis : analysis.frequencies(steps[0], steps[1], steps[2]);
    analysis =
        counts.length == 0 ? analysis : analysis.cycles(counts[0], counts[counts.length - 1]);
    analysis =
        span.isPresent()
            ? analysis.baseline(span.get().from(), span.get().to())
            : own || baseline.is("auto") ? analysis.baseline() : analysis;
    analysis = method == Method.MORLET ? analysis : analysis.multitaper();
    Spectra spectra = (measure == Measured.POWER ? analysis : analysis.phaseLocking()).compute();
    new SpectraReport(job, folder, spectra, named.within(spectra), drape(job, spectra.signals()))
        .overTime();
  }
}
