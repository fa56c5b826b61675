package sulcus.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.anatomy.SphericalHead;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.geometry.Transform;
import sulcus.geometry.Vec3;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.io.table.TableWriter;
import sulcus.render.ComponentFigure;
import sulcus.signal.Channel;
import sulcus.signal.ChannelType;
import sulcus.signal.Coil;
import sulcus.signal.Event;
import sulcus.signal.FirFilter;
import sulcus.signal.Montage;
import sulcus.signal.Recording;
import sulcus.signal.Sensors;
import sulcus.signal.TenFive;
import sulcus.signal.clean.Artifact;
import sulcus.signal.clean.ArtifactSearch;
import sulcus.signal.clean.BadChannels;
import sulcus.signal.clean.Component;
import sulcus.signal.clean.Decomposition;
import sulcus.signal.clean.Interpolation;
import sulcus.signal.clean.LostPatterns;
import sulcus.signal.clean.Referencing;
import sulcus.signal.clean.Trend;

/** Cleans a continuous recording. */
@Plugin(
    type = SulcusCommand.class,
    name = "preprocess",
    label = "Preprocess Recording...",
    priority = 950,
    headless = true,
    description =
        "Filters, resamples and re-references a recording, mends bad channels, and removes blinks"
            + " and heartbeats. Only the steps that are asked for are done.")
public final class PreprocessCommand extends WritingCommand {
  @Parameter(
      label = "Recording",
      description = "A continuous recording.",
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
    List<Artifact> kinds = kinds();
    Path folder = folder(job, "recording");
    Recording recording = job.require("--data", data, Recording.class, "a continuous recording");
    recording = withBadChannels(filtered(withBadSpans(recording), job), job);
    if (!addReference.isBlank()) {
      electrodes("--add-reference", recording);
      recording = Referencing.withReferenceElectrode(recording, addReference.strip(), job);
    }
    if (!sensors.isBlank()) {
      recording =
          recording.withSensors(recording.sensors().withMontage(montage(sensors, recording, job)));
    }
    if (!kinds.isEmpty()) {
      recording = withoutArtifacts(recording, kinds, folder, job);
    }
    if (!bad.isBlank() && !markOnly) {
      recording = interpolated(recording, job);
    }
    if (!reference.isBlank()) {
      recording = referenced(recording);
    }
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

  private List<Artifact> kinds() {
    List<Artifact> kinds =
        Text.split(artifacts, ",").stream()
            .map(
                word ->
                    Text.constant(Artifact.class, word)
                        .orElseThrow(
                            () ->
                                new UsageException(
                                    "--artifacts is \""
                                        + artifacts
                                        + "\", but must be blinks, heartbeats, or"
                                        + " blinks,heartbeats.")))
            .toList();
    if (kinds.isEmpty() && (method.equals("ica") || !(components + eog + ecg).isBlank())) {
      throw new UsageException(
          "--method, --components, --eog and --ecg need --artifacts. Add, for example, --artifacts"
              + " blinks.");
    }
    return kinds;
  }

  private Recording withBadSpans(Recording recording) {
    List<Event> events = new ArrayList<>(recording.events());
    for (String span : Text.split(badSpans, ",")) {
      double[] ends =
          Text.split(span, ":").stream()
              .mapToDouble(end -> Values.number("--bad-spans", end))
              .toArray();
      if (ends.length != 2 || ends[0] < 0 || ends[0] >= ends[1]) {
        throw new UsageException(
            "--bad-spans has \""
                + span
                + "\". Give each span's start and end in seconds, such as 12:14.5,80:83.");
      }
      if (ends[0] >= recording.duration()) {
        throw new InputException(
            "--bad-spans "
                + span
                + " lies beyond the recording, which lasts "
                + Text.number(recording.duration())
                + " s. Give seconds from its first sample.");
      }
      events.add(
          new Event(ends[0], Math.min(ends[1], recording.duration()) - ends[0], "BAD_manual"));
    }
    return recording.withEvents(events);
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

  private Recording withBadChannels(Recording given, Job job) {
    List<String> words = Text.split(bad, ",");
    Recording recording =
        marked(
            given,
            ChannelSelection.rows(
                "--bad",
                words.stream()
                    .filter(word -> !word.matches("(?i)auto|marked"))
                    .collect(Collectors.joining(",")),
                given.sensors()));
    if (words.stream().noneMatch("auto"::equalsIgnoreCase)) {
      return recording;
    }
    Map<String, String> found = BadChannels.find(recording, job);
    job.result("found_bad", found);
    job.note(
        found.isEmpty()
            ? "No channel looks bad."
            : "Found bad: "
                + Text.list(
                    found.entrySet().stream()
                        .map(e -> e.getKey() + " (" + e.getValue() + ")")
                        .toList())
                + ".");
    return marked(recording, recording.sensors().indices(c -> found.containsKey(c.name())));
  }

  private static Recording marked(Recording recording, int[] rows) {
    List<Channel> channels = new ArrayList<>(recording.sensors().channels());
    Arrays.stream(rows).forEach(row -> channels.set(row, channels.get(row).withBad(true)));
    return recording.withSensors(recording.sensors().withChannels(channels));
  }

  private static Montage montage(String source, Recording recording, Job job) {
    return SensorSetup.montage(job, source, Optional.of(recording.sensors()), "fitted");
  }

  private Recording withoutArtifacts(Recording given, List<Artifact> kinds, Path folder, Job job) {
    Map<Artifact, int[]> witnesses = new EnumMap<>(Artifact.class);
    kinds.forEach(
        kind ->
            witnesses.put(
                kind,
                kind == Artifact.BLINKS
                    ? ChannelSelection.rows("--eog", eog, given.sensors())
                    : ChannelSelection.rows("--ecg", ecg, given.sensors())));
    ArtifactSearch search = new ArtifactSearch(given, witnesses, job);
    search.counts().forEach((kind, count) -> job.result(Text.id(kind), count));
    List<Decomposition> decompositions =
        method.equals("ica") ? search.byIca(icaSize, seed) : search.byProjection();
    List<Component> all = decompositions.stream().flatMap(d -> d.components().stream()).toList();
    List<String> removed = chosen(all);
    if (!removed.isEmpty()) {
      job.note(
          "Removed the components "
              + Text.list(removed)
              + ". Check them in the figure; --components changes the choice.");
    } else if (components.isBlank()) {
      job.warn(
          "No component stands out during the "
              + artifacts
              + ", so none was removed. Check --eog or --ecg, or name --components.");
    }
    job.result("components_removed", removed);
    TableWriter.write(
        folder.resolve("components.tsv"),
        List.of("name", "blinks", "heartbeats", "status"),
        all,
        c ->
            List.of(
                c.name(),
                c.scores().getOrDefault(Artifact.BLINKS, Double.NaN),
                c.scores().getOrDefault(Artifact.HEARTBEATS, Double.NaN),
                removed.contains(c.name()) ? "removed" : "kept"));
    Recording recording = given;
    for (Decomposition decomposition : decompositions) {
      if (!decomposition.components().isEmpty()) {
        ComponentFigure.of(decomposition, places(given, decomposition.type()), removed)
            .save(folder.resolve("components-" + Text.id(decomposition.type()) + ".png"));
      }
      recording = decomposition.remove(recording, removed);
    }
    return recording;
  }

  private List<String> chosen(List<Component> all) {
    if (components.isBlank()) {
      return all.stream().filter(Component::suspect).map(Component::name).toList();
    }
    List<String> names = all.stream().map(Component::name).toList();
    List<String> wanted =
        components.equalsIgnoreCase("none") ? List.of() : Text.split(Text.lower(components), ",");
    if (!names.containsAll(wanted)) {
      throw new InputException(
          "--components "
              + components
              + " names a component that was not found. "
              + (names.isEmpty()
                  ? "There are none; leave it out."
                  : "Choose among " + Text.list(names) + "."));
    }
    return names.stream().filter(wanted::contains).toList();
  }

  /** Where the channels lie, by their rows, for maps. */
  private static Map<Integer, Vec3> places(Recording recording, ChannelType type) {
    Sensors placed =
        recording.sensors().montage().size() == 0
            ? recording.sensors().withMontage(TenFive.nominal())
            : recording.sensors();
    Map<Integer, Vec3> places = new HashMap<>();
    for (int row : placed.good(type)) {
      Coil coil = placed.get(row).coil();
      Transform toHead = placed.deviceToHead();
      Vec3 place =
          coil == null
              ? placed.get(row).position()
              : toHead == null ? coil.origin() : toHead.apply(coil.origin());
      if (place != null) {
        places.put(row, place);
      }
    }
    return places;
  }

  private static Recording interpolated(Recording recording, Job job) {
    Sensors before = recording.sensors();
    int[] rows = before.indices(c -> c.bad() && c.type() == ChannelType.EEG);
    if (rows.length == 0) {
      return recording;
    }
    Montage montage = montage("", recording, job);
    Recording mended =
        montage.size() == 0
            ? recording
            : Interpolation.of(recording, montage, SphericalHead.fitScalp(montage.positions()));
    List<String> left =
        before.names(Arrays.stream(rows).filter(row -> mended.sensors().get(row).bad()).toArray());
    List<String> done = before.names(rows).stream().filter(name -> !left.contains(name)).toList();
    if (!left.isEmpty()) {
      job.warn(
          "Only marked, for lack of a position: "
              + Text.list(left)
              + ". Give --sensors to interpolate them.");
    }
    if (!done.isEmpty()) {
      job.note("Interpolated " + Text.list(done) + ".");
    }
    job.result("interpolated", done);
    return mended;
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
