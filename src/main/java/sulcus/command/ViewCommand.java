package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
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
import sulcus.render.Canvas;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.render.Scene;
import sulcus.render.Side;
import sulcus.render.Sight;
import sulcus.signal.TimeSpan;

/** Draws an estimate. */
@Plugin(
    type = SulcusCommand.class,
    name = "view",
    label = "View Cortical Map...",
    priority = 400,
    headless = true,
    description =
        "Draws an estimate on the shaded cortex, or on its sphere, beside the scalp map. The output"
            + " is a .png file, or a folder that gets view.png.")
public final class ViewCommand extends WritingCommand {
  @Parameter(
      label = "Estimate",
      description =
          "The result of an inverse method, or an fMRI prior. Several are drawn one below the"
              + " other; in ImageJ, with no output, they open side by side in the viewer.",
      style = Style.INPUT,
      persist = false)
  private String[] estimate = {};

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

  @Parameter(
      label = "Threshold",
      description = "The share of the colour limit below which a cortex stays grey.",
      min = "0",
      max = "1",
      required = false,
      persist = false)
  private double threshold = Look.USUAL.threshold();

  @Parameter(
      label = "Surface",
      description = "The cortex as it is folded, or inflated to show the sulci's walls.",
      choices = {"folded", "inflated"},
      required = false,
      persist = false)
  private String surface = "folded";

  @Parameter(
      label = "Views",
      description =
          "The sides of a cortex to draw, from left, right, top, bottom, front, back, left-medial"
              + " and right-medial. Empty for six of one estimate, and three of several.",
      required = false,
      persist = false)
  private String views = "";

  @Override
  protected void execute(Job job) {
    OptionalDouble wanted =
        time.isBlank() ? OptionalDouble.empty() : OptionalDouble.of(Values.number("--time", time));
    if (Text.lower(output).matches(".*\\.(jpe?g|tiff?|pdf|svg|gif|bmp)")) {
      throw new UsageException(
          "--output " + output + " asks for a format that view does not write. End it in .png.");
    }
    Look look = new Look(sides(), limit, threshold, surface.equals("inflated"));
    if (output.isBlank() && estimate.length > 1 && job.host().isAttended()) {
      List<ResultScene> results =
          Arrays.stream(estimate)
              .map(
                  name -> ResultScene.of(job.path(name), job.read(name, SourceEstimate.class), job))
              .toList();
      Scene first = results.get(0).scene();
      Sight sight =
          (views.isBlank() ? Sight.of(first) : Sight.of(first, look.sides().get(0))).with(look);
      job.host().compare(results, sight.with(sight.pose(), wanted.orElse(sight.time())));
      return;
    }
    Path file =
        Text.lower(output).endsWith(".png") ? file(job) : folder(job, "figure").resolve("view.png");
    Canvas.stacked(Arrays.stream(estimate).map(name -> draw(job, name, wanted, look)).toList())
        .save(file);
  }

  private List<Side> sides() {
    if (views.isBlank()) {
      return estimate.length == 1 ? Look.ALL_ROUND : Look.ALL_ROUND.subList(0, 3);
    }
    return Text.split(views, ",").stream()
        .map(
            name ->
                Text.constant(Side.class, name)
                    .orElseThrow(
                        () ->
                            new UsageException(
                                "--views has \""
                                    + name
                                    + "\", but takes only "
                                    + Text.list(Arrays.stream(Side.values()).map(Text::id).toList())
                                    + ".")))
        .toList();
  }

  private Canvas draw(Job job, String name, OptionalDouble wanted, Look look) {
    EstimateChoice choice = EstimateChoice.read(job, name);
    Contents contents = choice.contents();
    // Several maps of one condition differ only by their folders.
    SourceEstimate values =
        estimate.length == 1
            ? choice.estimate()
            : choice
                .estimate()
                .named(job.path(name).getFileName() + ": " + choice.estimate().title());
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
    return EstimateFigure.draw(
        values,
        contents.first(ScalpData.class),
        sample,
        (times.length == 1 ? covered : TimeSpan.at(times[sample])).toString(),
        look);
  }
}
