package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.options.MapForm;
import sulcus.command.internal.report.FigureFile;
import sulcus.command.internal.report.MapPicture;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Vec3;
import sulcus.inverse.SourceEstimate;
import sulcus.render.Canvas;
import sulcus.render.ColourTable;
import sulcus.render.Colouring;
import sulcus.render.Look;
import sulcus.render.Scene;
import sulcus.render.Sight;
import sulcus.render.Vantage;
import sulcus.signal.TimeSpan;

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
            + " is a .png, .tif, .svg or .pdf file, a .gif or .avi movie, or a folder that gets"
            + " view.png.")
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
          "The panels, from left, right, top, bottom, front, back, left-medial, right-medial and"
              + " slices; or AZIMUTH:ELEVATION in degrees, such as 250:30, with :left or :right for"
              + " one hemisphere. Empty for six of one estimate, and three of several.",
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

  @Parameter(
      label = "Threshold in the unit",
      description =
          "The magnitude, in the estimate's SI unit or dB, below which a cortex stays grey. It"
              + " takes the place of --threshold; 0 for none.",
      min = "0",
      required = false,
      persist = false)
  private double above;

  @Parameter(
      label = "Corrected p",
      description =
          "Shows only what the test beside the map finds at this level, such as 0.05. 0 for all.",
      min = "0",
      max = "1",
      required = false,
      persist = false)
  private double p;

  @Parameter(
      label = "Colours",
      description =
          "sulcus; one of ImageJ's tables fire, ice, spectrum, grays, red, green, blue, cyan,"
              + " magenta, yellow and red-green; or a .lut file.",
      required = false,
      persist = false)
  private String colours = "sulcus";

  @Parameter(
      label = "Absolute values",
      description = "Leave out the signs.",
      required = false,
      persist = false)
  private boolean absolute;

  @Parameter(
      label = "Title",
      description = "Empty for the condition, band and time; none for no title.",
      required = false,
      persist = false)
  private String title = "";

  @Parameter(
      label = "Scalp map",
      description = "Draw the sensors' map beside the cortex, where the estimate has one.",
      required = false,
      persist = false)
  private boolean scalp = true;

  @Parameter(
      label = "Slices cross at (mm)",
      description = "x,y,z. Empty for the peak.",
      required = false,
      persist = false)
  private Numbers at = Numbers.NONE;

  @Parameter(
      label = "Width (mm)",
      description = "On paper. 0 for 180, or for a .png with no --dpi for two pixels to the point.",
      min = "0",
      max = "2000",
      required = false,
      persist = false)
  private double width;

  @Parameter(
      label = "Resolution (dpi)",
      description = "Of a picture, and of the surfaces within SVG and PDF. 0 for 300.",
      min = "0",
      max = "2400",
      required = false,
      persist = false)
  private double dpi;

  @Parameter(
      label = "Movie (s)",
      description =
          "A span such as 0,0.3, or all: a frame for each sample, on one colour scale. The output"
              + " is then a .gif or .avi file.",
      required = false,
      persist = false)
  private TimeRange movie = TimeRange.NONE;

  @Parameter(
      label = "Frames a second",
      description = "Of a movie.",
      min = "0.1",
      max = "100",
      required = false,
      persist = false)
  private double rate = 25;

  @Parameter(
      label = "Turn the head",
      description =
          "In a movie, turn the head once around. To do so at one time, give that as --movie.",
      required = false,
      persist = false)
  private boolean turn;

  @Override
  protected void execute(Job job) {
    OptionalDouble wanted = time.number();
    FigureFile written = new FigureFile(outputName(), !movie.isEmpty(), width, dpi);
    MapForm form = MapForm.of(density, average.span(), band.band(), wanted.isPresent());
    MapPicture.Request request =
        new MapPicture.Request(form, look(), p, title, scalp, estimate.length == 1);
    if (outputName().isEmpty()
        && estimate.length > 1
        && job.host().isAttended()
        && suitsViewer(request)) {
      compare(job, request.look(), wanted);
      return;
    }
    if (!movie.isEmpty() && (wanted.isPresent() || !average.isEmpty())) {
      throw new UsageException(
          "--movie, --time and --average all say which times to take. Give one.");
    }
    if (turn && movie.isEmpty()) {
      throw new UsageException("--turn needs a movie. Give --movie a time, a span or all.");
    }
    Optional<TimeSpan> span = movie.is("all") ? Optional.empty() : movie.instantOrSpan();
    Path file = written.isNamed() ? file(job) : folder(job, "figure").resolve(written.usualName());
    if (movie.isEmpty()) {
      written.save(
          Canvas.stacked(
              Input.texts(estimate).stream()
                  .map(name -> MapPicture.draw(job, name, wanted, request, atlas.text()))
                  .toList()),
          file);
    } else {
      written.save(
          Input.texts(estimate).stream()
              .map(name -> MapPicture.of(job, name, request, atlas.text()))
              .toList(),
          span,
          rate,
          turn,
          file,
          job);
    }
  }

  private boolean suitsViewer(MapPicture.Request request) {
    return request.form().isPlain()
        && band.isEmpty()
        && atlas.isEmpty()
        && movie.isEmpty()
        && title.isBlank()
        && p == 0
        && width + dpi == 0
        && request.look().colouring().equals(Colouring.USUAL)
        && request.look().sides().size() == request.look().views().size();
  }

  private void compare(Job job, Look look, OptionalDouble wanted) {
    List<ResultScene> results =
        Input.texts(estimate).stream()
            .map(name -> ResultScene.of(job.path(name), job.read(name, SourceEstimate.class), job))
            .toList();
    Scene first = results.get(0).scene();
    Sight sight =
        (views.isBlank() ? Sight.of(first) : Sight.of(first, look.sides().get(0))).with(look);
    job.host().compare(results, sight.with(sight.pose(), wanted.orElse(sight.time())));
  }

  private Look look() {
    return new Look(
        Text.split(views, ",").isEmpty()
            ? Look.ALL_ROUND.stream().limit(estimate.length == 1 ? 6 : 3).map(Vantage::of).toList()
            : Text.split(views, ",").stream().map(Vantage::parse).toList(),
        limit,
        // All that passes a test is shown, unless a threshold is given too.
        p > 0 && threshold == Look.USUAL.threshold() ? 0 : threshold,
        surface == Shape.INFLATED,
        new Colouring(ColourTable.named(colours), absolute, above),
        at.isEmpty() ? Optional.empty() : Optional.of(Vec3.of(at.values(3, "-38,-22,56"), 0)));
  }
}
