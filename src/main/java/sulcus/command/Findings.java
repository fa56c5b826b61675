package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sulcus.core.Text;
import sulcus.group.PermutationTest;
import sulcus.inverse.SourceEstimate;
import sulcus.io.npy.Npy;
import sulcus.io.result.EstimateFiles;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.signal.TimeSpan;

/** Writes a permutation test beside its map: {@code t}, {@code significant} and {@code p.npy}. */
record Findings(SourceEstimate map, PermutationTest.Result test, double alpha) {
  private SourceEstimate t(String quantity) {
    return like(test.t(), quantity);
  }

  private SourceEstimate significant() {
    return like(
        IntStream.range(0, test.p().length)
            .mapToDouble(e -> test.p()[e] <= alpha ? test.t()[e] : 0)
            .toArray(),
        "t where the corrected p ≤ " + Text.number(alpha));
  }

  long count() {
    return Arrays.stream(test.p()).filter(p -> p <= alpha).count();
  }

  private SourceEstimate like(double[] entries, String quantity) {
    return new SourceEstimate(
        map.sources(),
        map.times(),
        Matrix.wrap(map.values().rows(), map.times().length, entries),
        quantity,
        "",
        map.title());
  }

  void write(Job job, Path folder) {
    nest(job, "t", t("t"));
    nest(job, "significant", significant());
    Npy.write(
        folder.resolve("p.npy"), Matrix.wrap(map.values().rows(), map.times().length, test.p()));
    double least = Arrays.stream(test.p()).min().orElseThrow();
    job.results(Map.of("least_p", least, "significant_values", count()));
    job.note(
        (count() == 0
                ? "Nothing is significant"
                : count() + " of " + test.p().length + " values are significant")
            + "; the least corrected p is "
            + Text.number(least, 2)
            + ".");
  }

  /** The significant t, or all of it if there is none. */
  Canvas figure() {
    return count() > 0
        ? figure(significant(), 0)
        : figure(t("t, of which none is significant"), Look.USUAL.threshold());
  }

  static Canvas figure(SourceEstimate map, double threshold) {
    int sample = map.peak().sample();
    return EstimateFigure.draw(
        map,
        Optional.empty(),
        sample,
        map.times().length > 1 ? TimeSpan.at(map.times()[sample]).toString() : "",
        new Look(Look.ALL_ROUND, 0, threshold, false));
  }

  private static void nest(Job job, String name, SourceEstimate inner) {
    job.nested(
        name,
        EstimateFiles.KIND,
        folder -> {
          Map<String, Object> results = new TreeMap<>(EstimateFiles.write(folder, inner));
          results.put("head", job.head());
          return results;
        });
  }
}
