package sulcus.command;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.Contents;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.FirFilter;
import sulcus.signal.Recording;
import sulcus.signal.clean.LostPatterns;
import sulcus.signal.clean.Referencing;
import sulcus.signal.clean.Trend;

/** Cleans a continuous recording, trials or averages. */
@Plugin(
    type = SulcusCommand.class,
    name = "preprocess",
    label = "Preprocess Recording...",
    priority = 950,
    headless = true,
    description =
        "Filters, resamples and re-references a recording, mends bad channels, and removes blinks"
            + " and heartbeats. It baselines, filters and re-references trials and averages too."
            + " Only the steps that are asked for are done.")
public final class PreprocessCommand extends WritingCommand {
  @Parameter(
      label = "Recording",
      description = "A continuous recording; or trials or averages, as an epoch result or a file.",
      style = Style.INPUT,
      persist = false)
  private String data = "";

  @Parameter(
      label = "Band (Hz)",
      description =
          "A zero-phase band-pass, such as 1,40; 0 leaves an end open. Empty for no filter.",
      required = false,
      persist = false)
  private String band = "";

  @Parameter(
      label = "Notch (Hz)",
      description = "The mains frequency, such as 50, which is stopped with its harmonics.",
      required = false,
      persist = false)
  private String notch = "";

  @Parameter(
      label = "Resample (Hz)",
      description = "A new sampling rate. Events and triggers keep their times.",
      required = false,
      persist = false)
  private String resample = "";

  @Parameter(
      label = "Detrend",
      description = "Subtract the straight line through each channel.",
      required = false,
      persist = false)
  private boolean detrend;

  @Parameter(
      label = "Baseline (s)",
      description =
          "For trials and averages, the span whose mean is subtracted, such as -0.2,0; or auto for"
              + " all before 0. Empty for none.",
      required = false,
      persist = false)
  private String baseline = "";

  @Parameter(
      label = "Reference",
      description = "A new EEG reference: average, or channels whose mean it is, such as A1,A2.",
      required = false,
      persist = false)
  private String reference = "";

  @Parameter(
      label = "Add reference",
      description =
          "The electrode that the EEG was measured against, if the file lacks it. It is added as"
              + " zeros before re-referencing.",
      required = false,
      persist = false)
  private String addReference = "";

  @Parameter(
      label = "Bad channels",
      description =
          "Labels, auto to find them, or marked for only those that the file marks. Bad electrodes"
              + " are interpolated; other channels are marked.",
      required = false,
      persist = false)
  private String bad = "";

  @Parameter(
      label = "Mark only",
      description = "Mark bad electrodes without interpolating them.",
      required = false,
      persist = false)
  private boolean markOnly;

  @Parameter(
      label = "Bad spans (s)",
      description =
          "Spans to mark as bad, such as 12:14.5,80:83, in seconds from the first sample.",
      required = false,
      persist = false)
  private String badSpans = "";

  @Parameter(
      label = "Sensors",
      description =
          "A position file, a recording or 10-05; the positions are stored in the result. Empty for"
              + " the data's own, or else those of the 10-05 labels.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String sensors = "";

  @Parameter(
      label = "Artifacts",
      description =
          "What to remove from the EEG and MEG: blinks, heartbeats, or blinks,heartbeats.",
      required = false,
      persist = false)
  private String artifacts = "";

  @Parameter(
      label = "Method",
      description = "How the artifacts' components are found.",
      choices = {"projection", "ica"},
      required = false,
      persist = false)
  private String method = "projection";

  @Parameter(
      label = "Components",
      description =
          "The components to remove, as an earlier run's figure names them, such as eeg1,eeg4; or"
              + " none. Empty to pick them by their scores.",
      required = false,
      persist = false)
  private String components = "";

  @Parameter(
      label = "EOG channel",
      description =
          "The channel that shows blinks. Empty for the EOG, or else the frontal electrodes.",
      required = false,
      persist = false)
  private String eog = "";

  @Parameter(
      label = "ECG channel",
      description =
          "The channel that shows heartbeats. Empty for the ECG, or else the magnetometers' mean.",
      required = false,
      persist = false)
  private String ecg = "";

  @Parameter(
      label = "ICA size",
      description = "The most independent components per sensor type.",
      min = "2",
      max = "200",
      required = false,
      persist = false)
  private int icaSize = 50;

  @Parameter(
      label = "Seed",
      description = "The same seed gives the same independent components.",
      min = "0",
      required = false,
      persist = false)
  private int seed = 1;

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    ArtifactRemoval removal =
        new ArtifactRemoval(artifacts, method, components, eog, ecg, icaSize, seed);
    // A slip in the options is told before any file is touched.
    removal.kinds();
    Path folder = folder(job, "recording");
    Contents contents = job.read(data, baseline.isBlank() ? Recording.class : Evoked.class);
    Optional<Recording> continuous = contents.first(Recording.class);
    boolean cut =
        contents.first(Epochs.class).isPresent() || contents.first(Evoked.class).isPresent();
    if (cut && (continuous.isEmpty() || !baseline.isBlank())) {
      if (!(resample + badSpans + artifacts).isBlank()) {
        throw InputException.in(
            job.path(data),
            "it holds trials or averages, but --resample, --bad-spans and --artifacts need a"
                + " continuous recording. Give them before epoch.");
      }
      job.writes("epochs");
      new TrialCleaning(
              job,
              data,
              baseline,
              !(band + notch).isBlank() || detrend,
              given -> cleaned(given, removal, folder, job))
          .write(contents, folder);
      return;
    }
    if (continuous.isEmpty()) {
      throw InputException.in(
          job.path(data), "it does not hold a recording, trials or averages, which --data needs.");
    }
    if (!baseline.isBlank()) {
      throw InputException.in(
          job.path(data),
          "this is a continuous recording, which has no baseline. Give --baseline to epoch.");
    }
    Recording recording = cleaned(continuous.get(), removal, folder, job);
    FifWriter.write(folder.resolve(Results.RECORDING), recording, job);
    report(job, recording);
  }

  private Recording cleaned(Recording given, ArtifactRemoval removal, Path folder, Job job) {
    Recording recording =
        BadData.withChannels(bad, filtered(BadData.withSpans(badSpans, given), job), job);
    if (!addReference.isBlank()) {
      electrodes("--add-reference", recording);
      recording = Referencing.withReferenceElectrode(recording, addReference.strip(), job);
    }
    if (!sensors.isBlank()) {
      recording =
          recording.withSensors(
              SensorPlaces.read(
                  job, sensors, Optional.of(recording.sensors()), SensorSetup.FITTED));
    }
    if (!removal.kinds().isEmpty()) {
      recording = removal.apply(recording, folder, job);
    }
    if (!bad.isBlank() && !markOnly) {
      recording = BadData.interpolated(recording, job);
    }
    return reference.isBlank() ? recording : referenced(recording);
  }

  private static void report(Job job, Recording recording) {
    Map<String, Integer> ranks = new LinkedHashMap<>();
    LostPatterns.rank(recording, job).forEach((type, rank) -> ranks.put(Text.id(type), rank));
    ranks.forEach(
        (type, rank) ->
            job.note(
                "The "
                    + type
                    + " channels have rank "
                    + rank
                    + (type.equals("eeg") ? " against their average." : ".")));
    job.result("rank", ranks);
    job.result("rate_hz", recording.rateHz());
    job.result("marked_bad", recording.sensors().names(recording.sensors().indices(Channel::bad)));
  }

  private Recording filtered(Recording given, Job job) {
    Recording recording = detrend ? Trend.removed(given, job) : given;
    if (!band.isBlank()) {
      recording = recording.bandPassed(Values.band(band), job);
    }
    if (!notch.isBlank()) {
      recording =
          recording.filtered(FirFilter.notch(Values.numbers("--notch", notch), recording.rateHz()));
    }
    if (resample.isBlank()) {
      return recording;
    }
    double rateHz = Values.number("--resample", resample);
    if (rateHz <= 0) {
      throw new UsageException("--resample must be a rate above 0 Hz, such as 250.");
    }
    return recording.resampled(rateHz);
  }

  private Recording referenced(Recording recording) {
    int[] electrodes = electrodes("--reference", recording);
    int[] rows =
        reference.strip().equalsIgnoreCase("average")
            ? electrodes
            : ChannelSelection.rows("--reference", reference, recording.sensors());
    if (rows.length == 0
        || Arrays.stream(rows)
            .mapToObj(recording.sensors()::get)
            .anyMatch(c -> c.bad() || c.type().isMeg() || c.type() == ChannelType.STIM)) {
      throw new InputException(
          "--reference "
              + reference
              + " must name electrodes that are not marked bad. Choose others, or average.");
    }
    return Referencing.to(recording, rows);
  }

  private static int[] electrodes(String flag, Recording recording) {
    int[] rows = recording.sensors().good(ChannelType.EEG);
    if (rows.length == 0) {
      throw new InputException(
          flag + " needs EEG, but the recording has no good electrode. Leave it out.");
    }
    return rows;
  }
}
