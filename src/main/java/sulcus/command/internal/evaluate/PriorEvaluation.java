package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import sulcus.analysis.SensorKinds;
import sulcus.anatomy.Cortex;
import sulcus.anatomy.HeadModel;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.boundary.Enclosure;
import sulcus.command.Job;
import sulcus.command.internal.anatomy.SensorReport;
import sulcus.command.internal.simulate.SimulatedSensors;
import sulcus.command.internal.simulate.Study;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.forward.ForwardModel;
import sulcus.forward.LeadField;
import sulcus.forward.Orientation;
import sulcus.inverse.LinearInverse;
import sulcus.io.table.TableWriter;
import sulcus.render.LinePlot;
import sulcus.simulate.PriorStudy;

/** Runs the study of right and wrong fMRI priors, and writes its tables and plots. */
public record PriorEvaluation(String head, String sensors, double noiseLevel, int draws, int seed)
    implements Study {
  @Override
  public void run(Job job, Path folder) {
    SimulatedSensors placed = SimulatedSensors.read(job, head, sensors, SensorKinds.ALL);
    HeadModel model = placed.setup().head();
    Cortex cortex = model.cortex();
    if (cortex == null) {
      throw new UsageException(
          "--study fmri-prior needs a --head with a cortex. Give template, or a head-model"
              + " result.");
    }
    SensorReport.draw(placed.setup(), folder);
    LeadField field =
        placed
            .setup()
            .forward(placed.rows(), ForwardModel.MegModel.THREE_LAYERS, job)
            .leadField(
                Enclosure.inside(
                    model, cortex.usualSources(SourceSpace.Placement.VERTICES), "The cortex", job),
                Orientation.NORMAL,
                job);
    List<PriorStudy.Row> rows =
        new PriorStudy(placed.trueHead(seed, job), field, noiseLevel).run(draws, seed, job);
    TableWriter.write(
        folder.resolve("fmri-prior-draws.tsv"),
        List.of(
            "draw",
            "prior",
            "fmri",
            "k",
            "k_used",
            "lambda",
            "localisation_error_mm",
            "spread_mm",
            "auc",
            "warned",
            "blur_mm",
            "coupled_share"),
        rows,
        row ->
            List.of(
                row.draw(),
                Text.id(row.setting().prior()),
                Text.id(row.setting().metric()),
                row.setting().strength(),
                row.strength(),
                row.lambda(),
                row.score().errorMm(),
                row.score().spreadMm(),
                row.score().auc(),
                row.warned() ? 1 : 0,
                row.blurMm(),
                row.coupledShare()));
    Map<PriorStudy.Setting, List<PriorStudy.Row>> groups =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    PriorStudy.Row::setting, LinkedHashMap::new, Collectors.toList()));
    TableWriter.write(
        folder.resolve("fmri-prior.tsv"),
        List.of(
            "prior",
            "fmri",
            "k",
            "median_k_used",
            "localisation_error_mm",
            "standard_error_mm",
            "spread_mm",
            "auc",
            "warned_share",
            "mean_blur_mm",
            "mean_coupled_share"),
        List.copyOf(groups.values()),
        PriorEvaluation::summary);
    LinePlot.figure(
            Arrays.stream(PriorStudy.Kind.values()).map(kind -> plot(kind, groups)).toList(), 2)
        .save(folder.resolve("fmri-prior.png"));
    job.note("The means of " + Text.count(draws, "draw") + " are in fmri-prior.tsv.");
  }

  private static List<?> summary(List<PriorStudy.Row> rows) {
    PriorStudy.Setting setting = rows.get(0).setting();
    double error = mean(rows, row -> row.score().errorMm());
    double variance = mean(rows, row -> Math.pow(row.score().errorMm() - error, 2));
    return Stream.concat(
            Stream.of(Text.id(setting.prior()), Text.id(setting.metric()), setting.strength()),
            DoubleStream.of(
                    Statistics.median(
                        rows.stream().mapToDouble(PriorStudy.Row::strength).toArray()),
                    error,
                    Math.sqrt(variance / Math.max(1, rows.size() - 1)),
                    mean(rows, row -> row.score().spreadMm()),
                    mean(rows, row -> row.score().auc()),
                    mean(rows, row -> row.warned() ? 1 : 0),
                    mean(rows, PriorStudy.Row::blurMm),
                    mean(rows, PriorStudy.Row::coupledShare))
                .mapToObj(value -> Text.number(value, 4)))
        .toList();
  }

  private static double mean(List<PriorStudy.Row> rows, ToDoubleFunction<PriorStudy.Row> figure) {
    return rows.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static LinePlot plot(
      PriorStudy.Kind kind, Map<PriorStudy.Setting, List<PriorStudy.Row>> groups) {
    List<String> fixed =
        PriorStudy.STRENGTHS.stream().filter(k -> Text.parse(k).isPresent()).toList();
    double[] x = fixed.stream().mapToDouble(k -> Math.log10(Double.parseDouble(k))).toArray();
    List<LinePlot.Curve> curves = new ArrayList<>();
    for (LinearInverse.Metric metric :
        List.of(LinearInverse.Metric.DIAG, LinearInverse.Metric.CORR)) {
      ToDoubleFunction<String> error =
          k ->
              mean(
                  Objects.requireNonNull(groups.get(new PriorStudy.Setting(kind, metric, k))),
                  row -> row.score().errorMm());
      curves.add(
          new LinePlot.Curve(Text.id(metric), x, fixed.stream().mapToDouble(error).toArray()));
      curves.add(
          new LinePlot.Curve(
              Text.id(metric) + ", auto",
              x,
              fixed.stream().mapToDouble(k -> error.applyAsDouble("auto")).toArray()));
    }
    return new LinePlot("Prior: " + Text.id(kind), "log₁₀ K", "Localisation error (mm)", curves);
  }
}
