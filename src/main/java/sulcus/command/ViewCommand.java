package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.options.MapForm;
import sulcus.command.internal.report.MapPicture;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.inverse.SourceEstimate;
import sulcus.render.Canvas;
import sulcus.render.Look;
import sulcus.render.Scene;
import sulcus.render.Side;
import sulcus.render.Sight;

/** Draws an estimate. */
@Plugin(
    type = SulcusCommand.class,
    name = "view",
    label = "View Cortical Map...",
    priority = 400,
    headless = true,
    visible = false,
    description =
        "Draws an estimate on the shaded cortex, or on its sphere, beside the scalp map. The output"
            + " is a .png file, or a folder that gets view.png.")
public final class ViewCommand extends WritingCommand {
  /** The choices of the option {@code surface}. */
  enum Shape {
    FOLDED,
    INFLATED;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  @Parameter(
      label = "Estimate",
      description =
          "The result of an inverse method, or an fMRI prior. Several are drawn one below the"
              + " other; in ImageJ, with no output, they open side by side in the viewer.",
      persist = false)
  private Input[] estimate = {};

  @Parameter(
      label = "Time (s)",
      description = "The instant to draw. Empty for the estimate's peak.",
      required = false,
      persist = false)
  private NumberOrRule time = NumberOrRule.NONE;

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
      required = false,
      persist = false)
  private Shape surface = Shape.FOLDED;

  @Parameter(
      label = "Views",
      description =
          "The sides of a cortex to draw, from left, right, top, bottom, front, back, left-medial"
              + " and right-medial. Empty for six of one estimate, and three of several.",
      required = false,
      persist = false)
  private String views = "";

  @Parameter(
      label = "Atlas borders",
      description =
          "Regions to outline on the cortex: aal, brodmann, or any atlas that regions takes. Empty"
              + " for none.",
      required = false,
      persist = false)
  private Input atlas = Input.NONE;

  @Parameter(
      label = "Average (s)",
      description = MapForm.AVERAGE_HELP,
      required = false,
      persist = false)
  private TimeRange average = TimeRange.NONE;

  @Parameter(
      label = "Band (Hz)",
      description = MapForm.BAND_HELP,
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Density",
      description = MapForm.DENSITY_HELP,
      required = false,
      persist = false)
  private boolean density;

  @Override
  protected void execute(Job job) {
    OptionalDouble wanted = time.number();
    if (outputName().matches(".*\\.(jpe?g|tiff?|pdf|svg|gif|bmp)")) {
      throw new UsageException(
          "--output " + output + " asks for a format that view does not write. End it in .png.");
    }
    Look look = new Look(sides(), limit, threshold, surface == Shape.INFLATED);
    MapForm form = MapForm.of(density, average.span(), band.band(), wanted.isPresent());
    if (form.isPlain()
        && band.isEmpty()
        && atlas.isEmpty()
        && outputName().isEmpty()
        && estimate.length > 1
        && job.host().isAttended()) {
      List<ResultScene> results =
          Input.texts(estimate).stream()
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
        outputName().endsWith(".png") ? file(job) : folder(job, "figure").resolve("view.png");
    Canvas.stacked(
            Input.texts(estimate).stream()
                .map(
                    name ->
                        MapPicture.draw(
                            job, name, estimate.length == 1, wanted, form, look, atlas.text()))
                .toList())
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
}
