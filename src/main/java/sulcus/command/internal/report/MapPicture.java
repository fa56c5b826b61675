package sulcus.command.internal.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import sulcus.analysis.Atlas;
import sulcus.anatomy.Sources;
import sulcus.command.Host;
import sulcus.command.Job;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.options.MapForm;
import sulcus.command.internal.rhythm.SpectraReport;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.render.Canvas;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;
import sulcus.spectral.Spectra;

/** Draws the estimate that an option names. */
public record MapPicture(Path folder, Contents read, MapForm form, Monitor monitor) {

  /**
   * At the wanted time, or else at its peak. {@code atlas} names the regions to outline, or is
   * empty.
   */
  public static Canvas draw(
      Job job,
      String name,
      boolean alone,
      OptionalDouble wanted,
      MapForm form,
      Look look,
      String atlas) {
    Contents read = job.read(name, SourceEstimate.class);
    Optional<Host.Area> area =
        form.band().isEmpty() && form.average().isEmpty() && wanted.isEmpty()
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
    return new MapPicture(
            job.path(name), read, area.map(own -> formOf(own, form.density())).orElse(form), job)
        .draw(
            alone,
            wanted,
            look,
            sources ->
                atlas.isBlank()
                    ? List.of()
                    : List.copyOf(new Atlas(atlas, job).regions(sources).values()),
            time -> job.result("time_s", time));
  }

  private static MapForm formOf(Host.Area area, boolean density) {
    return new MapForm(density, Optional.of(area.span()), Optional.of(area.band()));
  }

  /** The map of a band and span, from what has been read of a result over time and frequency. */
  public static Canvas of(Path folder, Contents read, Host.Area area, Monitor monitor) {
    return new MapPicture(folder, read, formOf(area, false), monitor)
        .draw(
            true,
            OptionalDouble.empty(),
            new Look(Look.ALL_ROUND.subList(0, 3), 0, Look.USUAL.threshold(), false),
            sources -> List.of(),
            time -> {});
  }

  private Canvas draw(
      boolean alone,
      OptionalDouble wanted,
      Look look,
      Function<Sources, List<int[]>> regions,
      DoubleConsumer drawn) {
    Optional<Spectra> atSensors =
        read.first(Spectra.class).filter(spectra -> spectra.signals().sources().isEmpty());
    if (atSensors.isPresent()) {
      return SensorPicture.draw(folder, atSensors.get(), wanted, form);
    }
    EstimateChoice choice = EstimateChoice.of(folder, read, form.band());
    if (read.first(Spectra.class).isPresent()) {
      return drawMap(
          choice,
          new MapForm(
              form.density(),
              form.average().map(span -> unspoilt(span, choice.estimate().times())),
              form.band()),
          alone,
          wanted,
          look,
          regions,
          drawn);
    }
    return drawMap(choice, form, alone, wanted, look, regions, drawn);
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

  private Canvas drawMap(
      EstimateChoice choice,
      MapForm form,
      boolean alone,
      OptionalDouble wanted,
      Look look,
      Function<Sources, List<int[]>> regions,
      DoubleConsumer drawn) {
    Contents contents = choice.contents();
    SourceEstimate map = form.of(choice);
    // Several maps of one condition differ only by their folders.
    SourceEstimate values = alone ? map : map.named(folder.getFileName() + ": " + map.title());
    Manifest manifest = contents.first(Manifest.class).orElseThrow();
    double[] times = values.times();
    double[] ends =
        manifest.has("time_range_s")
            ? manifest.numbers("time_range_s")
            : new double[] {times[0], times[times.length - 1]};
    double slack = times.length > 1 ? times[1] - times[0] : 0.01;
    TimeSpan covered = new TimeSpan(ends[0], ends[1]);
    if (wanted.isPresent()
        && (wanted.getAsDouble() < ends[0] - slack || wanted.getAsDouble() > ends[1] + slack)) {
      throw new InputException(
          "--time "
              + Text.number(wanted.getAsDouble(), 15)
              + " lies outside the estimate, which covers "
              + covered
              + ". Give seconds within that span.");
    }
    int sample =
        wanted.isPresent() ? values.nearestSample(wanted.getAsDouble()) : values.peak().sample();
    drawn.accept(times[sample]);
    return EstimateFigure.draw(
        values,
        form.scalp(choice),
        sample,
        manifest.figureTexts(SpectraReport.TIMED).contains("false")
            ? ""
            : Labels.of(
                choice.estimate().times().length == 1
                    ? covered
                    : form.average().orElse(TimeSpan.at(times[sample]))),
        look,
        ResultHead.drape(folder, values.sources(), regions.apply(choice.sources()), monitor));
  }
}
