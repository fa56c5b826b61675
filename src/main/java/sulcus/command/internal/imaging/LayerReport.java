package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import sulcus.analysis.LayerImaging;
import sulcus.command.Job;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.inverse.Contrast;
import sulcus.inverse.DipoleLayerImaging;
import sulcus.inverse.ScalpData;
import sulcus.io.table.TableWriter;

/** Writes a map of Hori and He's filters, with their γ and the electrodes' picture. */
public final class LayerReport {
  private LayerReport() {}

  public static void write(LayerImaging.Fit fit, Job job, Path folder) {
    SensorReport.record(fit.sensors(), job);
    List<DipoleLayerImaging.Step> steps = fit.steps();
    TableWriter.write(
        folder.resolve("gamma.tsv"),
        List.of("start", "end", "gamma"),
        steps,
        step -> List.of(step.span().from(), step.span().to(), step.gamma()));
    double median =
        Statistics.median(steps.stream().mapToDouble(DipoleLayerImaging.Step::gamma).toArray());
    job.result("gamma", median);
    job.result("gamma_capped", steps.stream().anyMatch(DipoleLayerImaging.Step::capped));
    job.note("Gamma is " + Text.number(median, 3) + (steps.size() > 1 ? " in the median." : "."));
    Contrast data = fit.map().data();
    Parallel.all(
        () ->
            new MapReport(job, folder)
                .map(fit.map(), Optional.of(ScalpData.of(data, fit.electrodes(), job))),
        () -> SensorReport.draw(fit.sensors(), folder));
    if (fit.map().filter().isEmpty()) {
      job.note(
          "The sliding filter is too large to keep for other data"
              + (data.measure().isPerTrial() ? ", or to test over the trials" : "")
              + "; a shorter --time keeps it.");
    }
  }
}
