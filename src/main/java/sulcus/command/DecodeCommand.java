package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.decode.Accuracy;
import sulcus.decode.Decoder;
import sulcus.decode.Trajectory;
import sulcus.inverse.KeptFilter;
import sulcus.io.Contents;
import sulcus.io.result.DecoderFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.io.table.TableWriter;
import sulcus.linalg.Matrix;
import sulcus.render.DecoderFigures;

/** Applies a saved decoder. */
@Plugin(
    type = SulcusCommand.class,
    name = "decode",
    label = "Decode Movement...",
    priority = 420,
    headless = true,
    description =
        "Decodes a movement from new trials or a recording, using only the past, and scores it"
            + " where it was measured.")
public final class DecodeCommand extends WritingCommand {
  /** Fewer trials have too few orders for a chance level. */
  private static final int LEAST_SHUFFLED = 5;

  @Parameter(
      label = "Decoder",
      description = "A train-decoder result. It holds its inverse filter, if it has one.",
      style = Style.INPUT,
      persist = false)
  private String decoder = "";

  @Parameter(
      label = "Data",
      description = "Trials or a continuous recording, with the decoder's channels and rate.",
      style = Style.INPUT,
      persist = false)
  private String data = "";

  @Parameter(
      label = "Tracker",
      description =
          "A motion tracker's table, as for train-decoder, to score against. Empty for the data's"
              + " channels of the targets' names, if any.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String tracker = "";

  @Parameter(
      label = "Time (s)",
      description =
          "The part of each trial to use, such as -0.5,1. Empty for the part that the decoder was"
              + " trained on.",
      required = false,
      persist = false)
  private String time = "";

  @Parameter(
      label = "Block (s)",
      description =
          "Feed the decoder so much at a time, as a live system would; the result is the same. 0"
              + " for whole trials.",
      min = "0",
      required = false,
      persist = false)
  private double block;

  @Parameter(
      label = "Estimate",
      description =
          "An estimate on the same sources, whose filter replaces the decoder's own, as for a new"
              + " head position.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String estimate = "";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "trajectory");
    Contents contents = job.read(decoder, Decoder.class);
    Decoder saved =
        contents
            .first(Decoder.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(decoder),
                        "it does not hold a decoder, which --decoder needs. Run train-decoder"
                            + " first."));
    Manifest manifest = contents.first(Manifest.class).orElseThrow();
    Decoder used = estimate.isBlank() ? saved : refiltered(job, saved, manifest);
    MovementRun run = MovementRun.read(job, data);
    run.requireRate(used.terms().bins().rateHz(), "the decoder was trained");
    if (!run.hasTrials() && used.terms().isWindowed()) {
      throw InputException.in(
          run.file(),
          "this is a continuous recording, but the decoder's inverse filter changes with the time"
              + " from an event. Run epoch on it first.");
    }
    String span =
        time.isBlank() && run.hasTrials() ? manifest.options().get("time").getAsString() : time;
    job.resolved("time", span);
    List<MovementData.Taken> trials =
        MovementData.toDecode(job, run, used.targets(), tracker).take(used.channels(), span);
    int samples =
        block == 0 ? Integer.MAX_VALUE : (int) Math.max(1, Math.rint(block * run.rateHz()));
    List<Trajectory> paths =
        Parallel.map(
            "Decoding",
            trials.size(),
            job,
            i ->
                used.decode(trials.get(i).trial(), samples, trials.size() > 1 ? job.quiet() : job));
    long brief = paths.stream().filter(path -> path.times().length == 0).count();
    String needed =
        "shorter than the "
            + Text.number(used.lags() * used.terms().bins().seconds())
            + " s that the decoder's lags span";
    if (brief == paths.size()) {
      throw InputException.in(run.file(), "all its trials are " + needed + ". Give longer ones.");
    }
    if (brief > 0) {
      job.warn("Left out " + Text.count(brief, "trial") + " " + needed + ".");
    }
    DecoderFiles.writePaths(folder.resolve("trajectory.tsv"), used.targets(), paths);
    DecoderFigures.paths(used.targets(), paths).save(folder.resolve("trajectory.png"));
    score(
        job,
        folder,
        used.targets(),
        paths.stream().filter(path -> path.times().length > 0).toList());
    if (manifest.inputs().stream()
        .anyMatch(input -> Path.of(input.path()).startsWith(Staging.finalPath(run.file())))) {
      job.warn(
          "The decoder was trained on "
              + run.file()
              + ", so its scores there are too good. Score it on other trials, or run evaluate"
              + " --study decoder.");
    }
  }

  private Decoder refiltered(Job job, Decoder saved, Manifest manifest) {
    KeptFilter filter = MovementData.Inverse.read(job, estimate).filter();
    Matrix weights = DecoderFiles.weights(job.path(decoder));
    if (!manifest.text("from").equals("sources")
        || weights.columns() != filter.sources().size() * filter.components()) {
      throw new InputException(
          "--estimate has other sources than the decoder, which was trained on "
              + weights.columns()
              + " "
              + manifest.text("from")
              + ". Give an estimate of the same method on the same cortex, or leave it out.");
    }
    return saved.through(filter, weights);
  }

  private static void score(Job job, Path folder, List<String> targets, List<Trajectory> paths) {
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
