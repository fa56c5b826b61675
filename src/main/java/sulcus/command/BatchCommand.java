package sulcus.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.bids.BidsStudy;
import sulcus.io.bids.Derivatives;
import sulcus.io.bids.Visit;
import sulcus.io.result.FolderLock;
import sulcus.signal.TimeSpan;

/** Takes a whole study through the other commands. */
@Plugin(
    type = SulcusCommand.class,
    name = "batch",
    label = "Process BIDS Study...",
    priority = 350,
    headless = true,
    description =
        "Images every participant of a BIDS study, and then the group, here or on Slurm. A second"
            + " run redoes only what has changed, unless it is told to overwrite.")
public final class BatchCommand extends WritingCommand {
  /** Where no sidecar gives a rate. */
  private static final double USUAL_RATE_HZ = 1000;

  @Parameter(
      label = "BIDS study",
      description = "The folder that holds the sub-* folders.",
      style = Style.INPUT,
      persist = false)
  private String bids = "";

  @Parameter(
      label = "Level",
      description = "group works on the participants who are done; all does both.",
      choices = {"participant", "group", "all"},
      required = false,
      persist = false)
  private String level = "participant";

  @Parameter(
      label = "Task",
      description = "The task's label. Empty for every task.",
      required = false,
      persist = false)
  private String task = "";

  @Parameter(
      label = "Window (s)",
      description =
          "The start and end of a trial, in seconds from its event. Empty for epoch's default.",
      required = false,
      persist = false)
  private String window = "";

  @Parameter(
      label = "Method",
      description = "The id of an inverse command, such as linear-inverse or dipole-layer.",
      required = false,
      persist = false)
  private String method = "linear-inverse";

  @Parameter(
      label = "Settings",
      description =
          "An option of one step, such as epoch.band=8,30 or linear-inverse.method=sloreta.",
      required = false,
      persist = false)
  private String[] set = {};

  @Parameter(
      label = "Participants",
      description = "Their labels, such as 01,02. Empty for all.",
      required = false,
      persist = false)
  private String[] participantLabel = {};

  @Parameter(
      label = "Compare",
      description =
          "For the group level: two conditions, such as right,left, for a paired test; or a column"
              + " of participants.tsv that holds two groups. Empty to take each condition by"
              + " itself.",
      required = false,
      persist = false)
  private String compare = "";

  @Parameter(
      label = "Dry run",
      description = "Only list what would be done.",
      required = false,
      persist = false)
  private boolean dryRun;

  @Parameter(
      label = "On Slurm",
      description = "Submit the participants as a job array, and the group level after it.",
      required = false,
      persist = false)
  private boolean slurm;

  @Parameter(
      label = "Slurm options",
      description = "An option for sbatch, such as partition=short or mem=8G.",
      required = false,
      persist = false)
  private String[] sbatch = {};

  @Override
  protected void execute(Job job) {
    StepOptions options = new StepOptions(method, window, set);
    if (Text.split(compare, ",").size() > 2) {
      throw new UsageException(
          "--compare is \"" + compare + "\", but must be two conditions or one column.");
    }
    BidsStudy study = new BidsStudy(job.path(bids));
    List<String> chosen = chosen(job, study);
    Derivatives derivatives = new Derivatives(job.outputPath(output));
    derivatives.check(study);
    if (!dryRun) {
      derivatives.describe(job);
    }
    if (slurm) {
      submit(job, study, chosen, derivatives, options);
      return;
    }
    BatchRunner runner = new BatchRunner(job, dryRun, overwrite);
    StudyPage pages = new StudyPage(derivatives);
    List<String> failures = new ArrayList<>();
    for (String name : level.equals("group") ? List.<String>of() : chosen) {
      Runnable work =
          () -> {
            Derivatives.Status status =
                new ParticipantRun(job, name, derivatives, options, runner)
                    .run(() -> study.visits(name, label()));
            status
                .errors()
                .forEach(
                    error -> {
                      job.note(name + " failed: " + error);
                      failures.add(name + ": " + error);
                    });
            if (!dryRun) {
              derivatives.write(name, status);
              pages.writeParticipant(name, status);
            }
          };
      attempt(
          name,
          failures,
          dryRun ? work : () -> FolderLock.holding(derivatives.root().resolve(name), job, work));
    }
    Runnable group =
        () -> {
          new GroupMembers(job, study, label(), derivatives, runner).check(chosen);
          new GroupRun(job, study, derivatives, options, runner).run(chosen, compare);
        };
    if (dryRun && level.equals("all")) {
      job.host().print("group: follows, on the participants who are done.");
    } else if (!level.equals("participant")) {
      attempt(
          "group",
          failures,
          dryRun
              ? group
              : () -> FolderLock.holding(derivatives.root().resolve(StudyPage.GROUP), job, group));
    }
    job.note(runner.summary());
    if (!dryRun) {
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

  private String label() {
    return task.strip().replaceFirst("^task-", "");
  }

  /** The participants who were asked for and have a recording of the task. */
  private List<String> chosen(Job job, BidsStudy study) {
    List<String> all = study.participants();
    List<String> named =
        Arrays.stream(participantLabel)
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
            .stream().collect(Collectors.partitioningBy(name -> hasRecording(study, name)));
    String what = "EEG or MEG" + (task.isBlank() ? "" : " of --task " + label());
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
  private boolean hasRecording(BidsStudy study, String name) {
    try {
      return !study.visits(name, label()).isEmpty();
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

  private void submit(
      Job job, BidsStudy study, List<String> chosen, Derivatives derivatives, StepOptions options) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "--bids=" + study.root(),
                "--output=" + derivatives.root(),
                "--method=" + method,
                "--overwrite=" + overwrite));
    Map.of("task", task, "window", window, "compare", compare).entrySet().stream()
        .filter(option -> !option.getValue().isBlank())
        .map(option -> "--" + option.getKey() + "=" + option.getValue())
        .sorted()
        .forEach(words::add);
    Arrays.stream(set).forEach(setting -> words.add("--set=" + setting));
    SlurmJobs jobs = new SlurmJobs(job, derivatives, List.of(sbatch), threads, dryRun);
    List<List<Visit>> visits = chosen.stream().map(name -> study.visits(name, label())).toList();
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
        level.equals("group")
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
