package sulcus.command.internal.recording;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import sulcus.analysis.Trials;
import sulcus.command.Job;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.io.fif.FifWriter;
import sulcus.io.result.Results;
import sulcus.io.table.TableWriter;
import sulcus.render.Butterfly;
import sulcus.signal.Channel;
import sulcus.signal.Epoching;
import sulcus.signal.Evoked;

/** Writes trials with their averages and noise, and what became of each event. */
public final class TrialReport {
  private TrialReport() {}

  /** Trials of {@code rest} have no baseline, and need none. */
  public static void write(Trials trials, boolean rest, Job job, Path folder) {
    List<Evoked> drawn = rest ? List.of() : trials.averages();
    Parallel.all(
        () -> FifWriter.write(folder.resolve(Results.TRIALS), trials.epochs(), job),
        () ->
            Butterfly.figure(drawn)
                .ifPresent(figure -> figure.save(folder.resolve("averages.png"))));
    FifWriter.write(folder.resolve(Results.AVERAGES), trials.averages());
    if (trials.hasNoise()) {
      FifWriter.write(folder.resolve(Results.NOISE), trials.noise());
    } else if (!rest) {
      job.warn(
          "There is no baseline of EEG or MEG, so no noise covariance was written. Start --window"
              + " before 0, or give --baseline or --noise.");
    }
    trials.baseline().ifPresent(used -> job.result("baseline_s", List.of(used.from(), used.to())));
    job.result("bad_channels", trials.sensors().names(trials.sensors().indices(Channel::bad)));
    report(job, folder, trials.conditions(), trials.verdicts());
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
