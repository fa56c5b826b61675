package sulcus.command;

import java.nio.file.Path;
import java.util.Optional;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.command.internal.recording.ArtifactRemoval;
import sulcus.command.internal.recording.Cleaning;
import sulcus.command.internal.recording.Filtering;
import sulcus.command.internal.recording.TrialCleaning;
import sulcus.core.InputException;
import sulcus.io.Contents;
import sulcus.io.result.Staging;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;

/** Cleans a continuous recording, trials or averages. */
@Plugin(
    type = SulcusCommand.class,
    name = "preprocess",
    label = "Preprocess Recording...",
    priority = 950,
    headless = true,
    visible = false,
    description =
        "Filters, resamples and re-references a recording, mends bad channels, and removes blinks"
            + " and heartbeats. It baselines, filters and re-references trials and averages too."
            + " Only the steps that are asked for are done.")
public final class PreprocessCommand extends WritingCommand {
  @Parameter(
      label = "Recording",
      description = "A continuous recording; or trials or averages, as an epoch result or a file.",
      persist = false)
  private Input data = Input.NONE;

  @Parameter(
      label = "Band (Hz)",
      description =
          "A zero-phase band-pass, such as 1,40; 0 leaves an end open. Empty for no filter.",
      required = false,
      persist = false)
  private FrequencyRange band = FrequencyRange.NONE;

  @Parameter(
      label = "Notch (Hz)",
      description = "The mains frequency, such as 50, which is stopped with its harmonics.",
      required = false,
      persist = false)
  private Numbers notch = Numbers.NONE;

  @Parameter(
      label = "Resample (Hz)",
      description = "A new sampling rate. Events and triggers keep their times.",
      required = false,
      persist = false)
  private NumberOrRule resample = NumberOrRule.NONE;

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
  private TimeRange baseline = TimeRange.NONE;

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
      required = false,
      persist = false)
  private Input sensors = Input.NONE;

  @Parameter(
      label = "HFC order",
      description =
          "Homogeneous-field correction of OPMs and other magnetometers: 1 removes uniform fields,"
              + " 2 their gradients too, and 3 their curvatures. 0 for none.",
      min = "0",
      max = "3",
      required = false,
      persist = false)
  private int hfc;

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
      required = false,
      persist = false)
  private ArtifactRemoval.Method method = ArtifactRemoval.Method.PROJECTION;

  @Parameter(
      label = "Components",
      description =
          "The components to remove, as an earlier run's figure names them, such as eeg1,eeg4; or"
              + " none. A code after @, which the components' window adds, refuses another fit."
              + " Empty to pick them by their scores.",
      required = false,
      persist = false)
  private String components = "";

  @Parameter(
      label = "Fit on",
      description =
          "All runs of the person, to fit the components once over them. Give every run the same"
              + " list, in the same order. Empty to fit on this recording alone.",
      required = false,
      persist = false)
  private Input[] fitOn = {};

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
        new ArtifactRemoval(
            artifacts, method, components, eog, ecg, icaSize, seed, Input.texts(fitOn));
    // A slip in the options is told before any file is touched.
    removal.kinds();
    Cleaning steps =
        new Cleaning(
            badSpans,
            new Filtering(detrend, band.band(), notch.values(), resample.number()),
            bad,
            hfc,
            addReference,
            sensors.text(),
            removal,
            markOnly,
            reference);
    Path folder = folder(job, "recording");
    if (fitOn.length > 0
        && Input.texts(fitOn).stream()
            .map(run -> Staging.resolved(job.path(run)))
            .noneMatch(Staging.resolved(job.path(data.text()))::equals)) {
      job.warn(
          "--data is not among the runs of --fit-on. Their components suit it only if they are of"
              + " the same person and session.");
    }
    Contents contents = job.read(data.text(), baseline.isEmpty() ? Recording.class : Evoked.class);
    Optional<Recording> continuous = contents.first(Recording.class);
    boolean cut =
        contents.first(Epochs.class).isPresent() || contents.first(Evoked.class).isPresent();
    if (cut && (continuous.isEmpty() || !baseline.isEmpty())) {
      if (steps.needsRecording()) {
        throw InputException.in(
            job.path(data.text()),
            "it holds trials or averages, but --resample, --bad-spans and --artifacts need a"
                + " continuous recording. Give them before epoch.");
      }
      job.writes("epochs");
      new TrialCleaning(
              job,
              data.text(),
              baseline.text(),
              steps.filtering().filters(),
              given -> steps.apply(given, folder, job))
          .write(contents, folder);
      return;
    }
    if (continuous.isEmpty()) {
      throw InputException.in(
          job.path(data.text()),
          "it does not hold a recording, trials or averages, which --data needs.");
    }
    if (!baseline.isEmpty()) {
      throw InputException.in(
          job.path(data.text()),
          "this is a continuous recording, which has no baseline. Give --baseline to epoch.");
    }
    Cleaning.write(steps.apply(continuous.get(), folder, job), job, folder);
  }
}
