package sulcus.command.internal.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import sulcus.analysis.Atlas;
import sulcus.anatomy.Sources;
import sulcus.command.Host;
import sulcus.command.Job;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.options.MapForm;
import sulcus.command.internal.options.Significance;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.render.Canvas;
import sulcus.render.Drape;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.render.Vantage;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;
import sulcus.spectral.Spectra;

/** Draws one result's map, at any of its times. */
public final class MapPicture {
  /** What stands for no title. */
  public static final String NO_TITLE = "none";

  /**
   * What is asked of a figure.
   *
   * @param p the corrected p above which values are left out; 0 for no such limit
   * @param title empty for one that says what the map is
   * @param alone false among several maps, which are then named by their folders too
   */
  public record Request(
      MapForm form, Look look, double p, String title, boolean scalp, boolean alone) {}

  private final Path folder;
  private final Request request;
  private final MapForm form;
  private final EstimateChoice choice;
  private final SourceEstimate map;
  private final Manifest manifest;
  private final Drape drape;

  private MapPicture(
      Path folder,
      Contents read,
      Request request,
      Function<Sources, List<int[]>> regions,
      Monitor monitor) {
    this.folder = folder;
    this.request = request;
    EstimateChoice whole = EstimateChoice.of(folder, read, request.form.band());
    choice =
        request.p > 0
            ? new EstimateChoice(
                Significance.masked(folder, whole.estimate(), request.p), whole.contents())
            : whole;
    form =
        read.first(Spectra.class).isEmpty()
            ? request.form
            : new MapForm(
                request.form.density(),
                request.form.average().map(span -> unspoilt(span, whole.estimate().times())),
                request.form.band());
    map = form.of(choice);
    manifest = read.first(Manifest.class).orElseThrow();
    drape =
        ResultHead.drape(
            folder,
            map.sources(),
            regions.apply(choice.sources()),
            request.look.views().contains(Vantage.SLICES),
            monitor);
    if (request.p > 0 && map.values().maxAbs() == 0) {
      monitor.warn(
          "Nothing in "
              + folder.getFileName()
              + " has a corrected p of "
              + Text.number(request.p)
              + " or less, so its map is blank.");
    }
  }

  /**
   * A band's map lacks the times that the trials' ends spoil, so a span that reaches into them is
   * cut.
   */
  private static TimeSpan unspoilt(TimeSpan span, double[] times) {
    double from = Math.max(span.from(), times[0]);
    double to = Math.min(span.to(), times[times.length - 1]);
    return from <= to ? new TimeSpan(from, to) : span;
  }

  /** The estimate that an option names; {@code atlas} names the regions to outline, or is empty. */
  public static MapPicture of(Job job, String name, Request request, String atlas) {
    return of(job, name, job.read(name, SourceEstimate.class), request, atlas);
  }

  private static MapPicture of(Job job, String name, Contents read, Request request, String atlas) {
    return new MapPicture(
        job.path(name),
        read,
        request,
        sources ->
            atlas.isBlank()
                ? List.of()
                : List.copyOf(new Atlas(atlas, job).regions(sources).values()),
        job);
  }

  private static Optional<Spectra> atSensors(Contents read) {
    return read.first(Spectra.class).filter(spectra -> spectra.signals().sources().isEmpty());
  }

  private static Request within(Request request, Host.Area area) {
    return new Request(
        new MapForm(request.form.density(), Optional.of(area.span()), Optional.of(area.band())),
        request.look,
        request.p,
        request.title,
        request.scalp,
        request.alone);
  }

  /**
   * Its figure at the wanted time, within a rectangle that is drawn on its image, or else at its
   * peak.
   */
  public static Canvas draw(
      Job job, String name, OptionalDouble wanted, Request asked, String atlas) {
    Contents read = job.read(name, SourceEstimate.class);
    Optional<Host.Area> area =
        asked.form.band().isEmpty() && asked.form.average().isEmpty() && wanted.isEmpty()
            ? job.host().selectedArea(job.path(name))
            : Optional.empty();
    area.ifPresent(
        own ->
            job.note(
                "The rectangle covers "
                    + Labels.of(own.band())
                    + " and "
                    + Labels.of(own.span())
                    + "."));
    Request request = area.map(own -> within(asked, own)).orElse(asked);
    if (atSensors(read).isPresent()) {
      return SensorPicture.draw(job.path(name), atSensors(read).orElseThrow(), wanted, request);
    }
    MapPicture picture = of(job, name, read, request, atlas);
    int sample = picture.sample(wanted);
    job.result("time_s", picture.map.times()[sample]);
    return picture.pages(request.look).draw(sample, 0);
  }

  /** The map of a band and span, from what has been read of a result over time and frequency. */
  public static Canvas of(Path folder, Contents read, Host.Area area, Monitor monitor) {
    Request request =
        within(
            new Request(
                MapForm.PLAIN,
                new Look(Look.ALL_ROUND.subList(0, 3), 0, Look.USUAL.threshold(), false),
                0,
                "",
                false,
                true),
            area);
    return atSensors(read)
        .map(own -> SensorPicture.draw(folder, own, OptionalDouble.empty(), request))
        .orElseGet(
            () ->
                new MapPicture(folder, read, request, sources -> List.of(), monitor)
                    .pages(request.look)
                    .draw(0, 0));
  }

  private TimeSpan covered() {
    double[] times = map.times();
    double[] ends =
        manifest.has("time_range_s")
            ? manifest.numbers("time_range_s")
            : new double[] {times[0], times[times.length - 1]};
    return new TimeSpan(ends[0], ends[1]);
  }

  private int nearest(String flag, double time) {
    double slack = map.times().length > 1 ? map.stepSeconds() : 0.01;
    if (time < covered().from() - slack || time > covered().to() + slack) {
      throw new InputException(
          flag
              + " "
              + Text.number(time, 15)
              + " lies outside the estimate, which covers "
              + covered()
              + ". Give seconds within that span.");
    }
    return map.nearestSample(time);
  }

  private int sample(OptionalDouble wanted) {
    return wanted.isPresent() ? nearest("--time", wanted.getAsDouble()) : map.peak().sample();
  }

  /** The times of its samples within a span, or of all. */
  public double[] times(Optional<TimeSpan> span) {
    return span.map(
            own ->
                Arrays.copyOfRange(
                    map.times(), nearest("--movie", own.from()), nearest("--movie", own.to()) + 1))
        .orElse(map.times());
  }

  /**
   * Its figure at each of some times, all on one colour scale; with {@code turn}, the head turns
   * once around.
   */
  public IntFunction<Canvas> frames(double[] times, boolean turn) {
    int[] samples = Arrays.stream(times).mapToInt(time -> nearest("--movie", time)).toArray();
    Look look = request.look;
    EstimateFigure.Pages pages =
        pages(look.limit() > 0 ? look : look.upTo(map.values().selectColumns(samples).maxAbs()));
    return frame -> pages.draw(samples[frame], turn ? 2 * Math.PI * frame / samples.length : 0);
  }

  private EstimateFigure.Pages pages(Look look) {
    return EstimateFigure.pages(
        map, form.scalp(choice).filter(any -> request.scalp), this::title, look, drape);
  }

  private String title(int sample) {
    if (!request.title.isBlank()) {
      return request.title.equalsIgnoreCase(NO_TITLE)
          ? ""
          : request.title + (request.alone ? "" : ": " + folder.getFileName());
    }
    String when =
        choice.estimate().times().length == 1
            ? MapTitle.span(manifest, covered())
            : Labels.of(form.average().orElse(TimeSpan.at(map.times()[sample])));
    // Several maps of one condition differ only by their folders.
    return MapTitle.joined(
        (request.alone ? "" : folder.getFileName() + ": ") + map.title(),
        MapTitle.band(manifest),
        when,
        request.p > 0 ? "corrected p ≤ " + Text.number(request.p) : "");
  }
}
