package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Atlas;
import sulcus.analysis.Connectivity;
import sulcus.analysis.Forward;
import sulcus.analysis.Imaged;
import sulcus.command.internal.rhythm.LinkReport;
import sulcus.io.result.SpectralFiles;
import sulcus.signal.Band;
import sulcus.signal.TimeSpan;
import sulcus.spectral.Links;

/** Measures and tests links. */
@Plugin(
    type = SulcusCommand.class,
    name = "connectivity",
    label = "Connectivity...",
    priority = 404,
    headless = true,
    visible = false,
    description =
        "Measures links between sensors or regions, or from a seed to all sources, and tests each"
            + " against surrogates that keep the leakage.")
public final class ConnectivityCommand extends SignalCommand {
  @Parameter(
      label = "Method",
      description =
          "imaginary-coherence and wpli find steady lags of phase; envelope, amplitudes that rise"
              + " together; dtf and pdc, directed links in an autoregressive model.",
      required = false,
      persist = false)
  private Links.Method method = Links.Method.WPLI;

  @Parameter(
      label = "Band (Hz)",
      description =
          "Such as 8,13. Empty for the band that the trials were filtered to, or else for that"
              + " one.",
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Time (s)",
      description = "The part of each trial to take, such as 0.5,4. Empty for all of it.",
      required = false,
      persist = false)
  private TimeRange time = TimeRange.NONE;

  @Parameter(
      label = "Seed region",
      description =
          "Measures only the links from this region, such as aal:Precentral_L, or a ball as"
              + " x,y,z,radius. Empty for all links.",
      required = false,
      persist = false)
  private Input from = Input.NONE;

  @Parameter(
      label = "Bandwidth (Hz)",
      description =
          "The width that the two measures of phase smooth over. 0 for 8 over the duration.",
      min = "0",
      required = false,
      persist = false)
  private double bandwidth;

  @Parameter(
      label = "Model order",
      description = "The lags of dtf and pdc. 0 chooses them.",
      min = "0",
      max = "1000",
      required = false,
      persist = false)
  private int order;

  @Parameter(
      label = "Surrogates",
      description =
          "How many are drawn; 0 for no test. auto is 1000, or 200 for a model of over 16 signals.",
      required = false,
      persist = false)
  private NumberOrRule surrogates = new NumberOrRule("auto");

  @Parameter(
      label = "Seed",
      description = "The same seed draws the same surrogates.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Override
  protected void execute(Job job) {
    Optional<Band> asked = band.band();
    Optional<TimeSpan> span = time.span();
    OptionalDouble count = surrogates.is("auto") ? OptionalDouble.empty() : surrogates.number();
    Path folder = folder(job, SpectralFiles.CONNECTIVITY);
    Connectivity analysis =
        step(job, Connectivity::new, Connectivity::new, versus)
            .method(method)
            .bandwidth(bandwidth)
            .order(order)
            .seed(seed);
    analysis =
        asked.isEmpty() ? analysis : analysis.band(asked.get().lowHz(), asked.get().highHz());
    analysis = span.isEmpty() ? analysis : analysis.during(span.get().from(), span.get().to());
    analysis = count.isEmpty() ? analysis : analysis.surrogates((int) count.getAsDouble());
    analysis = from.isEmpty() ? analysis : analysis.from(new Atlas(from.text(), job));
    Optional<Forward> field =
        estimate.isEmpty() || atlas.isEmpty()
            ? Optional.empty()
            : LinkReport.leadFieldOf(job.path(estimate.text()), job);
    Connectivity.Fit fit = field.map(analysis::leadField).orElse(analysis).fit();
    new LinkReport(job, folder, drape(job, fit.links().signals()), Imaged.ALPHA).write(fit);
  }
}
