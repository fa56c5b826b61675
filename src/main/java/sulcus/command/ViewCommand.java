package sulcus.command;

import java.nio.file.Path;
import java.util.OptionalDouble;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.render.EstimateFigure;
import sulcus.signal.TimeSpan;

/** Draws an estimate. */
@Plugin(
    type = SulcusCommand.class,
    name = "view",
    label = "View Cortical Map...",
    priority = 400,
    headless = true,
    description =
        "Draws the scalp map beside the cortical image. The output is a .png file, or a folder that"
            + " gets view.png.")
public final class ViewCommand extends WritingCommand {
  @Parameter(
      label = "Estimate",
      description = "The result of an inverse method.",
      style = Style.INPUT,
      persist = false)
  private String estimate = "";

  @Parameter(
      label = "Time (s)",
      description = "The instant to draw. Empty for the estimate's peak.",
      required = false,
      persist = false)
  private String time = "";

  @Parameter(
      label = "Colour limit",
      description =
          "The end of the cortical colour scale, in the estimate's SI unit or dB; 0 for the"
              + " greatest value shown.",
      min = "0",
      required = false,
      persist = false)
  private double limit;

  @Override
  protected void execute(Job job) {
    OptionalDouble wanted =
        time.isBlank() ? OptionalDouble.empty() : OptionalDouble.of(Values.number("--time", time));
    if (Text.lower(output).matches(".*\\.(jpe?g|tiff?|pdf|svg|gif|bmp)")) {
      throw new UsageException(
          "--output " + output + " asks for a format that view does not write. End it in .png.");
    }
    Path file =
        Text.lower(output).endsWith(".png") ? file(job) : folder(job, "figure").resolve("view.png");
    Contents contents = job.read(estimate, SourceEstimate.class);
    SourceEstimate values =
        contents
            .first(SourceEstimate.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(estimate),
                        "it is not an estimate, which --estimate needs. Run an inverse method such"
                            + " as dipole-layer first."));
    Manifest manifest = contents.first(Manifest.class).orElseThrow();
    double[] times = values.times();
    double[] ends =
        manifest.results().has("time_range_s")
            ? manifest.numbers("time_range_s")
            : new double[] {times[0], times[times.length - 1]};
    double slack = times.length > 1 ? times[1] - times[0] : 0.01;
    TimeSpan covered = new TimeSpan(ends[0], ends[1]);
    if (wanted.isPresent()
        && (wanted.getAsDouble() < ends[0] - slack || wanted.getAsDouble() > ends[1] + slack)) {
      throw new InputException(
          "--time "
              + time
              + " lies outside the estimate, which covers "
              + covered
              + ". Give seconds within that span.");
    }
    int sample =
        wanted.isPresent() ? values.nearestSample(wanted.getAsDouble()) : values.peak().sample();
    job.result("time_s", times[sample]);
    EstimateFigure.draw(
            values,
            contents.first(ScalpData.class),
            sample,
            (times.length == 1 ? covered : TimeSpan.at(times[sample])).toString(),
            limit)
        .save(file);
  }
}
