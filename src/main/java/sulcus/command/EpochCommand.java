package sulcus.command;

import java.nio.file.Path;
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
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.io.result.Staging;
import sulcus.io.table.TableWriter;
import sulcus.render.Butterfly;
import sulcus.signal.Band;
import sulcus.signal.ChannelType;
import sulcus.signal.Epoching;
import sulcus.signal.Epochs;
import sulcus.signal.Evoked;
import sulcus.signal.NoiseEstimator;
import sulcus.signal.Recording;
import sulcus.signal.TimeSpan;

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
              + " condition, and repeat a name to pool events. Empty for all events.",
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
    Map<ChannelType, Double> limits = RejectionLimits.parse(reject, job);
    Path folder = folder(job, "epochs");

    List<Epoching.Run> runs = readRuns(job, pass);
    for (ChannelType type : limits.keySet()) {
      if (runs.get(0).recording().sensors().good(type).length == 0) {
        job.warn(
            "--reject has a limit for " + Text.id(type) + " channels, but the recording has none.");
      }
    }
    Map<String, Set<String>> conditions = EventSelection.parse(events, runs);
    Epoching.Result result = new Epoching(conditions, span, quiet, subtract, limits).cut(runs, job);
    Epochs epochs = result.epochs();
    List<Evoked> averages =
        conditions.keySet().stream().map(name -> epochs.of(name).average(job)).toList();
    FifWriter.write(folder.resolve(Results.TRIALS), epochs, job);
    FifWriter.write(folder.resolve(Results.AVERAGES), averages);
    if (result.baseline().count() < 2
        || epochs.sensors().indices(c -> c.type().isBrain() && !c.bad()).length == 0) {
      job.warn(
          "There is no baseline of EEG or MEG, so no noise covariance was written. Start --window"
              + " before 0, or give --baseline.");
    } else {
      FifWriter.write(
          folder.resolve(Results.NOISE),
          new NoiseEstimator(List.of(epochs), job).fromBaseline(result.baseline()));
      TimeSpan used = epochs.times().slice(result.baseline()).span();
      job.result("baseline_s", List.of(used.from(), used.to()));
    }
    Butterfly.figure(averages).ifPresent(figure -> figure.save(folder.resolve("averages.png")));
    report(job, folder, List.copyOf(conditions.keySet()), result.verdicts());
  }

  private List<Epoching.Run> readRuns(Job job, Optional<Band> pass) {
    List<Path> paths = Arrays.stream(data).map(job::path).toList();
    if (paths.stream().map(Staging::resolved).distinct().count() < paths.size()) {
      throw new UsageException("--data names one recording twice. Give each run once.");
    }
    boolean namesDiffer = paths.stream().map(Path::getFileName).distinct().count() == paths.size();
    return IntStream.range(0, data.length)
        .mapToObj(
            i -> {
              Recording recording =
                  job.require("--data", data[i], Recording.class, "a continuous recording");
              return new Epoching.Run(
                  String.valueOf(namesDiffer ? paths.get(i).getFileName() : paths.get(i)),
                  pass.map(b -> recording.bandPassed(b, job)).orElse(recording));
            })
        .toList();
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
