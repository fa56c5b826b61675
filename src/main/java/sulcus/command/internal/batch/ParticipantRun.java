package sulcus.command.internal.batch;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.Formats;
import sulcus.io.Reading;
import sulcus.io.bids.BidsFile;
import sulcus.io.bids.Derivatives;
import sulcus.io.bids.ScanLandmarks;
import sulcus.io.bids.Visit;
import sulcus.io.internal.RecordingFolder;
import sulcus.io.internal.TriggerOptions;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;
import sulcus.signal.Evoked;

/**
 * Takes one participant from the files of a BIDS study to an estimate and a report for each
 * condition.
 */
final class ParticipantRun {
  private static final String UNFINISHED = "The run has not finished.";

  private final Job job;
  private final String name;
  private final Derivatives output;
  private final StepOptions options;
  private final BatchRunner runner;
  private final List<Derivatives.Entry> results = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<String> errors = new ArrayList<>();

  ParticipantRun(
      Job job, String name, Derivatives output, StepOptions options, BatchRunner runner) {
    this.job = job;
    this.name = name;
    this.output = output;
    this.options = options;
    this.runner = runner;
  }

  /** A recording that fails stops no other. */
  Derivatives.Status run(Supplier<List<Visit>> found) {
    attempt(() -> found.get().forEach(visit -> attempt(() -> image(visit))));
    return new Derivatives.Status(results, List.copyOf(notes), errors);
  }

  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (CancelledException e) {
      throw e;
    } catch (InputException e) {
      errors.add(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      errors.add("Sulcus failed unexpectedly (" + e + "). Please report it.");
    }
  }

  private void note(String text) {
    if (notes.add(text)) {
      job.note(name + ": " + text);
    }
  }

  private Path place(Visit visit, String suffix) {
    return output.root().resolve(visit.folder()).resolve(name + "_" + visit.name() + "_" + suffix);
  }

  private Path place(BidsFile file, String suffix) {
    Path folder = file.path().resolveSibling("");
    String stem = String.valueOf(file.path().getFileName()).replaceFirst("_[^_]+$", "");
    return output
        .root()
        .resolve(name)
        .resolve(file.entity("ses").isEmpty() ? "" : "ses-" + file.entity("ses"))
        .resolve(String.valueOf(folder.getFileName()))
        .resolve(stem + "_" + suffix);
  }

  private boolean step(Visit visit, String condition, BatchStep step) {
    String folder =
        output.root().relativize(step.output()).toString().replace(File.separatorChar, '/');
    boolean stands = runner.run(name, step, () -> withdraw(folder));
    results.add(new Derivatives.Entry(step.command(), folder, key(visit), condition));
    return stands;
  }

  /**
   * Before a listed result is replaced. If the run then dies, the group takes no mixture of old and
   * new.
   */
  private void withdraw(String folder) {
    if (output.status(name).stream()
        .flatMap(status -> status.results().stream())
        .anyMatch(entry -> entry.folder().equals(folder))) {
      output.write(name, new Derivatives.Status(List.of(), List.of(), List.of(UNFINISHED)));
    }
  }

  static String key(Visit visit) {
    return visit.name() + "_" + visit.modality();
  }

  private Path step(
      Visit visit, String command, Path result, List<Path> sidecars, Object... pairs) {
    step(visit, "", new BatchStep(command, options.of(command, List.of(pairs)), result, sidecars));
    return result;
  }

  static List<Path> sidecars(List<BidsFile> runs) {
    return runs.stream()
        .flatMap(
            run ->
                Stream.concat(
                    Stream.of("events", "channels")
                        .flatMap(kind -> run.sidecar(kind, ".tsv").stream()),
                    RecordingFolder.members(run.path()).stream()))
        .toList();
  }

  private Path cleaned(Visit visit, BidsFile run) {
    Map<String, List<String>> asked = options.of("preprocess", List.of("data", run.path()));
    boolean together = asked.remove(StepOptions.FIT_ON) != null && visit.runs().size() > 1;
    if (together) {
      asked.put(
          StepOptions.FIT_ON, visit.runs().stream().map(each -> each.path().toString()).toList());
    }
    Path result = place(run, "clean");
    step(
        visit,
        "",
        new BatchStep(
            "preprocess", asked, result, sidecars(together ? visit.runs() : List.of(run))));
    return result;
  }

  private void image(Visit visit) {
    List<Path> runs =
        visit.runs().stream()
            .map(run -> !options.has("preprocess") ? run.path() : cleaned(visit, run))
            .toList();
    Path trials = place(visit, "trials");
    List<Evoked> averages =
        step(
                visit,
                "",
                new BatchStep(
                    "epoch",
                    options.of("epoch", List.of("data", runs, "event-table", eventTables(visit))),
                    trials,
                    sidecars(visit.runs())))
            ? Formats.read(trials.resolve(Results.AVERAGES), Reading.anything(job.quiet()))
                .all(Evoked.class)
            : List.of();
    if (RhythmSteps.IDS.contains(options.method())) {
      conditions(averages)
          .forEach(condition -> rhythms(visit, trials, condition, Optional.empty()));
      return;
    }
    String placing = options.takes("lead-field") ? "lead-field" : options.method();
    Optional<String> chosen = options.get(placing, "head");
    Object head = chosen.isPresent() ? chosen.get() : head(visit);
    Object sensors =
        electrodes(visit, placing, averages)
            .map(Path::toString)
            .orElse(options.takes("lead-field") ? trials.toString() : "");
    List<Object> pairs = new ArrayList<>(List.of("data", trials));
    if (options.takes("lead-field")) {
      // A table of electrodes knows nothing of the coils.
      Object all = visit.modality().equals("meg") ? trials : sensors;
      pairs.addAll(
          List.of(
              "lead-field",
              step(
                  visit,
                  "lead-field",
                  place(visit, "leadfield"),
                  List.of(),
                  "head",
                  head,
                  "sensors",
                  all)));
    } else {
      pairs.addAll(List.of("head", head, "sensors", sensors));
    }
    if (options.takes("prior")
        && !visit.bold().isEmpty()
        && options.get(options.method(), "prior").isEmpty()) {
      prior(visit, head).ifPresent(prior -> pairs.addAll(List.of("prior", prior)));
    }
    for (String condition : conditions(averages)) {
      String label = "desc-" + label(condition);
      Path estimate = place(visit, label + "_estimate");
      List<Object> own = Stream.concat(pairs.stream(), Stream.of("condition", condition)).toList();
      step(
          visit,
          condition,
          new BatchStep(options.method(), options.of(options.method(), own), estimate, List.of()));
      report(visit, condition, estimate, label);
      rhythms(visit, trials, condition, Optional.of(estimate));
    }
  }

  private void report(Visit visit, String condition, Path result, String label) {
    step(
        visit,
        condition,
        new BatchStep(
            "report",
            options.of("report", List.of("input", result)),
            place(visit, label + "_report"),
            List.of()));
  }

  private void rhythms(Visit visit, Path trials, String condition, Optional<Path> estimate) {
    for (String id : RhythmSteps.IDS) {
      if (options.has(id) || id.equals(options.method())) {
        String label = "desc-" + label(condition) + RhythmSteps.suffix(id);
        Path result = place(visit, label);
        step(
            visit,
            condition,
            new BatchStep(
                id,
                options.of(
                    id,
                    RhythmSteps.pairs(
                        trials, condition, estimate, options.get(options.method(), "versus"))),
                result,
                List.of()));
        report(visit, condition + ": " + id, result, label);
      }
    }
  }

  /** A cleaned run keeps its events' names, but not their tables' other columns. */
  private List<Path> eventTables(Visit visit) {
    List<Path> tables =
        visit.runs().stream().flatMap(run -> run.sidecar("events", ".tsv").stream()).toList();
    boolean fromTriggers =
        options
            .get("preprocess", "read")
            .or(() -> options.get("epoch", "read"))
            .filter(
                text ->
                    !TriggerOptions.of(new Reading(Object.class, Reading.parseOptions(text), job))
                        .isUsual())
            .isPresent();
    return options.has("preprocess") && tables.size() == visit.runs().size() && !fromTriggers
        ? tables
        : List.of();
  }

  private Object head(Visit visit) {
    if (visit.t1().isEmpty()) {
      note("There is no T1 scan, so the template head is used.");
      return TemplateHead.NAME;
    }
    Path scan = visit.t1().get().path();
    return step(
        visit,
        "head-model",
        place(visit.t1().get(), "head"),
        List.of(),
        "t1",
        scan,
        "fiducials",
        ScanLandmarks.sidecarOf(scan).map(Path::toString).orElse(""));
  }

  private Optional<Path> electrodes(Visit visit, String placing, List<Evoked> averages) {
    if (visit.electrodes().isEmpty()
        && visit.modality().equals("eeg")
        && options.get(placing, "sensors").isEmpty()) {
      note(
          "There is no electrodes.tsv, so "
              + (averages.isEmpty()
                  ? "the recording's own positions are used, or else the 10-05 positions."
                  : averages.get(0).sensors().montage().size() > 0
                      ? "the recording's own positions are used."
                      : "the 10-05 positions are used."));
    }
    return visit.electrodes();
  }

  private Optional<Path> prior(Visit visit, Object head) {
    if (!(head instanceof Path)) {
      note(
          "The fMRI is not used, since it can be placed only on a head from the participant's own"
              + " T1 scan.");
      return Optional.empty();
    }
    BidsFile first = visit.bold().get(0);
    if (!first.entity("echo").isEmpty()) {
      note("Of the fMRI's echoes, the magnitude of echo " + first.entity("echo") + " is used.");
    }
    List<Object> runs =
        List.of(
            "bold",
            visit.bold().stream().map(BidsFile::path).toList(),
            "events",
            visit.bold().stream()
                .map(
                    run ->
                        run.sidecar("events", ".tsv")
                            .orElseThrow(
                                () ->
                                    InputException.in(
                                        run.path(),
                                        "it has no events.tsv. Add one, or do without fMRI by --set"
                                            + " "
                                            + options.method()
                                            + ".prior=")))
                .toList(),
            "tr",
            Text.number(first.number("RepetitionTime").orElse(0), 15));
    Path activation =
        step(visit, "fmri-activation", place(visit, "activation"), List.of(), runs.toArray());
    // Between sessions the head lies differently in the scanner.
    List<Object> pairs =
        new ArrayList<>(
            List.of(
                "head",
                head,
                "map",
                activation,
                "space",
                first.entity("ses").equals(visit.t1().orElseThrow().entity("ses"))
                    ? "head"
                    : "register"));
    if (options.get(options.method(), "fmri").filter("corr"::equalsIgnoreCase).isPresent()) {
      pairs.addAll(runs);
    }
    return Optional.of(
        step(visit, "fmri-prior", place(visit, "prior"), List.of(), pairs.toArray()));
  }

  private List<String> conditions(List<Evoked> averages) {
    Optional<String> versus = options.get(options.method(), "versus");
    return options
        .get(options.method(), "condition")
        .filter(text -> !text.isBlank())
        .map(List::of)
        .orElse(
            averages.isEmpty()
                ? List.of("EACH")
                : averages.stream()
                    .map(Evoked::condition)
                    .filter(each -> versus.filter(each::equalsIgnoreCase).isEmpty())
                    .toList());
  }

  /** BIDS allows only letters and digits, so another name gets a checksum that keeps it apart. */
  static String label(String condition) {
    String plain = condition.replaceAll("[^A-Za-z0-9]", "");
    return plain.equals(condition) && plain.length() <= 40
        ? plain
        : plain.substring(0, Math.min(40, plain.length()))
            + Manifest.checksum(condition).substring(0, 6);
  }
}
