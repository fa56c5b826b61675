package sulcus.command.internal.batch;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Job;
import sulcus.command.Option;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.bids.BidsFile;
import sulcus.io.bids.BidsStudy;
import sulcus.io.bids.Derivatives;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;

/**
 * Checks that the participants' results are up to date and were made alike, before they are pooled.
 */
record GroupMembers(Job job, BidsStudy study, String task, Derivatives output, BatchRunner runner) {
  /** Options that rightly differ from one person or condition to the next. */
  private static final Set<String> PERSONAL =
      Set.of(
          "bad",
          "bad-spans",
          "components",
          "condition",
          "delay",
          "ecg",
          "eog",
          "overwrite",
          "rank",
          "read",
          "threads",
          "tr",
          "space",
          "contrast");

  private record Step(String participant, Derivatives.Entry entry, Path folder, Manifest made) {}

  void check(List<String> participants) {
    List<Step> steps = participants.stream().flatMap(name -> steps(name).stream()).toList();
    Map<String, String> checksums = new HashMap<>();
    Map<String, String> stale = new LinkedHashMap<>();
    for (Step step : steps) {
      if (!runner.hasSeen(step.folder) && !stale.containsKey(step.participant)) {
        changedInput(step, checksums)
            .or(() -> unreadFile(step, steps))
            .ifPresent(
                file ->
                    stale.put(
                        step.participant, step.participant + " (" + file.getFileName() + ")"));
      }
    }
    if (!stale.isEmpty()) {
      throw InputException.in(
          output.root(),
          "these participants' results are out of date, since a file has changed or come since: "
              + Text.list(stale.values())
              + ". Run --level participant again, or leave them out with --participant-label.");
    }
    Map<List<String>, Step> firsts = new HashMap<>();
    for (Step step : steps) {
      if (!step.entry.command().equals("head-model")) {
        compare(
            step,
            firsts.computeIfAbsent(List.of(step.entry.visit(), step.entry.command()), key -> step));
      }
    }
  }

  /** None for a participant who has no estimate, and so joins no group. */
  private List<Step> steps(String participant) {
    List<Derivatives.Entry> entries =
        output.status(participant).map(Derivatives.Status::results).orElse(List.of());
    return entries.stream().allMatch(entry -> entry.condition().isEmpty())
        ? List.of()
        : entries.stream()
            .filter(
                entry ->
                    !entry.command().equals("report")
                        && Manifest.existsIn(output.root().resolve(entry.folder())))
            .map(
                entry ->
                    new Step(
                        participant,
                        entry,
                        output.root().resolve(entry.folder()),
                        Lineage.current(output.root().resolve(entry.folder()), job.quiet())))
            .toList();
  }

  /** An input that is gone may only have been moved. */
  private Optional<Path> changedInput(Step step, Map<String, String> checksums) {
    return step.made.inputs().stream()
        .filter(input -> new File(input.path()).isFile())
        .filter(
            input ->
                !checksums
                    .computeIfAbsent(
                        input.path(), path -> Manifest.Input.of(Path.of(path), job).sha256())
                    .equals(input.sha256()))
        .map(input -> Path.of(input.path()))
        .findFirst();
  }

  /** A run, or a table of events or channels, that the study has gained. */
  private Optional<Path> unreadFile(Step step, List<Step> all) {
    if (!step.entry.command().equals("epoch")) {
      return Optional.empty();
    }
    Set<String> names =
        all.stream()
            .filter(other -> other.participant.equals(step.participant))
            .flatMap(other -> other.made.inputs().stream())
            .map(input -> new File(input.path()).getName())
            .collect(Collectors.toSet());
    return study.visits(step.participant, task).stream()
        .filter(visit -> ParticipantRun.key(visit).equals(step.entry.visit()))
        .flatMap(
            visit ->
                Stream.concat(
                    visit.runs().stream().map(BidsFile::path),
                    ParticipantRun.sidecars(visit.runs()).stream()))
        .filter(
            file ->
                Files.isRegularFile(file) && !names.contains(String.valueOf(file.getFileName())))
        .findFirst();
  }

  private void compare(Step step, Step first) {
    for (Option option : Definition.of(step.entry.command()).options()) {
      List<String> own = step.made.optionTexts(option.id());
      List<String> other = first.made.optionTexts(option.id());
      if (!option.isInput()
          && !option.isOutput()
          && !PERSONAL.contains(option.id())
          && !own.isEmpty()
          && !other.isEmpty()
          && !own.equals(other)) {
        job.warn(
            step.entry.command()
                + " "
                + option.flag()
                + " is \""
                + String.join(",", own)
                + "\" for "
                + step.participant
                + ", but \""
                + String.join(",", other)
                + "\" for "
                + first.participant
                + ". Unless that is meant, run --level participant again for all.");
      }
    }
  }
}
