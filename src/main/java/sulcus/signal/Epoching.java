package sulcus.signal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.linalg.Matrix;
import sulcus.signal.internal.Baseline;
import sulcus.signal.internal.Runs;

/**
 * Cuts recordings into trials.
 *
 * @param conditions each condition's name, with the names of its events
 * @param baseline what each trial's offset is taken from; empty for the window's part before 0
 * @param subtractBaseline whether that offset is subtracted
 */
public record Epoching(
    Map<String, Set<String>> conditions,
    TimeSpan window,
    Optional<TimeSpan> baseline,
    boolean subtractBaseline,
    TrialJudge judge) {
  private static final String BEYOND = "onset beyond its end";

  /** A recording with the name by which messages call it. */
  public record Run(String name, Recording recording) {}

  /** What became of one event; {@code reason} is empty for a trial that was kept. */
  public record Verdict(String run, double onset, String condition, String reason, String detail) {
    public boolean kept() {
      return reason.isEmpty();
    }
  }

  /** The trials that were kept, the baseline's samples, and a verdict on every event. */
  public record Result(Epochs epochs, TimeAxis.Range baseline, List<Verdict> verdicts) {}

  private record Candidate(Run run, Event event, String condition, long sample) {
    Verdict verdict(String reason, String detail) {
      return new Verdict(run.name(), event.onset(), condition, reason, detail);
    }
  }

  private record Cut(Candidate candidate, Trial trial, double[] swings) {}

  public Result cut(List<Run> given, Monitor monitor) {
    List<Run> runs = Runs.aligned(given, monitor);
    Recording first = runs.get(0).recording();
    long firstSample = first.sampleAt(window.from());
    long count = first.sampleAt(window.to()) - firstSample + 1;
    double longest = runs.stream().mapToDouble(r -> r.recording().duration()).max().orElseThrow();
    if (count > first.sampleAt(longest) || Math.abs(window.from()) > longest) {
      throw new InputException(
          "‘window’ "
              + window
              + " does not fit in the recording, which lasts "
              + Text.number(longest)
              + " s. Give it in seconds from the event.");
    }
    TimeAxis times = new TimeAxis(firstSample / first.rateHz(), first.rateHz(), (int) count);
    TimeAxis.Range quiet =
        baseline.map(span -> times.range(span, "‘baseline’")).orElse(times.beforeZero());
    List<Verdict> verdicts = new ArrayList<>();
    List<Cut> cuts = new ArrayList<>();
    TrialStore store = new TrialStore();
    long offset = 0;
    for (Run run : runs) {
      Samples samples = run.recording().samples();
      List<Candidate> usable = candidates(run, firstSample, times.count(), verdicts);
      for (int next = 0; next < usable.size(); ) {
        // One read serves all the trials that lie within a block.
        int start = (int) (usable.get(next).sample() + firstSample);
        int last = next;
        while (last + 1 < usable.size()
            && usable.get(last + 1).sample() - usable.get(next).sample() < samples.blockLength()) {
          last++;
        }
        monitor.step("Cutting trials from " + run.name(), start, samples.length());
        Matrix block =
            samples.read(
                start, (int) (usable.get(last).sample() + firstSample) - start + times.count());
        for (; next <= last; next++) {
          Candidate candidate = usable.get(next);
          int at = (int) (candidate.sample() + firstSample) - start;
          Matrix data =
              corrected(block.columnRange(at, at + times.count()), first.sensors(), quiet);
          cuts.add(
              new Cut(
                  candidate,
                  new Trial(candidate.condition(), offset + candidate.sample(), store.keep(data)),
                  TrialJudge.swings(data)));
        }
      }
      offset += samples.length();
    }
    Sensors sensors =
        judge.screened(first.sensors(), cuts.stream().map(Cut::swings).toList(), monitor);
    List<Trial> kept = keep(cuts, sensors, verdicts, monitor);
    List<String> order = runs.stream().map(Run::name).toList();
    verdicts.sort(
        Comparator.<Verdict>comparingInt(v -> order.indexOf(v.run()))
            .thenComparingDouble(Verdict::onset));
    requireEveryCondition(verdicts);
    warnOfLosses(runs, verdicts, monitor);
    return new Result(new Epochs(sensors, times, kept, first.band()), quiet, List.copyOf(verdicts));
  }

  private List<Candidate> candidates(Run run, long firstSample, int count, List<Verdict> verdicts) {
    Recording recording = run.recording();
    List<Event> spoiled =
        recording.events().stream().filter(e -> e.isBad() || e.isBreak()).toList();
    Set<List<Object>> seen = new HashSet<>();
    List<Candidate> usable = new ArrayList<>();
    for (Event event : recording.events()) {
      conditions.forEach(
          (condition, names) -> {
            if (!names.contains(event.name())) {
              return;
            }
            Candidate candidate =
                new Candidate(run, event, condition, recording.sampleAt(event.onset()));
            long start = candidate.sample() + firstSample;
            Optional<Event> bad =
                spoiled.stream()
                    .filter(
                        e ->
                            !names.contains(e.name())
                                && recording.sampleAt(e.onset()) < start + count
                                && recording.sampleAt(e.end()) > start)
                    .findFirst();
            if (start < 0 || start + count > recording.samples().length()) {
              verdicts.add(
                  candidate.verdict(
                      "window outside the recording",
                      event.onset() > recording.duration() ? BEYOND : ""));
            } else if (bad.isPresent()) {
              verdicts.add(candidate.verdict("span marked bad", bad.get().name()));
            } else if (!seen.add(List.of(condition, start))) {
              verdicts.add(candidate.verdict("repeated event", ""));
            } else {
              usable.add(candidate);
            }
          });
    }
    return usable;
  }

  private Matrix corrected(Matrix data, Sensors sensors, TimeAxis.Range quiet) {
    return subtractBaseline && quiet.count() > 0 ? Baseline.removed(data, sensors, quiet) : data;
  }

  private List<Trial> keep(
      List<Cut> cuts, Sensors sensors, List<Verdict> verdicts, Monitor monitor) {
    List<Cut> kept = new ArrayList<>();
    for (Cut cut : cuts) {
      Optional<TrialJudge.Fault> fault = judge.fault(sensors, cut.swings());
      verdicts.add(
          fault
              .map(f -> cut.candidate().verdict(f.reason(), f.channels()))
              .orElse(cut.candidate().verdict("", "")));
      if (fault.isEmpty()) {
        kept.add(cut);
      }
    }
    TrialJudge.pointOutOutliers(
        sensors,
        kept.stream().map(Cut::swings).toList(),
        i ->
            Text.number(kept.get(i).candidate().event().onset(), 6)
                + " s in "
                + kept.get(i).candidate().run().name(),
        monitor);
    return kept.stream().map(Cut::trial).toList();
  }

  private void requireEveryCondition(List<Verdict> verdicts) {
    for (String condition : conditions.keySet()) {
      List<Verdict> own = verdicts.stream().filter(v -> v.condition().equals(condition)).toList();
      if (own.stream().noneMatch(Verdict::kept)) {
        throw new InputException(
            "No trial of " + condition + " is left (" + reasons(own) + "). " + remedy(own));
      }
    }
  }

  private String remedy(List<Verdict> dropped) {
    Optional<Verdict> missing =
        dropped.stream()
            .filter(v -> v.reason().equals(TrialJudge.MISSING))
            .min(Comparator.comparingInt(v -> v.detail().length()));
    if (missing.isPresent()) {
      return "Samples of "
          + missing.get().detail()
          + " are not numbers. Name such a channel in ‘bad channels’ of preprocess.";
    }
    return dropped.stream().allMatch(v -> v.detail().equals(BEYOND))
        ? "Its onsets lie beyond the recording. Check that they are in seconds, and belong to this"
            + " run."
        : "Check ‘window’ " + window + (judge.limits().isEmpty() ? "." : " and ‘rejection limit’.");
  }

  private static void warnOfLosses(List<Run> runs, List<Verdict> verdicts, Monitor monitor) {
    for (Run run : runs) {
      List<Verdict> own = verdicts.stream().filter(v -> v.run().equals(run.name())).toList();
      List<Verdict> beyond = own.stream().filter(v -> v.detail().equals(BEYOND)).toList();
      if (!beyond.isEmpty()) {
        monitor.warn(
            run.name()
                + " lasts "
                + Text.number(run.recording().duration(), 6)
                + " s, but has "
                + Text.count(beyond.size(), "event")
                + " beyond that, up to "
                + Text.number(beyond.get(beyond.size() - 1).onset(), 6)
                + " s. Check that the onsets are in seconds, and belong to this run.");
      }
      if (own.stream().noneMatch(Verdict::kept)) {
        monitor.warn(
            run.name()
                + " gives no trial"
                + (own.isEmpty()
                    ? ": it has none of the events that ‘events’ names."
                    : " (" + reasons(own) + ")."));
      }
    }
  }

  /** Why trials were dropped, with counts: "2 amplitude over the limit, 1 span marked bad". */
  public static String reasons(List<Verdict> verdicts) {
    return verdicts.stream()
        .filter(v -> !v.kept())
        .collect(Collectors.groupingBy(Verdict::reason, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(e -> e.getKey() + ": " + e.getValue())
        .collect(Collectors.joining(", "));
  }
}
