package sulcus.command.internal.imaging;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.group.PermutationTest;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.io.npy.Npy;
import sulcus.linalg.Matrix;
import sulcus.render.Canvas;
import sulcus.render.Drape;
import sulcus.render.EstimateFigure;
import sulcus.render.Look;
import sulcus.signal.TimeSpan;
import sulcus.signal.internal.Labels;

/**
 * Writes a permutation test beside its map: {@code t} or {@code f}, {@code significant} and {@code
 * p.npy}.
 */
public record Findings(
    SourceEstimate map, PermutationTest.Result test, double alpha, String statistic) {
  public Findings(SourceEstimate map, PermutationTest.Result test, double alpha) {
    this(map, test, alpha, "t");
  }

  private SourceEstimate t(String quantity) {
    return like(test.t(), quantity);
  }

  private SourceEstimate significant() {
    return like(
        significant(test, alpha), statistic + " where the corrected p ≤ " + Text.number(alpha));
  }

  /** t where the corrected p is at most {@code alpha}, and 0 elsewhere. */
  public static double[] significant(PermutationTest.Result test, double alpha) {
    return IntStream.range(0, test.p().length)
        .mapToDouble(e -> test.p()[e] <= alpha ? test.t()[e] : 0)
        .toArray();
  }

  long count() {
    return Arrays.stream(test.p()).filter(p -> p <= alpha).count();
  }

  private SourceEstimate like(double[] entries, String quantity) {
    return new SourceEstimate(
        map.sources(),
        map.times(),
        Matrix.wrap(map.values().rows(), map.times().length, entries),
        new Quantity(Quantity.Kind.STATISTIC, quantity, ""),
        map.title());
  }

  public void write(Job job, Path folder) {
    job.nested(Text.lower(statistic), t(statistic));
    job.nested("significant", significant());
    Npy.write(
        folder.resolve("p.npy"), Matrix.wrap(map.values().rows(), map.times().length, test.p()));
    tell(test, alpha, job);
  }

  /** Records and tells how many values are significant, and gives that count. */
  public static long tell(PermutationTest.Result test, double alpha, Job job) {
    long count = Arrays.stream(test.p()).filter(p -> p <= alpha).count();
    double least = Arrays.stream(test.p()).min().orElseThrow();
    job.results(Map.of("least_p", least, "significant_values", count));
    job.note(
        (count == 0
                ? "Nothing is significant"
                : count + " of " + test.p().length + " values are significant")
            + "; the least corrected p is "
            + Text.number(least, 2)
            + ".");
    return count;
  }

  /** The significant t, or all of it if there is none. */
  public Canvas figure(Drape drape) {
    return count() > 0
        ? figure(significant(), 0, drape)
        : figure(t(statistic + ", of which none is significant"), Look.USUAL.threshold(), drape);
  }

  public static Canvas figure(SourceEstimate map, double threshold, Drape drape) {
    int sample = map.peak().sample();
    return EstimateFigure.draw(
        map,
        Optional.empty(),
        sample,
        map.times().length > 1 ? Labels.of(TimeSpan.at(map.times()[sample])) : "",
        new Look(Look.ALL_ROUND, 0, threshold, false),
        drape);
  }
}
