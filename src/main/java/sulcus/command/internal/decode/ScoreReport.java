package sulcus.command.internal.decode;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.decode.Accuracy;
import sulcus.decode.Trajectory;
import sulcus.io.table.TableWriter;

/** Scores decoded paths against the measured ones, and writes the scores. */
public final class ScoreReport {
  /** Fewer trials have too few orders for a chance level. */
  private static final int LEAST_SHUFFLED = 5;

  private ScoreReport() {}

  public static void write(Job job, Path folder, List<String> targets, List<Trajectory> paths) {
    int[] known =
        IntStream.range(0, targets.size())
            .filter(k -> paths.stream().anyMatch(path -> path.knows(k)))
            .toArray();
    long bins = paths.stream().mapToLong(path -> path.times().length).sum();
    long gaps =
        paths.stream()
            .mapToLong(path -> Arrays.stream(path.decoded().row(0)).filter(Double::isNaN).count())
            .sum();
    job.results(Map.of("trials", paths.size(), "bins", bins));
    if (gaps > 0) {
      job.warn(
          "Missing signal samples leave "
              + gaps
              + " of "
              + Text.count(bins, "bin")
              + " without a decoded value.");
    }
    if (known.length == 0) {
      job.note(
          "Decoded "
              + Text.count(bins, "bin")
              + ". The data have no measured "
              + Text.list(targets)
              + " to score against.");
      return;
    }
    Accuracy accuracy = Accuracy.of(paths);
    Map<String, Object> scores = new LinkedHashMap<>();
    for (int k : known) {
      Accuracy.Axis axis = accuracy.axes().get(k);
      long missing =
          paths.stream()
              .mapToLong(
                  path -> Arrays.stream(path.measured().row(k)).filter(Double::isNaN).count())
              .sum();
      Accuracy.Chance chance =
          paths.size() < LEAST_SHUFFLED
              ? new Accuracy.Chance(Double.NaN, Double.NaN)
              : Accuracy.chance(paths, k);
      Map<String, Object> own =
          defined(
              Map.of(
                  "r",
                  axis.r(),
                  "r2",
                  axis.r2(),
                  "trial_r",
                  axis.trialR(),
                  "trial_r2",
                  axis.trialR2(),
                  "chance_r",
                  chance.mean(),
                  "chance_r_95",
                  chance.upper()));
      own.put("missing_bins", missing);
      scores.put(targets.get(k), own);
      job.note(
          targets.get(k)
              + (Double.isNaN(axis.r())
                  ? " does not move, so it has no correlation"
                  : ": r = "
                      + Text.number(axis.r(), 3)
                      + " and R² = "
                      + Text.number(axis.r2(), 3)
                      + " over all samples")
              + (missing > 0
                  ? ", without " + Text.count(missing, "bin") + " where it is missing"
                  : "")
              + (Double.isNaN(chance.mean())
                  ? "."
                  : "; shuffled trials give r = "
                      + Text.number(chance.mean(), 2)
                      + ", and under "
                      + Text.number(chance.upper(), 2)
                      + " in 95 %."));
    }
    job.result("scores", scores);
    job.results(defined(Map.of("error", accuracy.error(), "rms_error", accuracy.rmsError())));
    job.note(
        "The positional error is "
            + Text.number(accuracy.error(), 3)
            + " (RMS "
            + Text.number(accuracy.rmsError(), 3)
            + "), in the targets' unit.");
    writeTrials(folder, targets, known, paths);
  }

  private static void writeTrials(
      Path folder, List<String> targets, int[] known, List<Trajectory> paths) {
    TableWriter.write(
        folder.resolve("scores.tsv"),
        Stream.concat(
                Stream.of("trial", "error", "rms_error"),
                Arrays.stream(known)
                    .mapToObj(targets::get)
                    .flatMap(name -> Stream.of(name + "_r", name + "_r2")))
            .toList(),
        paths,
        path -> {
          Accuracy own = Accuracy.of(List.of(path));
          return Stream.<Object>concat(
                  Stream.of(path.trial(), own.error(), own.rmsError()),
                  Arrays.stream(known)
                      .mapToObj(own.axes()::get)
                      .flatMap(axis -> Stream.of(axis.r(), axis.r2())))
              .toList();
        });
  }

  /** JSON has no way to write what is not a number. */
  private static Map<String, Object> defined(Map<String, Double> figures) {
    Map<String, Object> kept = new TreeMap<>(figures);
    kept.values().removeIf(value -> !Double.isFinite((Double) value));
    return kept;
  }
}
