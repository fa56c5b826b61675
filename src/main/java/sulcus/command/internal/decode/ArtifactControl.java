package sulcus.command.internal.decode;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.Text;
import sulcus.decode.Accuracy;
import sulcus.decode.Trajectory;
import sulcus.io.result.Manifest;
import sulcus.io.table.TableWriter;
import sulcus.render.DecoderFigures;

/** Says which sensors a decoded movement comes from, and how much of it may be eyes. */
public final class ArtifactControl {
  private static final int LEAST_TRIALS = 5;

  /** Below this share of the variance there is no decoding to doubt. */
  private static final double DECODED = 0.05;

  private ArtifactControl() {}

  public static void write(
      Job job,
      Path folder,
      Manifest decoder,
      List<String> targets,
      List<Trajectory> paths,
      Supplier<Map<String, Accuracy>> shuffles,
      Supplier<Map<String, Double>> eyesHere) {
    Accuracy whole = Accuracy.of(paths);
    int[] known =
        IntStream.range(0, targets.size())
            .filter(k -> Double.isFinite(whole.axes().get(k).r()))
            .toArray();
    if (paths.size() < LEAST_TRIALS || known.length == 0) {
      return;
    }
    Map<String, Accuracy> scores = shuffles.get();
    if (!scores.isEmpty()) {
      TableWriter.write(
          folder.resolve("shuffled-sensors.tsv"),
          Stream.concat(
                  Stream.of("shuffled", "error"),
                  Arrays.stream(known).mapToObj(k -> targets.get(k) + "_r"))
              .toList(),
          List.copyOf(scores.entrySet()),
          row ->
              Stream.<Object>concat(
                      Stream.of(row.getKey(), row.getValue().error()),
                      Arrays.stream(known).mapToObj(k -> row.getValue().axes().get(k).r()))
                  .toList());
      Map<String, Double> errors = new LinkedHashMap<>();
      scores.forEach((group, score) -> errors.put(group, score.error()));
      errors.values().removeIf(error -> !Double.isFinite(error));
      job.result("error_with_shuffled", errors);
      job.note(
          "With a group of sensors from another trial, the error is: "
              + Text.list(
                  errors.entrySet().stream()
                      .map(error -> error.getKey() + " " + Text.number(error.getValue(), 3))
                      .toList())
              + ".");
      DecoderFigures.bars(
              "Positional error with these sensors shuffled",
              List.copyOf(errors.keySet()),
              errors.values().stream().mapToDouble(error -> error).toArray())
          .save(folder.resolve("shuffled-sensors.png"));
    }
    Map<String, Double> shares = new LinkedHashMap<>();
    Map<String, Double> here =
        known.length == targets.size()
                && paths.stream().filter(path -> Arrays.stream(known).allMatch(path::knows)).count()
                    >= 2 * LEAST_TRIALS
            ? eyesHere.get()
            : Map.of();
    for (int k : known) {
      double explained = Math.pow(Math.max(0, whole.axes().get(k).r()), 2);
      if (explained > DECODED
          && decoder.figures().get("eye_r2") instanceof Map<?, ?> eyes
          && eyes.get(targets.get(k)) instanceof Number alone) {
        double share =
            Math.min(
                1,
                Math.max(alone.doubleValue(), here.getOrDefault(targets.get(k), 0.0)) / explained);
        shares.put(targets.get(k), share);
        String finding =
            "The sensors nearest to the eyes, in these trials or those of the training, explain up"
                + " to "
                + Math.round(100 * share)
                + " % as much of "
                + targets.get(k)
                + " as the decoder does, so that much may be eyes.";
        if (share > 0.5) {
          job.warn(finding + " Remove them with preprocess --artifacts, and train again.");
        } else {
          job.note(finding);
        }
      }
    }
    job.result("eye_share", shares);
  }
}
