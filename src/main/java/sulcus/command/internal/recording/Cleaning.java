package sulcus.command.internal.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import sulcus.analysis.SensorPositions;
import sulcus.command.Job;
import sulcus.command.internal.options.ChannelSelection;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.forward.HomogeneousField;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.InputReader;
import sulcus.io.result.Results;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.clean.LostPatterns;
import sulcus.signal.clean.Referencing;

/** The steps of {@code preprocess}, in their order. */
public record Cleaning(
    String badSpans,
    Filtering filtering,
    String bad,
    int hfc,
    String addReference,
    String sensors,
    ArtifactRemoval removal,
    boolean markOnly,
    String reference) {
  /** Whether any step needs a continuous recording. */
  public boolean needsRecording() {
    return filtering.rateHz().isPresent() || !badSpans.isBlank() || !removal.kinds().isEmpty();
  }

  public Recording apply(Recording given, Path folder, Job job) {
    Recording recording = prepared(BadData.withSpans(badSpans, given), job, job, job::result);
    if (!removal.fitOn().isEmpty()) {
      RunPool pool = pool(job);
      recording = removal.apply(pool.fitting(recording, job), pool.joined(), folder, job);
    } else if (!removal.kinds().isEmpty()) {
      recording = removal.apply(recording, recording, folder, job);
    }
    if (!bad.isBlank() && !markOnly) {
      recording = BadData.interpolated(recording, job);
    }
    return reference.isBlank() ? recording : referenced(recording);
  }

  /** After the steps that come before the removal of artifacts. */
  Recording prepared(
      Recording given, InputReader reader, Monitor monitor, BiConsumer<String, Object> figures) {
    Recording recording =
        BadData.withChannels(
            bad, filtering.apply(withReferenceChannels(given), monitor), monitor, figures);
    if (hfc > 0) {
      recording = HomogeneousField.removed(recording, hfc, monitor);
    }
    if (!addReference.isBlank()) {
      electrodes("--add-reference", recording);
      recording = Referencing.withReferenceElectrode(recording, addReference.strip(), monitor);
    }
    return sensors.isBlank()
        ? recording
        : recording.withSensors(
            SensorPositions.read(sensors, reader).on(recording.sensors(), monitor));
  }

  /** The runs to fit on. Nothing in them depends on the run that is being cleaned. */
  RunPool pool(InputReader reader) {
    if (!badSpans.isBlank()) {
      reader.warn(
          "The fit over several runs skips only the bad spans that their files hold, and not"
              + " --bad-spans. To skip these too, save them in a copy first, and give that to"
              + " --fit-on.");
    }
    List<Recording> runs = new ArrayList<>();
    for (String run : removal.fitOn()) {
      reader.step("Reading the runs", runs.size(), removal.fitOn().size());
      runs.add(
          prepared(
              reader.require("--fit-on", run, Recording.class, "a continuous recording"),
              reader,
              reader.quiet(),
              (name, value) -> {}));
    }
    return new RunPool(removal.fitOn().stream().map(reader::path).toList(), runs);
  }

  /** Writes a continuous recording, and tells its rank. */
  public static void write(Recording recording, Job job, Path folder) {
    FifWriter.write(folder.resolve(Results.RECORDING), recording, job);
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

  /** Mastoids are often on auxiliary inputs, which must be filtered as the electrodes are. */
  private Recording withReferenceChannels(Recording recording) {
    Sensors own = recording.sensors();
    List<Channel> channels = new ArrayList<>(own.channels());
    Arrays.stream(new ChannelNames(own.names()).indicesOf(Text.split(reference, ",")))
        .filter(row -> row >= 0 && own.get(row).type() == ChannelType.MISC)
        .forEach(row -> channels.set(row, own.get(row).withType(ChannelType.EEG)));
    return recording.withSensors(own.withChannels(channels));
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
