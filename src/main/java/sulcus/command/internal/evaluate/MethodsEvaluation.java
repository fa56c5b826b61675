package sulcus.command.internal.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.analysis.Forward;
import sulcus.analysis.Head;
import sulcus.command.Job;
import sulcus.command.internal.simulate.Study;
import sulcus.core.Parallel;
import sulcus.core.Statistics;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.geometry.Vec3;
import sulcus.io.table.TableWriter;
import sulcus.simulate.Localisation;

/** Runs every inverse method on one set of simulations. */
public record MethodsEvaluation(String head, double noiseLevel, int draws, int seed)
    implements Study {
  /** The true skull's conductivity over the model's, where it is wrong. */
  private static final double WRONG_SKULL = 3;

  /** What is active: so many patches of a radius. */
  private enum Case {
    FOCAL(1, 4),
    EXTENDED(1, 18),
    CORRELATED(2, 8),
    DEEP(1, 8);

    private final int count;
    private final double radiusMm;

    Case(int count, double radiusMm) {
      this.count = count;
      this.radiusMm = radiusMm;
    }
  }

  private record Cell(String sensors, Case sources, Contender method) {
    Stream<Object> labels() {
      return Stream.of(sensors, Text.id(sources), Text.id(method));
    }
  }

  private record Row(Cell cell, int draw, Localisation.Score score) {}

  @Override
  public void run(Job job, Path folder) {
    Head model = Head.read(head, job);
    List<Stage> stages =
        List.of(
            Stage.eeg("EEG", model, 1, seed, job),
            Stage.eeg("EEG, wrong skull", model, WRONG_SKULL, seed, job),
            Stage.meg(model, seed, job));
    Stage first = stages.get(0);
    List<Vec3> deep = deepPlaces(first);
    List<Row> rows = new ArrayList<>();
    for (Stage stage : stages) {
      Forward triangles = stage.head().onTriangles().leadField(stage.sensors());
      Parallel.map(
              "Imaging " + stage.name(),
              draws * Case.values().length,
              job,
              k -> {
                Case sources = Case.values()[k / draws];
                SplittableRandom random = new SplittableRandom(10_000L * seed + k);
                Stage.Scene scene =
                    stage.scene(
                        first
                            .truth()
                            .cortex()
                            .scattered(
                                sources == Case.DEEP ? deep : first.truth().visible(),
                                sources.count,
                                sources.radiusMm,
                                random),
                        noiseLevel,
                        random);
                return Arrays.stream(Contender.values())
                    .filter(method -> method.suits(stage))
                    .map(
                        method -> {
                          job.quiet().step("", 0, 1);
                          return new Row(
                              new Cell(stage.name(), sources, method),
                              k % draws + 1,
                              method.score(stage, triangles, scene, random));
                        })
                    .toList();
              })
          .forEach(rows::addAll);
    }
    TableWriter.write(
        folder.resolve("methods-draws.tsv"),
        List.of(
            "sensors", "sources", "method", "draw", "localisation_error_mm", "spread_mm", "auc"),
        rows,
        row ->
            Stream.concat(
                    row.cell.labels(),
                    Stream.of(row.draw, row.score.errorMm(), row.score.spreadMm(), row.score.auc()))
                .toList());
    Map<Cell, List<Row>> cells =
        rows.stream()
            .collect(Collectors.groupingBy(Row::cell, LinkedHashMap::new, Collectors.toList()));
    TableWriter.write(
        folder.resolve("methods.tsv"),
        List.of("sensors", "sources", "method", "localisation_error_mm", "spread_mm", "auc"),
        List.copyOf(cells.values()),
        own ->
            Stream.concat(
                    own.get(0).cell.labels(),
                    Stream.<ToDoubleFunction<Localisation.Score>>of(
                            Localisation.Score::errorMm,
                            Localisation.Score::spreadMm,
                            Localisation.Score::auc)
                        .map(
                            figure ->
                                Math.rint(
                                        1e3
                                            * own.stream()
                                                .map(Row::score)
                                                .mapToDouble(figure)
                                                .average()
                                                .orElseThrow())
                                    / 1e3))
                .toList());
    job.note("The means of " + Text.count(draws, "draw") + " are in methods.tsv.");
  }

  /** The cortex that is furthest from the electrodes: the last quarter of it. */
  private static List<Vec3> deepPlaces(Stage stage) {
    LeadField field = stage.field().leadField();
    List<Vec3> electrodes =
        field.channels().stream()
            .map(channel -> Objects.requireNonNull(channel.position()))
            .toList();
    List<Vec3> places = field.sources().positions().list();
    double[] depths =
        places.stream()
            .mapToDouble(
                place -> electrodes.stream().mapToDouble(place::distance).min().orElseThrow())
            .toArray();
    double least = Statistics.quantile(depths, 0.75);
    return IntStream.range(0, depths.length)
        .filter(s -> depths[s] >= least)
        .mapToObj(places::get)
        .toList();
  }
}
