package sulcus.command;

import java.nio.file.Path;
import java.util.List;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.analysis.Decoding;
import sulcus.analysis.Movements;
import sulcus.analysis.SensorControl;
import sulcus.command.internal.decode.ArtifactControl;
import sulcus.command.internal.decode.MovementOptions;
import sulcus.command.internal.decode.ScoreReport;
import sulcus.core.InputException;
import sulcus.core.UsageException;
import sulcus.decode.Decoder;
import sulcus.decode.Trajectory;
import sulcus.inverse.KeptFilter;
import sulcus.io.Contents;
import sulcus.io.result.DecoderFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.Staging;
import sulcus.linalg.Matrix;
import sulcus.render.DecoderFigures;

/** Applies a saved decoder. */
@Plugin(
    type = SulcusCommand.class,
    name = "decode",
    label = "Decode Movement...",
    priority = 420,
    headless = true,
    visible = false,
    description =
        "Decodes a movement from new trials or a recording, using only the past, and scores it"
            + " where it was measured.")
public final class DecodeCommand extends WritingCommand {

  @Parameter(
      label = "Decoder",
      description = "A train-decoder result. It holds its inverse filter, if it has one.",
      persist = false)
  private Input decoder = Input.NONE;

  @Parameter(
      label = "Data",
      description = "Trials or a continuous recording, with the decoder's channels and rate.",
      persist = false)
  private Input data = Input.NONE;

  @Parameter(
      label = "Tracker",
      description =
          "A motion tracker's table, as for train-decoder, to score against. Empty for the data's"
              + " channels of the targets' names, if any.",
      required = false,
      persist = false)
  private Input tracker = Input.NONE;

  @Parameter(
      label = "Time (s)",
      description =
          "The part of each trial to use, such as -0.5,1. Empty for the part that the decoder was"
              + " trained on.",
      required = false,
      persist = false)
  private TimeRange time = TimeRange.NONE;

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
      required = false,
      persist = false)
  private Input estimate = Input.NONE;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    Path folder = folder(job, "trajectory");
    Contents contents = job.read(decoder.text(), Decoder.class);
    Decoder saved =
        contents
            .first(Decoder.class)
            .orElseThrow(
                () ->
                    InputException.in(
                        job.path(decoder.text()),
                        "it does not hold a decoder, which --decoder needs. Run train-decoder"
                            + " first."));
    Manifest manifest = contents.first(Manifest.class).orElseThrow();
    Decoder used = estimate.isEmpty() ? saved : refiltered(job, saved, manifest);
    if (block > 0 && Boolean.parseBoolean(manifest.option("detrend"))) {
      throw new UsageException(
          "--block feeds the past alone, but this decoder was trained with --detrend, which needs"
              + " the whole trial. Leave out one of the two.");
    }
    Movements run =
        MovementOptions.preparation(manifest)
            .apply(
                Movements.read(
                    List.of(data.text()),
                    used.targets(),
                    tracker.isEmpty() ? List.of() : List.of(job.table(tracker.text())),
                    job));
    TimeRange span =
        time.isEmpty() && run.areTrials() ? new TimeRange(manifest.option("time")) : time;
    job.resolved("time", span.text());
    List<Trajectory> paths = Decoding.decode(used, run, span.span(), block);
    DecoderFiles.writePaths(folder.resolve("trajectory.tsv"), used.targets(), paths);
    DecoderFigures.paths(used.targets(), paths).save(folder.resolve("trajectory.png"));
    ScoreReport.write(
        job,
        folder,
        used.targets(),
        paths.stream().filter(path -> path.times().length > 0).toList());
    ArtifactControl.write(
        job,
        folder,
        manifest,
        used.targets(),
        paths,
        () -> SensorControl.shuffledSensors(used, run, span.span()),
        () -> SensorControl.eyeR2(used, run, span.span()));
    Path file = job.path(data.text());
    if (Lineage.current(job.path(decoder.text()), job).inputs().stream()
        .anyMatch(input -> Path.of(input.path()).startsWith(Staging.finalPath(file)))) {
      job.warn(
          "The decoder was trained on "
              + file
              + ", so its scores there are too good. Score it on other trials, or run evaluate"
              + " --study decoder.");
    }
  }

  private Decoder refiltered(Job job, Decoder saved, Manifest manifest) {
    if (manifest.option("gain").equals("timed")) {
      throw new UsageException(
          "--estimate cannot replace the filter of a decoder with --gain timed. Train it again on"
              + " the new estimate, or with a fixed gain.");
    }
    KeptFilter filter = MovementOptions.Inverse.read(job, estimate.text()).filter();
    Matrix weights = DecoderFiles.weights(job.path(decoder.text()));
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
}
