package sulcus.command;

import java.util.List;
import java.util.function.Function;
import org.scijava.plugin.Parameter;
import sulcus.analysis.Atlas;
import sulcus.analysis.FilterImaging;
import sulcus.analysis.Recordings;
import sulcus.analysis.SensorKinds;
import sulcus.analysis.SignalStep;
import sulcus.analysis.Trials;
import sulcus.command.internal.group.LikeEstimates;
import sulcus.command.internal.report.ResultHead;
import sulcus.core.Text;
import sulcus.inverse.KeptFilter;
import sulcus.io.Contents;
import sulcus.io.result.Manifest;
import sulcus.render.Drape;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;
import sulcus.spectral.SignalSet;

/**
 * The options of the commands that work on sensors, or through a kept filter on sources and
 * regions.
 */
public abstract class SignalCommand extends WritingCommand {
  @Parameter(
      label = "Data",
      description =
          "An epoch result or a file of trials. spectrum and connectivity also take a recording.",
      persist = false)
  Input data = Input.NONE;

  @Parameter(
      label = "Estimate",
      description =
          "The result of an imaging method, whose filter takes the data to its sources. Empty for"
              + " the sensors.",
      required = false,
      persist = false)
  Input estimate = Input.NONE;

  @Parameter(
      label = "Atlas",
      description =
          "Regions of those sources: aal, brodmann, or any atlas that regions takes. FILE:NAME,NAME"
              + " picks some.",
      required = false,
      persist = false)
  Input atlas = Input.NONE;

  @Parameter(
      label = "Condition",
      description = "The condition to take. Empty for the first.",
      required = false,
      persist = false)
  String condition = "";

  @Parameter(
      label = "Versus",
      description =
          "A condition to set against it. Power is then in dB, and anything else a difference.",
      required = false,
      persist = false)
  String versus = "";

  @Parameter(
      label = "Induced only",
      description = "Take each condition's average from its trials first.",
      required = false,
      persist = false)
  boolean induced;

  @Parameter(
      label = "Channels",
      description = "Without an estimate, which sensors to take.",
      required = false,
      persist = false)
  SensorKinds channels = SensorKinds.ALL;

  @Parameter(
      label = "Only channels",
      description =
          "Without an estimate, the names of the channels to take, of any type. Empty for all good"
              + " EEG and MEG.",
      required = false,
      persist = false)
  String only = "";

  @Parameter(
      label = "Bad channels",
      description =
          "Without an estimate, names of channels to leave out, beyond those that the data mark"
              + " bad.",
      required = false,
      persist = false)
  String bad = "";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  SignalCommand() {}

  /** Reads the inputs, and gives a step with the shared options set. */
  final <S extends SignalStep<S>> S step(
      Job job, Function<Trials, S> ofTrials, Function<Recordings, S> ofRecording, String other) {
    Contents contents = job.read(data.text(), Evoked.class);
    S step =
        (contents.first(Recording.class).isPresent() && contents.first(Epochs.class).isEmpty()
                ? ofRecording.apply(Recordings.read("--data", List.of(data.text()), job))
                : ofTrials.apply(Trials.of(job.path(data.text()).toString(), contents)))
            .reportingTo(job)
            .condition(condition)
            .versus(other)
            .channels(channels)
            .only(Text.split(only, ",").toArray(String[]::new))
            .without(Text.split(bad, ",").toArray(String[]::new));
    if (!estimate.isEmpty()) {
      Contents kept = job.read(estimate.text(), KeptFilter.class);
      step = step.through(FilterImaging.of(job.path(estimate.text()), kept));
      Manifest made = kept.first(Manifest.class).orElseThrow();
      job.result("head", made.figureGroup("head"));
      job.result(LikeEstimates.FILTER, (made.command() + " " + made.option("method")).strip());
    }
    step = atlas.isEmpty() ? step : step.regions(new Atlas(atlas.text(), job));
    return induced ? step.induced() : step;
  }

  /** What maps are drawn over. */
  final Drape drape(Job job, SignalSet signals) {
    return signals
        .sources()
        .map(
            sources -> ResultHead.drape(job.path(estimate.text()), sources.space(), List.of(), job))
        .orElse(Drape.NONE);
  }
}
