package sulcus.command.internal.group;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.group.internal.Corrections;
import sulcus.group.internal.Fit;
import sulcus.group.internal.Hypothesis;
import sulcus.group.internal.MapStore;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;

/**
 * Each person's mean over each region and over all times.
 *
 * @param atlas each region's entries
 * @param times how many entries each vertex has
 */
record RegionMeans(Map<String, int[]> atlas, int times, List<double[]> people) {
  void add(double[] map) {
    people.add(
        atlas.values().stream()
            .mapToDouble(
                entries -> Arrays.stream(entries).mapToDouble(e -> map[e]).average().orElseThrow())
            .toArray());
  }

  /** Unless {@code tested}, the hypothesis only gives the means. */
  void write(Path folder, List<String> rows, Hypothesis hypothesis, boolean tested, Job job) {
    List<String> names = List.copyOf(atlas.keySet());
    List<int[]> entries = List.copyOf(atlas.values());
    TableWriter.write(
        folder.resolve("people.tsv"),
        Stream.concat(Stream.of("estimate"), names.stream()).toList(),
        rows.size(),
        p -> Stream.concat(Stream.of(rows.get(p)), Arrays.stream(people.get(p)).boxed()).toList());
    Fit fit =
        new Fit(
            MapStore.of(Matrix.of(rows.size(), names.size(), (p, r) -> people.get(p)[r])),
            hypothesis,
            job);
    double[] p = tested ? new Corrections(fit, job).byMaximum().p() : new double[0];
    TableWriter.write(
        folder.resolve("regions.tsv"),
        List.of("region", "vertices", "mean", Text.lower(hypothesis.statistic()), "p"),
        names.size(),
        r ->
            List.of(
                names.get(r),
                entries.get(r).length / times,
                fit.effect()[r],
                tested ? fit.statistic()[r] : Double.NaN,
                tested ? p[r] : Double.NaN));
  }
}
