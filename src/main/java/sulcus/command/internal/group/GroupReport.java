package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sulcus.anatomy.internal.BuiltInAtlas;
import sulcus.command.Job;
import sulcus.command.internal.files.Summary;
import sulcus.command.internal.imaging.Findings;
import sulcus.geometry.Vec3;
import sulcus.group.PermutationTest;
import sulcus.group.Relabellings;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.Drape;
import sulcus.render.Look;

/** Writes what was found in a group: its mean map, and the maps, tables and picture of its test. */
public record GroupReport(Job job, Path folder, SourceEstimate mean, double alpha, Drape drape) {
  public static final String PICTURE = "group.png";

  void write(Optional<PermutationTest.Result> test) {
    job.results(EstimateFiles.write(folder, mean));
    job.note("The peak is " + Summary.peak(mean) + ".");
    List<Canvas> figures =
        new ArrayList<>(List.of(Findings.figure(mean, Look.USUAL.threshold(), drape)));
    test.ifPresent(
        found -> {
          Findings findings = new Findings(mean, found, alpha);
          findings.write(job, folder);
          if (!found.clusters().isEmpty()) {
            clusters(found);
          }
          figures.add(findings.figure(drape));
        });
    Canvas.stacked(figures).save(folder.resolve(PICTURE));
  }

  /** A cluster's entry of greatest |t|. */
  static int peak(PermutationTest.Cluster cluster, PermutationTest.Result found) {
    return Arrays.stream(cluster.entries())
        .reduce((a, b) -> Math.abs(found.t()[b]) > Math.abs(found.t()[a]) ? b : a)
        .orElseThrow();
  }

  private void clusters(PermutationTest.Result found) {
    double[] times = mean.times();
    TableWriter.write(
        folder.resolve("clusters.tsv"),
        List.of(
            "p",
            "mass",
            "vertices",
            "start",
            "end",
            "peak_t",
            "peak_time",
            "x",
            "y",
            "z",
            "region"),
        found.clusters(),
        cluster -> {
          int peak = peak(cluster, found);
          DoubleSummaryStatistics when =
              Arrays.stream(cluster.entries())
                  .mapToDouble(e -> times[e % times.length])
                  .summaryStatistics();
          Vec3 place = mean.sources().positions().get(peak / times.length);
          return List.of(
              cluster.p(),
              cluster.mass(),
              Arrays.stream(cluster.entries()).map(e -> e / times.length).distinct().count(),
              when.getMin(),
              when.getMax(),
              found.t()[peak],
              times[peak % times.length],
              place.x(),
              place.y(),
              place.z(),
              BuiltInAtlas.nameOf(mean.sources(), peak / times.length).orElse(""));
        });
  }

  /**
   * Tests each person's mean over each region and over all times; {@code maps} is people × entries.
   */
  static void regions(
      Job job,
      Path folder,
      Map<String, int[]> atlas,
      int times,
      Matrix maps,
      Matrix contrast,
      Optional<Relabellings> ways,
      List<String> people) {
    List<String> names = List.copyOf(atlas.keySet());
    List<int[]> vertices = List.copyOf(atlas.values());
    Matrix means =
        Matrix.of(
            maps.rows(),
            names.size(),
            (p, r) ->
                Arrays.stream(vertices.get(r))
                    .mapToDouble(e -> maps.get(p, e))
                    .average()
                    .orElseThrow());
    TableWriter.write(
        folder.resolve("people.tsv"),
        Stream.concat(Stream.of("estimate"), names.stream()).toList(),
        people.size(),
        p -> Stream.concat(Stream.of(people.get(p)), Arrays.stream(means.row(p)).boxed()).toList());
    double[] effects = contrast.times(means).data();
    Optional<PermutationTest.Result> test =
        ways.map(each -> new PermutationTest(means, each).byMaximum(job));
    TableWriter.write(
        folder.resolve("regions.tsv"),
        List.of("region", "vertices", "mean", "t", "p"),
        names.size(),
        r ->
            List.of(
                names.get(r),
                vertices.get(r).length / times,
                effects[r],
                test.map(found -> found.t()[r]).orElse(Double.NaN),
                test.map(found -> found.p()[r]).orElse(Double.NaN)));
  }
}
