package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import sulcus.analysis.PatchFitting;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.inverse.Condition;
import sulcus.inverse.Contrast;
import sulcus.inverse.InverseProblem;
import sulcus.inverse.Quantity;
import sulcus.inverse.ScalpData;
import sulcus.inverse.SourceEstimate;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.inverse.patch.Interval;
import sulcus.inverse.patch.PatchFit;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.PatchFiles;
import sulcus.linalg.Matrix;
import sulcus.render.PatchFigure;
import sulcus.signal.Band;
import sulcus.signal.Evoked;

/**
 * Writes the patches of one or two conditions, with their pictures and their difference in area.
 */
public final class PatchReport {
  private PatchReport() {}

  public static void write(PatchFitting.Fit fit, Job job, Path folder) {
    InverseProblem problem = fit.problem();
    MapReport report = new MapReport(job, folder);
    report.data(problem.data(), fit.checks());
    List<InverseProblem> each =
        problem.data().conditions().stream()
            .map(one -> problem.with(problem.data().with(List.of(one))))
            .toList();
    PatchFigure figure = new PatchFigure(problem.leadField().sources());
    PatchFit first = fit.conditions().get(0);
    job.results(writeFit(job, folder, each.get(0), first, figure));
    writeProbability(job, "probability", first);
    if (each.size() > 1) {
      PatchFit second = fit.conditions().get(1);
      job.nested(
          "versus",
          EstimateFiles.KIND,
          inner -> {
            Map<String, Object> results =
                job.withHead(EstimateFiles.write(inner, second.estimate()));
            results.putAll(writeFit(job, inner, each.get(1), second, figure));
            return results;
          });
      writeProbability(job, "versus-probability", second);
      compare(job, first, second);
    }
    report.estimate(fit.estimate().inMemory(), ScalpData.of(problem, job));
    PatchFigure.curves(fit.conditions()).save(folder.resolve("area.png"));
  }

  private static Map<String, Object> writeFit(
      Job job, Path folder, InverseProblem problem, PatchFit fit, PatchFigure figure) {
    int sample = fit.patches().get(0).peakSample();
    Evoked model =
        new Evoked(
            "fitted",
            problem.data().sensors(),
            problem.data().axis().slice(problem.data().range()),
            fit.fitted(),
            1,
            Band.ALL);
    String finding =
        switch (fit.verdict()) {
          case FITS -> areaText(fit.areaMm2(), fit.areaIntervalMm2());
          case NOISE -> "not told from noise";
          case UNEXPLAINED -> "not explained";
        };
    figure
        .draw(
            fit.estimate().title()
                + ", "
                + Text.number(1e3 * fit.estimate().times()[sample], 4)
                + " ms"
                + ": "
                + finding,
            fit,
            ScalpData.of(problem, job),
            ScalpData.of(problem.with(Contrast.of(Condition.of(model))), job),
            sample)
        .save(folder.resolve("patch.png"));
    return PatchFiles.write(folder, fit);
  }

  private static void writeProbability(Job job, String name, PatchFit fit) {
    SourceEstimate current = fit.estimate();
    double[] time = {current.times()[fit.patches().get(0).peakSample()]};
    job.nested(
        name,
        new SourceEstimate(
            current.sources(),
            time,
            Matrix.wrap(fit.probability().length, 1, fit.probability()),
            Quantity.weight(
                fit.search() == CorticalPatch.Search.GROWTH
                    ? "Share of the fitting steps"
                    : "Probability"),
            current.title()));
  }

  private static String areaText(double areaMm2, Interval interval) {
    return Text.number(areaMm2, 3) + " mm² (" + interval + ")";
  }

  private static void compare(Job job, PatchFit first, PatchFit second) {
    Interval difference = first.areaOver(second);
    job.results(
        Map.of(
            "versus_area_mm2",
            second.areaMm2(),
            "versus_area_interval_mm2",
            second.areaIntervalMm2().toArray(),
            "area_difference_mm2",
            first.areaMm2() - second.areaMm2(),
            "area_difference_interval_mm2",
            difference.toArray()));
    if (first.search() == CorticalPatch.Search.REFINED) {
      job.result("probability_larger", first.probabilityOfExceeding(second));
    }
    if (first.verdict() == PatchFit.Verdict.FITS && second.verdict() == PatchFit.Verdict.FITS) {
      job.note(
          "The area of "
              + first.estimate().title()
              + " less that of "
              + second.estimate().title()
              + " is "
              + areaText(first.areaMm2() - second.areaMm2(), difference)
              + (difference.contains(0) ? ", which does not show a change." : "."));
    }
  }
}
