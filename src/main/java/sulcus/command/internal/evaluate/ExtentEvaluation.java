package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.analysis.BayesianImaging;
import sulcus.analysis.Head;
import sulcus.analysis.MinimumNorm;
import sulcus.anatomy.internal.SourceAreas;
import sulcus.command.Job;
import sulcus.command.internal.simulate.Study;
import sulcus.core.Monitor;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.inverse.Estimate;
import sulcus.inverse.LinearInverse;
import sulcus.inverse.SourceEstimate;
import sulcus.io.table.TableWriter;
import sulcus.simulate.Localisation;

/** Images patches of 2 to 20 cm², and writes how well their extent is found. */
public record ExtentEvaluation(String head, double noiseLevel, int draws, int seed)
    implements Study {
  private static final double LEAST_MM2 = 200;
  private static final double MOST_MM2 = 2000;
  private static final List<String> METHODS = List.of("bayes", "bayes-points", "eloreta");

  /**
   * @param found the reported area, with its interval; not numbers if there is none
   * @param halfAreas each method's area above half of its greatest density
   */
  private record Row(
      String sensors,
      int draw,
      double area,
      List<Double> found,
      List<Double> halfAreas,
      List<Localisation.Score> scores) {}

  @Override
  public void run(Job job, Path folder) {
    Head model = Head.read(head, job);
    List<Row> rows = new ArrayList<>();
    Map<String, Object> figures = new LinkedHashMap<>();
    for (Stage stage :
        List.of(Stage.eeg("EEG", model, 2, seed, job), Stage.meg(model, seed, job))) {
      List<Row> own =
          Parallel.map("Imaging patches in " + stage.name(), draws, job, draw -> draw(stage, draw));
      rows.addAll(own);
      Map<String, Double> means = new LinkedHashMap<>();
      means.put("within_factor_2", mean(own, row -> near(row.found.get(0), row.area)));
      means.put(
          "covered",
          mean(own, row -> row.found.get(1) <= row.area && row.area <= row.found.get(2) ? 1 : 0));
      IntStream.range(0, METHODS.size())
          .forEach(
              m -> {
                means.put(METHODS.get(m) + "_auc", mean(own, row -> row.scores.get(m).auc()));
                means.put(
                    METHODS.get(m) + "_half_within_factor_2",
                    mean(own, row -> near(row.halfAreas.get(m), row.area)));
              });
      figures.put(Text.lower(stage.name()), means);
      job.note(
          stage.name()
              + ": "
              + "the area is within a factor of 2 in "
              + Math.round(100 * mean(own, row -> near(row.found.get(0), row.area)))
              + " % of the draws. The area under the ROC curve is "
              + Text.list(
                  IntStream.range(0, METHODS.size())
                      .mapToObj(
                          m ->
                              Text.number(mean(own, row -> row.scores.get(m).auc()), 2)
                                  + " for "
                                  + METHODS.get(m))
                      .toList())
              + ".");
    }
    job.results(figures);
    TableWriter.write(
        folder.resolve("extent.tsv"),
        Stream.concat(
                Stream.of("sensors", "draw", "true_mm2", "found_mm2", "least_mm2", "most_mm2"),
                METHODS.stream()
                    .flatMap(method -> Stream.of(method + "_half_mm2", method + "_auc")))
            .toList(),
        rows,
        row ->
            Stream.of(
                    Stream.<Object>of(row.sensors, row.draw, row.area),
                    row.found.stream(),
                    IntStream.range(0, METHODS.size())
                        .boxed()
                        .flatMap(m -> Stream.of(row.halfAreas.get(m), row.scores.get(m).auc())))
                .<Object>flatMap(cells -> cells)
                .toList());
  }

  private static double near(double found, double area) {
    return found >= area / 2 && found <= 2 * area ? 1 : 0;
  }

  private static double mean(List<Row> rows, ToDoubleFunction<Row> figure) {
    return rows.stream().mapToDouble(figure).average().orElseThrow();
  }

  private Row draw(Stage stage, int draw) {
    SplittableRandom random = new SplittableRandom(1000L * seed + draw);
    double area = LEAST_MM2 * Math.pow(MOST_MM2 / LEAST_MM2, (draw + 0.5) / draws);
    Stage.Scene scene =
        stage.scene(
            stage
                .truth()
                .cortex()
                .scattered(stage.truth().visible(), 1, Math.sqrt(area / Math.PI), random),
            noiseLevel,
            random);
    BayesianImaging bayes =
        new BayesianImaging(stage.field()).reportingTo(Monitor.SILENT).window(0);
    BayesianImaging.Fit fit = bayes.fit(scene.data());
    List<SourceEstimate> maps =
        Stream.of(
                fit.map().estimate(),
                bayes.extent(0).apply(scene.data()),
                new MinimumNorm(stage.field(), LinearInverse.Method.ELORETA)
                    .reportingTo(Monitor.SILENT)
                    .apply(scene.data()))
            .map(Estimate::inMemory)
            .toList();
    return new Row(
        stage.name(),
        draw + 1,
        scene.patches().get(0).areaMm2(),
        fit.variances()
            .filter()
            .strongestExtent()
            .map(extent -> List.of(extent.areaMm2(), extent.leastMm2(), extent.mostMm2()))
            .orElse(List.of(Double.NaN, Double.NaN, Double.NaN)),
        maps.stream().map(ExtentEvaluation::halfArea).toList(),
        maps.stream().map(scene::score).toList());
  }

  private static double halfArea(SourceEstimate map) {
    double[] areas = SourceAreas.of(map.sources()).orElseThrow();
    double[] divisors = SourceAreas.forDensity(map.sources()).orElseThrow();
    double[] values = map.values().column(map.nearestSample(Stage.PEAK));
    double[] densities =
        IntStream.range(0, areas.length)
            .mapToDouble(s -> Math.abs(values[s]) / divisors[s])
            .toArray();
    double most = Arrays.stream(densities).max().orElseThrow();
    return IntStream.range(0, areas.length)
        .filter(s -> densities[s] >= most / 2)
        .mapToDouble(s -> areas[s])
        .sum();
  }
}
