package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.SpectrumAnalysis;
import sulcus.command.internal.rhythm.NamedBands;
import sulcus.command.internal.rhythm.SpectraReport;
import sulcus.core.Text;
import sulcus.io.result.SpectralFiles;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;
import sulcus.spectral.Spectra;

/** Estimates power spectra. */
@Plugin(
    type = SulcusCommand.class,
    name = "spectrum",
    label = "Power Spectrum...",
    priority = 408,
    headless = true,
    visible = false,
    description =
        "Gives the power spectral density of sensors, sources or regions, with the power in bands,"
            + " the alpha peak, and the aperiodic slope.")
public final class SpectrumCommand extends SignalCommand {
  /** The choices of the option {@code method}. */
  enum Method {
    WELCH,
    MULTITAPER;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Method",
      description =
          "welch averages half-overlapping Hann windows; multitaper is smoother, and less sharp.",
      required = false,
      persist = false)
  private Method method = Method.WELCH;

  @Parameter(
      label = "Frequencies (Hz)",
      description =
          "The first, the last and the step, such as 1,45,0.5. A segment lasts one over the step."
              + " Empty for those, as far as the data hold them.",
      required = false,
      persist = false)
  private Numbers frequencies = Numbers.NONE;

  @Parameter(label = "Bands (Hz)", description = NamedBands.HELP, required = false, persist = false)
  private String bands = "";

  @Parameter(
      label = "Time (s)",
      description = "The part of each trial to take, such as 0.5,4. Empty for all of it.",
      required = false,
      persist = false)
  private TimeRange time = TimeRange.NONE;

  @Parameter(
      label = "Bandwidth (Hz)",
      description = "The width that multitaper smooths over. 0 for eight steps.",
      min = "0",
      required = false,
      persist = false)
  private double bandwidth;

  @Parameter(
      label = "Slope's range (Hz)",
      description = "The frequencies to which the aperiodic part and the peaks are fitted.",
      required = false,
      persist = false)
  private FrequencyRange fit = new FrequencyRange(SpectraReport.USUAL_FIT);

  @Override
  protected void execute(Job job) {
    NamedBands named = NamedBands.parse(bands);
    double[] steps = frequencies.isEmpty() ? new double[0] : frequencies.values(3, "1,45,0.5");
    Optional<TimeSpan> span = time.span();
    Band fitted = fit.band().orElse(Band.ALL);
    Path folder = folder(job, SpectralFiles.SPECTRUM);
    SpectrumAnalysis analysis = step(job, SpectrumAnalysis::new, SpectrumAnalysis::new, versus);
    analysis = steps.length == 0 ? analysis : analysis.frequencies(steps[0], steps[1], steps[2]);
    analysis = span.isEmpty() ? analysis : analysis.during(span.get().from(), span.get().to());
    Spectra spectra =
        (method == Method.WELCH ? analysis : analysis.multitaper(bandwidth)).compute();
    new SpectraReport(job, folder, spectra, named.within(spectra), drape(job, spectra.signals()))
        .spectrum(fitted);
  }
}
