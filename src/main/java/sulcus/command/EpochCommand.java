package sulcus.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.EventList;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.io.table.Sidecars;
import sulcus.io.table.TableWriter;
import sulcus.render.Butterfly;
import sulcus.signal.Band;
import sulcus.signal.Channel;
import sulcus.signal.ChannelNames;
import sulcus.signal.ChannelType;
import sulcus.signal.Covariance;
import sulcus.signal.Epoching;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.NoiseRecording;
import sulcus.signal.Recording;
import sulcus.signal.TimeSpan;
import sulcus.signal.TrialJudge;

/** Cuts trials and averages them. */
@Plugin(
    type = SulcusCommand.class,
    name = "epoch",
    label = "Epoch and Average...",
    priority = 800,
    headless = true,
    description =
        "Cuts trials around events, averages each condition, and estimates the noise covariance"
            + " from the baseline.")
public final class EpochCommand extends WritingCommand {
  @Parameter(
      label = "Recordings",
      description = "The runs of one person.",
      style = Style.INPUT,
      persist = false)
  private String[] data = {};

  @Parameter(
      label = "Events",
      description =
          "The events to cut around, one condition each, such as T1,T2. Write left=T1 to name a"
              + " condition, and repeat a name to pool events. Empty for all events; a table's path"
              + " for all of its events.",
      required = false,
      persist = false)
  private String events = "";

  @Parameter(
      label = "Window (s)",
      description = "The start and end of a trial, in seconds from its event.",
      required = false,
      persist = false)
  private String window = "-0.2,0.5";

  @Parameter(
      label = "Baseline (s)",
      description =
          "The span whose mean is subtracted and that gives the noise covariance. Empty for the"
              + " window's part before 0; none to subtract nothing.",
      required = false,
      persist = false)
  private String baseline = "";

  @Parameter(
      label = "Band (Hz)",
      description =
          "A zero-phase band-pass, such as 8,30; 0 leaves an end open. Empty for no filter.",
      required = false,
      persist = false)
  private String band = "";

  @Parameter(
      label = "Reject above",
      description =
          "Drops trials whose peak-to-peak amplitude exceeds this, such as 150uV, or"
              + " eeg=150uV,eog=250uV,mag=4pT,grad=400pT/m. Empty to keep all.",
      required = false,
      persist = false)
  private String reject = "";

  @Parameter(
      label = "Drop bad sensors",
      description =
          "Mark a sensor bad if it exceeds its limit in over a tenth of the trials, and keep those"
              + " trials.",
      required = false,
      persist = false)
  private boolean dropSensors;

  @Parameter(
      label = "EOG channels",
      description = "Channels to treat as EOG, where the file does not say so.",
      required = false,
      persist = false)
  private String eog = "";

  @Parameter(
      label = "Trigger delay (s)",
      description = "How long after its trigger an event really happened.",
      min = "-10",
      max = "10",
      required = false,
      persist = false)
  private double delay;

  @Parameter(
      label = "Event tables",
      description =
          "Events in place of the recordings' own: a BIDS events.tsv or a find-events result for"
              + " each run.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String[] eventTable = {};

  @Parameter(
      label = "Noise recording",
      description =
          "A recording to take the noise covariance from, such as an empty room. Empty for the"
              + " baseline.",
      style = Style.INPUT,
      required = false,
      persist = false)
  private String noise = "";

  @Parameter(
      label = "Reading options",
      description = Job.READ_HELP,
      required = false,
      persist = false)
  String read = "";

  @Override
  protected void execute(Job job) {
    TimeSpan span = Values.span("--window", window);
    boolean subtract = !baseline.equalsIgnoreCase("none");
    Optional<TimeSpan> quiet =
        Optional.of(baseline)
            .filter(text -> subtract && !text.isBlank())
            .map(text -> Values.span("--baseline", text));
    Optional<Band> pass = Optional.of(band).filter(text -> !text.isBlank()).map(Values::band);
    TrialJudge judge = new TrialJudge(RejectionLimits.parse(reject, job), dropSensors);
    if (dropSensors && judge.limits().isEmpty()) {
      throw new UsageException("--drop-sensors needs a limit. Give --reject too.");
    }
    Path folder = folder(job, "epochs");

    boolean eventsAreATable = EventSelection.isTable(events, job);
    List<Epoching.Run> runs =
        readRuns(job, eventsAreATable ? Text.split(events, ";") : List.of(eventTable), pass);
    for (ChannelType type : judge.limits().keySet()) {
      if (runs.get(0).recording().sensors().good(type).length == 0) {
        job.warn(
            "--reject has a limit for "
                + Text.id(type)
                + " channels, but the recording has none."
                + (type == ChannelType.EOG ? " Name them with --eog." : ""));
      }
    }
    Map<String, Set<String>> conditions = EventSelection.parse(eventsAreATable ? "" : events, runs);
    Epoching.Result result = new Epoching(conditions, span, quiet, subtract, judge).cut(runs, job);
    Epochs epochs = result.epochs();
    List<Evoked> averages =
        conditions.keySet().stream().map(name -> epochs.of(name).average(job)).toList();
    FifWriter.write(folder.resolve(Results.TRIALS), epochs, job);
    FifWriter.write(folder.resolve(Results.AVERAGES), averages);
    covariance(job, result, judge, pass)
        .ifPresentOrElse(
            covariance -> FifWriter.write(folder.resolve(Results.NOISE), covariance),
            () ->
                job.warn(
                    "There is no baseline of EEG or MEG, so no noise covariance was written. Start"
                        + " --window before 0, or give --baseline or --noise."));
    Butterfly.figure(averages).ifPresent(figure -> figure.save(folder.resolve("averages.png")));
    job.result("bad_channels", epochs.sensors().names(epochs.sensors().indices(Channel::bad)));
    report(job, folder, List.copyOf(conditions.keySet()), result.verdicts());
  }

  private List<Epoching.Run> readRuns(Job job, List<String> tables, Optional<Band> pass) {
    List<Path> paths = Arrays.stream(data).map(job::path).toList();
    if (paths.stream().map(Staging::resolved).distinct().count() < paths.size()) {
      throw new UsageException("--data names one recording twice. Give each run once.");
    }
    if (!tables.isEmpty() && tables.size() != data.length) {
      throw new UsageException(
          "There are "
              + Text.count(data.length, "recording")
              + " but "
              + Text.count(tables.size(), "event table")
              + ". Give --event-table once for each --data, in the same order.");
    }
    boolean namesDiffer = paths.stream().map(Path::getFileName).distinct().count() == paths.size();
    return IntStream.range(0, data.length)
        .mapToObj(
            i -> {
              Recording own =
                  job.require("--data", data[i], Recording.class, "a continuous recording");
              Recording marked =
                  tables.isEmpty()
                      ? own
                      : Sidecars.withEvents(
                          own,
                          job.require("--event-table", tables.get(i), EventList.class, "events")
                              .events());
              Recording recording =
                  withEog(
                      marked.withEvents(
                          marked.events().stream()
                              .map(
                                  e ->
                                      e.isBad() || e.isBreak()
                                          ? e
                                          : new Event(e.onset() + delay, e.duration(), e.name()))
                              .toList()),
                      paths.get(i));
              return new Epoching.Run(
                  String.valueOf(namesDiffer ? paths.get(i).getFileName() : paths.get(i)),
                  pass.map(b -> recording.bandPassed(b, job)).orElse(recording));
            })
        .toList();
  }

  private Recording withEog(Recording recording, Path file) {
    List<Channel> channels = new ArrayList<>(recording.sensors().channels());
    for (String name : Text.split(eog, ",")) {
      int at = new ChannelNames(recording.sensors().names()).indexOf(name);
      if (at < 0) {
        throw InputException.in(
            file,
            "it has no channel "
                + name
                + ", which --eog names. Its channels are "
                + Text.list(recording.sensors().names())
                + ".");
      }
      channels.set(at, channels.get(at).withType(ChannelType.EOG));
    }
    return recording.withSensors(recording.sensors().withChannels(channels));
  }

  private Optional<Covariance> covariance(
      Job job, Epoching.Result result, TrialJudge judge, Optional<Band> pass) {
    Epochs epochs = result.epochs();
    Optional<Covariance> own = Optional.empty();
    if (result.baseline().count() >= 2
        && epochs.sensors().indices(c -> c.type().isBrain() && !c.bad()).length > 0) {
      own = Optional.of(new NoiseEstimator(List.of(epochs), job).fromBaseline(result.baseline()));
      TimeSpan used = epochs.times().slice(result.baseline()).span();
      job.result("baseline_s", List.of(used.from(), used.to()));
    }
    if (noise.isBlank()) {
      return own;
    }
    Recording given = job.require("--noise", noise, Recording.class, "a continuous recording");
    Recording filtered = pass.map(b -> given.bandPassed(b, job)).orElse(given);
    if (!filtered.band().toString().equals(epochs.band().toString())
        || (Math.abs(filtered.rateHz() / epochs.times().rateHz() - 1) > 1e-3 && pass.isEmpty())) {
      job.warn(
          "--noise "
              + job.path(noise)
              + " differs from the data in its filters or rate, so its level may not fit them."
              + " Preprocess both alike.");
    }
    return Optional.of(
        NoiseRecording.covariance(
            new Epoching.Run(String.valueOf(job.path(noise).getFileName()), filtered),
            epochs.sensors(),
            judge,
            own,
            job));
  }

  private static void report(
      Job job, Path folder, List<String> conditions, List<Epoching.Verdict> verdicts) {
    TableWriter.write(
        folder.resolve("trials.tsv"),
        List.of("run", "onset", "condition", "status", "reason", "detail"),
        verdicts,
        v ->
            List.of(
                v.run(),
                v.onset(),
                v.condition(),
                v.kept() ? "kept" : "dropped",
                v.reason(),
                v.detail()));
    Map<String, Long> kept = new LinkedHashMap<>();
    for (String condition : conditions) {
      List<Epoching.Verdict> own =
          verdicts.stream().filter(v -> v.condition().equals(condition)).toList();
      long count = own.stream().filter(Epoching.Verdict::kept).count();
      kept.put(condition, count);
      job.note(
          condition
              + ": kept "
              + count
              + " of "
              + Text.count(own.size(), "trial")
              + (count < own.size() ? " (dropped for " + Epoching.reasons(own) + ")." : "."));
    }
    job.result("trials_kept", kept);
    job.result(
        "trials_dropped",
        verdicts.stream()
            .filter(v -> !v.kept())
            .collect(
                Collectors.groupingBy(
                    Epoching.Verdict::reason, TreeMap::new, Collectors.counting())));
  }
}
