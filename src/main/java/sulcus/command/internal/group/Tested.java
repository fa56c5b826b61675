package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.anatomy.SourceGrid;
import sulcus.anatomy.SourceSpace;
import sulcus.anatomy.internal.SourceAreas;
import sulcus.core.Text;
import sulcus.geometry.Vec3;
import sulcus.geometry.Warp;
import sulcus.group.PermutationTest;
import sulcus.group.internal.Fit;
import sulcus.group.internal.MapStore;
import sulcus.group.internal.Variable;
import sulcus.io.table.TableWriter;
import sulcus.render.PeoplePlot;

/** A group's test, and what is told of each of its clusters whatever the maps hold. */
public final class Tested {
  public static final String CLUSTERS = "clusters.tsv";
  public static final String PEOPLE = "cluster-people.png";
  private static final int MOST_DRAWN = 24;

  /** A column of the table of clusters, from a cluster's entries and its peak among them. */
  record Column(String title, BiFunction<int[], Integer, Object> cell) {
    static Column atPeak(String title, IntFunction<Object> cell) {
      return new Column(title, (entries, peak) -> cell.apply(peak));
    }

    /** The least and the greatest of the entries' values. */
    static Stream<Column> range(String low, String high, IntToDoubleFunction value) {
      return Stream.of(
          new Column(
              low,
              (entries, peak) -> Arrays.stream(entries).mapToDouble(value).min().orElseThrow()),
          new Column(
              high,
              (entries, peak) -> Arrays.stream(entries).mapToDouble(value).max().orElseThrow()));
    }

    /** How many places the entries lie at, if each place has so many. */
    static Column places(String title, int each) {
      return new Column(
          title, (entries, peak) -> Arrays.stream(entries).map(e -> e / each).distinct().count());
    }

    static Stream<Column> position(String prefix, IntFunction<Vec3> place) {
      return Stream.of(
          atPeak(prefix + "x", e -> place.apply(e).x()),
          atPeak(prefix + "y", e -> place.apply(e).y()),
          atPeak(prefix + "z", e -> place.apply(e).z()));
    }

    /** The peak's place in MNI space, and the cluster's area or volume. */
    static Stream<Column> anatomy(SourceSpace sources, int each) {
      Warp toMni = Objects.requireNonNull(sources.warp());
      Optional<double[]> areas = SourceAreas.of(sources);
      double voxel =
          areas.isPresent()
              ? 0
              : SourceGrid.of(sources.positions())
                  .map(grid -> grid.grid().voxelMm3())
                  .orElse(Double.NaN);
      return Stream.concat(
          position("mni_", e -> toMni.apply(sources.positions().get(e / each))),
          Stream.of(
              new Column(
                  areas.isPresent() ? "area_mm2" : "volume_mm3",
                  (entries, peak) ->
                      Arrays.stream(entries)
                          .map(e -> e / each)
                          .distinct()
                          .mapToDouble(s -> areas.map(own -> own[s]).orElse(voxel))
                          .sum())));
    }
  }

  private final PermutationTest.Result result;
  private final Fit fit;
  private final MapStore maps;
  private final Comparison comparison;
  private final double alpha;

  Tested(
      PermutationTest.Result result, Fit fit, MapStore maps, Comparison comparison, double alpha) {
    this.result = result;
    this.fit = fit;
    this.maps = maps;
    this.comparison = comparison;
    this.alpha = alpha;
  }

  PermutationTest.Result result() {
    return result;
  }

  /** t or F. */
  String statistic() {
    return fit.hypothesis().statistic();
  }

  /** The statistic at a cluster's peak. */
  Column peakColumn() {
    return Column.atPeak("peak_" + Text.lower(statistic()), e -> result.t()[e]);
  }

  private int peak(PermutationTest.Cluster cluster) {
    return greatest(cluster.entries(), result.t());
  }

  private static int greatest(int[] entries, double[] values) {
    return Arrays.stream(entries)
        .reduce((a, b) -> Math.abs(values[b]) > Math.abs(values[a]) ? b : a)
        .orElseThrow();
  }

  /**
   * Writes the table of clusters, and each person's mean in the significant ones.
   *
   * @param own what the table says between a cluster's p and its effect's size
   * @param region the name of an entry's place
   * @param unit that of the people's maps
   */
  void write(Path folder, Stream<Stream<Column>> own, IntFunction<String> region, String unit) {
    if (result.clusters().isEmpty()) {
      return;
    }
    List<Column> columns =
        Stream.concat(
                own.flatMap(each -> each),
                Stream.of(
                    Column.atPeak("peak_effect", e -> fit.effect()[e]),
                    Column.atPeak(
                        "cohen_d",
                        e ->
                            fit.spread(e) > 0
                                ? fit.effect()[e] / (comparison.spreadsPerD() * fit.spread(e))
                                : Double.NaN),
                    Column.atPeak("partial_eta2", fit::explained),
                    new Column(
                        "strongest_in",
                        (entries, peak) -> region.apply(greatest(entries, fit.effect())))))
            .toList();
    TableWriter.write(
        folder.resolve(CLUSTERS),
        Stream.concat(Stream.of("p", "mass"), columns.stream().map(Column::title)).toList(),
        result.clusters(),
        cluster -> {
          int peak = peak(cluster);
          return Stream.concat(
                  Stream.of(cluster.p(), cluster.mass()),
                  columns.stream().map(column -> column.cell.apply(cluster.entries(), peak)))
              .toList();
        });
    List<PermutationTest.Cluster> found =
        result.clusters().stream()
            .filter(cluster -> cluster.p() <= alpha)
            .limit(MOST_DRAWN)
            .toList();
    if (!found.isEmpty()) {
      people(folder, found, region, unit);
    }
  }

  private void people(
      Path folder, List<PermutationTest.Cluster> found, IntFunction<String> region, String unit) {
    List<double[]> means = found.stream().map(cluster -> maps.means(cluster.entries())).toList();
    List<Variable> labels =
        Stream.concat(Stream.of(comparison.people()), comparison.by().stream()).toList();
    TableWriter.write(
        folder.resolve("cluster-people.tsv"),
        Stream.concat(
                labels.stream().map(Variable::name),
                IntStream.rangeClosed(1, found.size()).mapToObj(c -> "cluster_" + c))
            .toList(),
        maps.rows(),
        row ->
            Stream.concat(
                    labels.stream().map(label -> label.text(row)),
                    means.stream().map(own -> own[row]))
                .toList());
    // A covariate, or what changes within people, goes along the axis, and other factors give
    // colours.
    List<Variable> by =
        comparison.by().stream()
            .sorted(
                Comparator.comparing(Variable::isFactor).thenComparingLong(each -> -cells(each)))
            .toList();
    Variable across =
        by.isEmpty()
            ? new Variable("", List.of(maps.rows() + " people"), new double[maps.rows()])
            : by.get(0);
    PeoplePlot.figure(
            IntStream.range(0, found.size())
                .mapToObj(
                    c ->
                        new PeoplePlot(
                            ((c + 1) + ". " + region.apply(peak(found.get(c)))).strip()
                                + ", p = "
                                + Text.number(found.get(c).p(), 2),
                            across.name(),
                            across.levels(),
                            "Mean in the cluster",
                            unit,
                            IntStream.range(0, maps.rows())
                                .mapToObj(
                                    row ->
                                        new PeoplePlot.Dot(
                                            across.values()[row],
                                            means.get(c)[row],
                                            (int) comparison.people().values()[row],
                                            by.stream()
                                                .skip(1)
                                                .filter(Variable::isFactor)
                                                .map(each -> each.name() + " " + each.text(row))
                                                .collect(Collectors.joining(", "))))
                                .toList()))
                .toList())
        .save(folder.resolve(PEOPLE));
  }

  /** How many pairs of a person and a value there are. */
  private long cells(Variable variable) {
    return IntStream.range(0, maps.rows())
        .mapToObj(row -> comparison.people().values()[row] + " " + variable.text(row))
        .distinct()
        .count();
  }
}
