package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import sulcus.command.Job;
import sulcus.command.internal.simulate.Study;
import sulcus.core.Text;
import sulcus.io.table.TableWriter;
import sulcus.render.Canvas;
import sulcus.render.LinePlot;
import sulcus.simulate.FilterStudy;
import sulcus.simulate.TwoDipoles;

/** Writes the tables and plots of one study of the dipole layer's filters, or of all. */
public record FilterEvaluation(String study, int draws, int seed) implements Study {
  @Override
  public void run(Job job, Path folder) {
    FilterStudy filters = new FilterStudy(draws, seed);
    if (runs("noise")) {
      List<FilterStudy.Row> rows = table(folder.resolve("noise.tsv"), filters.againstNoise(job));
      plot(
              rows.stream().filter(row -> !row.setting().synchronous()).toList(),
              row -> "Noise: " + Text.id(row.setting().pattern()),
              FilterStudy.Row::filter,
              "Noise level (%)",
              row -> 100 * row.setting().noiseLevel())
          .save(folder.resolve("noise.png"));
    }
    if (runs("layer-radius")) {
      List<FilterStudy.Row> rows =
          table(folder.resolve("layer-radius.tsv"), filters.againstLayerRadius(job));
      plot(
              rows,
              row -> row.filter() + ", 5 % white noise",
              row -> "dipoles at " + Text.number(row.setting().eccentricity()),
              "Layer radius",
              FilterStudy.Row::layerRadius)
          .save(folder.resolve("layer-radius.png"));
    }
    if (runs("blink")) {
      table(folder.resolve("blink.tsv"), filters.duringBlink(job))
          .forEach(
              row ->
                  job.note(
                      "During a blink, "
                          + row.filter()
                          + (row.sliding() ? " with sliding noise" : " with fixed noise")
                          + " has a relative error of "
                          + Text.number(row.error(), 2)
                          + "."));
    }
  }

  private boolean runs(String name) {
    return study.equals("all") || study.equals(name);
  }

  private static List<FilterStudy.Row> table(Path file, List<FilterStudy.Row> rows) {
    TableWriter.write(
        file,
        List.of(
            "noise_pattern",
            "noise_level",
            "time_courses",
            "eccentricity",
            "layer_radius",
            "filter",
            "noise_from",
            "relative_error"),
        rows,
        row -> {
          TwoDipoles setting = row.setting();
          return List.of(
              Text.id(setting.pattern()),
              setting.noiseLevel(),
              setting.synchronous() ? "synchronous" : "distinct",
              setting.eccentricity(),
              row.layerRadius(),
              row.filter(),
              row.sliding() ? "sliding" : "baseline",
              Math.rint(row.error() * 1e4) / 1e4);
        });
    return rows;
  }

  private static Canvas plot(
      List<FilterStudy.Row> rows,
      Function<FilterStudy.Row, String> panel,
      Function<FilterStudy.Row, String> curve,
      String axis,
      ToDoubleFunction<FilterStudy.Row> x) {
    return LinePlot.figure(
        groups(
            rows,
            panel,
            (title, own) ->
                new LinePlot(
                    title,
                    axis,
                    "Relative error",
                    groups(
                        own,
                        curve,
                        (name, points) ->
                            new LinePlot.Curve(
                                name,
                                points.stream().mapToDouble(x).toArray(),
                                points.stream().mapToDouble(FilterStudy.Row::error).toArray())))),
        2);
  }

  private static <T> List<T> groups(
      List<FilterStudy.Row> rows,
      Function<FilterStudy.Row, String> key,
      BiFunction<String, List<FilterStudy.Row>, T> make) {
    return rows.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(e -> make.apply(e.getKey(), e.getValue()))
        .toList();
  }
}
