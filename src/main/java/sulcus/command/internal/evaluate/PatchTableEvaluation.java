package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.command.internal.simulate.Study;
import sulcus.core.Text;
import sulcus.inverse.patch.CorticalPatch;
import sulcus.io.table.TableWriter;
import sulcus.render.LinePlot;
import sulcus.simulate.PatchScene;
import sulcus.simulate.PatchStudy;

/** Writes Table II of Kincses et al. beside ours, and their Figure 2. */
public record PatchTableEvaluation(int draws, int seed) implements Study {
  @Override
  public void run(Job job, Path folder) {
    PatchStudy study = new PatchStudy(PatchScene.paper(job), seed);
    List<LinePlot.Curve> curves = new ArrayList<>();
    try (TableWriter table =
        new TableWriter(
            folder.resolve("table-2.tsv"),
            List.of(
                "error",
                "level",
                "search",
                "log_rv_min",
                "log_rv_max",
                "log_rv_mean",
                "triangles_min",
                "triangles_max",
                "triangles_mean",
                "area_mm2",
                "true_area_mm2",
                "dice",
                "covered"))) {
      for (PatchStudy.Line line : PatchStudy.TABLE) {
        List<PatchStudy.Run> runs = study.line(line, draws, job);
        if (!line.triangles().isEmpty()) {
          table.row(
              Stream.of(
                      List.of(Text.id(line.fault()), line.level(), "paper"),
                      line.logVariance(),
                      line.triangles(),
                      Collections.nCopies(4, Double.NaN))
                  .flatMap(List::stream)
                  .toList());
        }
        for (CorticalPatch.Search search :
            List.of(CorticalPatch.Search.GROWTH, CorticalPatch.Search.REFINED)) {
          List<PatchScene.Score> scores = runs.stream().map(run -> run.of(search)).toList();
          List<Object> row =
              new ArrayList<>(List.of(Text.id(line.fault()), line.level(), Text.id(search)));
          row.addAll(extremes(scores, score -> Math.log10(100 * score.residualVariance())));
          row.addAll(extremes(scores, PatchScene.Score::triangles));
          Stream.<ToDoubleFunction<PatchScene.Score>>of(
                  PatchScene.Score::areaMm2,
                  PatchScene.Score::trueAreaMm2,
                  PatchScene.Score::dice,
                  score -> score.covered() ? 1 : 0)
              .forEach(figure -> row.add(extremes(scores, figure).get(2)));
          table.row(row);
          job.note(
              Text.id(line.fault())
                  + " "
                  + Text.number(line.level())
                  + ", "
                  + Text.id(search)
                  + ": "
                  + PatchEvaluation.summary(scores));
        }
        if (line.fault() == PatchStudy.Fault.NONE
            || line.fault() == PatchStudy.Fault.UNCORRELATED) {
          runs.forEach(
              run ->
                  curves.add(
                      new LinePlot.Curve(
                          Text.number(line.level()) + " % noise",
                          run.areasMm2(),
                          Arrays.stream(run.residuals()).map(r -> Math.log10(100 * r)).toArray())));
        }
      }
    }
    LinePlot.figure(
            List.of(
                new LinePlot(
                    "Growth in uncorrelated noise",
                    "Area (mm²)",
                    "log₁₀ of the residual variance (%)",
                    curves)),
            1)
        .save(folder.resolve("figure-2.png"));
  }

  /** The least, the greatest and the mean. */
  private static List<Double> extremes(
      List<PatchScene.Score> scores, ToDoubleFunction<PatchScene.Score> figure) {
    DoubleSummaryStatistics all = scores.stream().mapToDouble(figure).summaryStatistics();
    return Stream.of(all.getMin(), all.getMax(), all.getAverage())
        .map(value -> Math.rint(1e3 * value) / 1e3)
        .toList();
  }
}
