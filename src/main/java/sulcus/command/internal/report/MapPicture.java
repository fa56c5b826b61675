package sulcus.command.internal.report;

import java.util.List;
import java.util.OptionalDouble;
import sulcus.analysis.Atlas;
import sulcus.command.Job;
import sulcus.command.internal.options.EstimateChoice;
import sulcus.command.internal.options.MapForm;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.inverse.SourceEstimate;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.render.Canvas;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.signal.TimeSpan;

/** Draws the estimate that an option names. */
public final class MapPicture {
  private MapPicture() {}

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
    EstimateChoice choice = EstimateChoice.read(job, name);
    Contents contents = choice.contents();
    SourceEstimate map = form.of(choice);
    // Several maps of one condition differ only by their folders.
    SourceEstimate values =
        alone ? map : map.named(job.path(name).getFileName() + ": " + map.title());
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
    job.result("time_s", times[sample]);
    return EstimateFigure.draw(
        values,
        form.scalp(choice),
        sample,
        (choice.estimate().times().length == 1
                ? covered
                : form.average().isPresent() ? form.average().get() : TimeSpan.at(times[sample]))
            .toString(),
        look,
        ResultHead.drape(
            job.path(name),
            values.sources(),
            atlas.isBlank()
                ? List.of()
                : List.copyOf(new Atlas(atlas, job).regions(choice.sources()).values()),
            job));
  }
}
