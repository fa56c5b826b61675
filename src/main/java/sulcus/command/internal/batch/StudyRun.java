package sulcus.command.internal.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.command.internal.options.Values;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.bids.BidsStudy;
import sulcus.io.bids.Derivatives;
import sulcus.io.bids.Visit;
import sulcus.io.result.FolderLock;
import sulcus.signal.TimeSpan;

/**
 * Takes the chosen participants of a BIDS study through their steps, and then the group, here or on
 * Slurm.
 */
public record StudyRun(
    Job job, BidsStudy study, String task, List<String> chosen, Derivatives derivatives) {
  /** Where no sidecar gives a rate. */
  private static final double USUAL_RATE_HZ = 1000;

  /** What is worked on. */
  public enum Level {
    PARTICIPANT,
    GROUP,
    ALL;

    @Override
    public String toString() {
      return Text.id(this);
    }
  }

  /** What is to be done; {@code compare} is as {@link GroupRun} takes it. */
  public record Request(
      StepOptions options, Level level, String compare, boolean dryRun, boolean overwrite) {}

  public static StudyRun of(
      Job job, BidsStudy study, String task, List<String> labels, Supplier<Derivatives> output) {
    String label = task.strip().replaceFirst("^task-", "");
    return new StudyRun(job, study, label, chosen(job, study, label, labels), output.get());
  }

  private void prepare(Request request) {
    derivatives.check(study);
    if (!request.dryRun) {
      derivatives.describe(job);
    }
  }

  public void here(Request request) {
    prepare(request);
    StepOptions options = request.options;
    BatchRunner runner = new BatchRunner(job, request.dryRun, request.overwrite);
    StudyPage pages = new StudyPage(derivatives);
    List<String> failures = new ArrayList<>();
    for (String name : request.level == Level.GROUP ? List.<String>of() : chosen) {
      Runnable work =
          () -> {
            Derivatives.Status status =
                new ParticipantRun(job, name, derivatives, options, runner)
                    .run(() -> study.visits(name, task));
            status
                .errors()
                .forEach(
                    error -> {
                      job.note(name + " failed: " + error);
                      failures.add(name + ": " + error);
                    });
            if (!request.dryRun) {
              derivatives.write(name, status);
              pages.writeParticipant(name, status);
            }
          };
      attempt(
          name,
          failures,
          request.dryRun
              ? work
              : () -> FolderLock.holding(derivatives.root().resolve(name), job, work));
    }
    Runnable group =
        () -> {
          new GroupMembers(job, study, task, derivatives, runner).check(chosen);
          new GroupRun(job, study, derivatives, options, runner).run(chosen, request.compare);
        };
    if (request.dryRun && request.level == Level.ALL) {
      job.host().print("group: follows, on the participants who are done.");
    } else if (request.level != Level.PARTICIPANT) {
      attempt(
          "group",
          failures,
          request.dryRun
              ? group
              : () -> FolderLock.holding(derivatives.root().resolve(StudyPage.GROUP), job, group));
    }
    job.note(runner.summary());
    if (!request.dryRun) {
      attempt(
          StudyPage.FILE,
          failures,
          () ->
              FolderLock.holding(
                  derivatives.root(), job, () -> pages.writeStudy(study.participants())));
      job.note("The study's page is " + derivatives.root().resolve(StudyPage.FILE) + ".");
    }
    if (!failures.isEmpty()) {
      throw new InputException(
          "Not all of the study was done. Mend this, and run it again to do the rest.\n"
              + String.join("\n", failures));
    }
  }

  private static void attempt(String name, List<String> failures, Runnable work) {
    try {
      work.run();
    } catch (InputException e) {
      failures.add(name + ": " + e.getMessage());
    }
  }

  /** The participants who were asked for and have a recording of the task. */
  private static List<String> chosen(Job job, BidsStudy study, String task, List<String> labels) {
    List<String> all = study.participants();
    List<String> named =
        labels.stream()
            .flatMap(
                text -> all.contains(text) ? Stream.of(text) : Text.split(text, "[,\\s]").stream())
            .map(name -> name.startsWith("sub-") ? name : "sub-" + name)
            .distinct()
            .toList();
    if (all.isEmpty() || !all.containsAll(named)) {
      throw InputException.in(
          study.root(),
          all.isEmpty()
              ? "it has no sub-* folder, so it is not a BIDS study. Give --bids the folder that"
                  + " holds them."
              : "it has no "
                  + Text.list(named.stream().filter(name -> !all.contains(name)).toList())
                  + ", which --participant-label names. It has "
                  + Text.list(all)
                  + ".");
    }
    Map<Boolean, List<String>> recorded =
        (named.isEmpty() ? all : named)
            .stream().collect(Collectors.partitioningBy(name -> hasRecording(study, name, task)));
    String what = "EEG or MEG" + (task.isBlank() ? "" : " of --task " + task);
    List<String> with = recorded.getOrDefault(true, List.of());
    if (with.isEmpty()) {
      throw InputException.in(
          study.root(),
          "there is no "
              + what
              + " in it"
              + (named.isEmpty() ? "" : " for " + Text.list(named))
              + ". "
              + tasks(study));
    }
    if (with.size() < (named.isEmpty() ? all : named).size()) {
      job.warn(
          "Left out, with no "
              + what
              + ": "
              + Text.list(recorded.getOrDefault(false, List.of()))
              + ".");
    }
    return with;
  }

  /** A folder that cannot be read counts, and fails in its turn. */
  private static boolean hasRecording(BidsStudy study, String name, String task) {
    try {
      return !study.visits(name, task).isEmpty();
    } catch (InputException e) {
      return true;
    }
  }

  private static String tasks(BidsStudy study) {
    List<String> tasks =
        study.participants().stream()
            .flatMap(name -> study.visits(name, "").stream())
            .map(visit -> visit.runs().get(0).entity("task"))
            .distinct()
            .toList();
    return tasks.isEmpty()
        ? "Recordings are named as in sub-01/eeg/sub-01_task-tap_eeg.edf."
        : "Its tasks are " + Text.list(tasks) + ".";
  }

  public void submit(Request request, List<String> sbatch, int threads) {
    prepare(request);
    StepOptions options = request.options;
    List<String> words =
        new ArrayList<>(
            List.of(
                "--bids=" + study.root(),
                "--output=" + derivatives.root(),
                "--method=" + options.method(),
                "--overwrite=" + request.overwrite));
    Map.of("task", task, "compare", request.compare).entrySet().stream()
        .filter(option -> !option.getValue().isBlank())
        .map(option -> "--" + option.getKey() + "=" + option.getValue())
        .sorted()
        .forEach(words::add);
    options.settings().stream().forEach(setting -> words.add("--set=" + setting));
    SlurmJobs jobs = new SlurmJobs(job, derivatives, sbatch, threads, request.dryRun);
    List<List<Visit>> visits = chosen.stream().map(name -> study.visits(name, task)).toList();
    TimeSpan span = Values.span("--window", options.get("epoch", "window").orElse("-0.2,0.5"));
    double rate =
        visits.get(0).get(0).runs().get(0).number("SamplingFrequency").orElse(USUAL_RATE_HZ);
    double times =
        options
                .get(options.method(), "measure")
                .filter(name -> Text.lower(name).contains("power"))
                .isPresent()
            ? 1
            : (span.to() - span.from()) * rate;
    Optional<String> array =
        request.level == Level.GROUP
            ? Optional.empty()
            : Optional.of(
                jobs.participants(
                    words,
                    chosen,
                    visits.stream()
                        .map(own -> SlurmJobs.Request.of(own, times))
                        .reduce(SlurmJobs.Request::orMore)
                        .orElseThrow()));
    if (chosen.size() > 1 && !options.method().equals("dipole-fit")) {
      jobs.group(words, chosen, SlurmJobs.Request.ofGroup(chosen.size(), times), array);
    }
  }
}
