package sulcus.imagej.internal.dialog;

import ij.IJ;
import ij.Macro;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.Contents;
import sulcus.io.Reading;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.Results;
import sulcus.io.result.TemplateHead;
import sulcus.signal.Epochs;
import sulcus.signal.Event;
import sulcus.signal.Evoked;
import sulcus.signal.Recording;

/**
 * The guided path from a recording to a map. Each page asks a few things and runs plain commands,
 * which open their check pictures and record their macro lines.
 */
final class Wizard {
  static final String ID = "wizard";

  private static final String TITLE = "Source Imaging Wizard";
  private static final double RHYTHM_HZ = 4;
  private static final List<String> METHODS =
      List.of(
          "sloreta",
          "dspm",
          "eloreta",
          "mne",
          "weighted",
          "bayesian-inverse",
          "beamformer",
          "dipole-layer");
  private static final List<String> METHOD_NAMES =
      List.of(
          "sLORETA",
          "dSPM",
          "eLORETA",
          "Minimum norm",
          "Weighted minimum norm (Babiloni)",
          "Hierarchical Bayes (Toda)",
          "Beamformer",
          "Cortical potential (Hori and He)");

  /** What was typed, by the fields' names, so that a page comes back as it was left. */
  private final Map<String, String> typed =
      new HashMap<>(Map.of("window", "-0.2,0.5", "head", TemplateHead.FSAVERAGE));

  /** What each step has made, as an option names it. */
  private final Map<String, String> made = new HashMap<>();

  private List<String> names = List.of();
  private boolean continuous;

  private Wizard() {}

  static void run() {
    if (Macro.getOptions() != null || GraphicsEnvironment.isHeadless()) {
      IJ.error(
          TITLE,
          "The wizard needs someone at the screen. In a macro, use the lines that it records.");
      return;
    }
    Wizard wizard = new Wizard();
    List<Supplier<WizardPage>> pages =
        List.of(
            wizard::recording,
            wizard::trials,
            wizard::head,
            wizard::fmri,
            wizard::method,
            wizard::report);
    for (int at = 0; at >= 0 && at < pages.size(); ) {
      at =
          switch (pages
              .get(at)
              .get()
              .show(
                  TITLE + ", step " + (at + 1) + " of " + pages.size(),
                  at > 0,
                  at == pages.size() - 1)) {
            case NEXT -> at + 1;
            case BACK -> at - 1;
            case AGAIN -> at;
            case CANCEL -> -1;
          };
    }
  }

  private String value(String key) {
    return typed.getOrDefault(key, "");
  }

  private WizardPage recording() {
    return new WizardPage(
            typed,
            "Choose a recording of EEG or MEG, or several runs of one person. Trials and averages"
                + " will do too.")
        .option("epoch", "data", "Recording")
        .folder(
            "folder",
            "Folder for the results",
            "Each step writes a subfolder there. If it is left empty, the results are kept until"
                + " ImageJ quits.")
        .onNext(() -> Dispatch.guarded("epoch", this::readNames));
  }

  private void readNames() {
    List<String> files = Text.split(value("data"), ";");
    if (files.isEmpty()) {
      throw new UsageException("Choose a recording with the Browse button.");
    }
    Contents contents =
        Results.read(
            Workspace.SHARED.find(files.get(0)).orElseGet(() -> Path.of(files.get(0))),
            new Reading(Recording.class, Map.of(), Monitor.SILENT));
    if (contents.sensors().isEmpty()) {
      throw InputException.in(Path.of(files.get(0)), "it holds no EEG or MEG. Choose a recording.");
    }
    continuous = contents.first(Recording.class).isPresent();
    names =
        Stream.of(
                contents.all(Recording.class).stream()
                    .flatMap(recording -> recording.events().stream())
                    .map(Event::name),
                contents.all(Epochs.class).stream().flatMap(epochs -> epochs.conditions().stream()),
                contents.all(Evoked.class).stream().map(Evoked::condition))
            .flatMap(stream -> stream)
            .distinct()
            .toList();
    made.put("epoch", files.get(0));
  }

  private WizardPage trials() {
    if (!continuous) {
      return new WizardPage(
          typed,
          "The data are cut into trials already, with the conditions " + Text.list(names) + ".");
    }
    return new WizardPage(
            typed, "Cut the recording into trials. Its events are " + Text.list(names) + ".")
        .option("epoch", "events")
        .option("epoch", "window")
        .option("epoch", "band")
        .option("epoch", "reject")
        .onNext(
            () ->
                step(
                    "epoch",
                    "data",
                    value("data"),
                    "events",
                    value("events"),
                    "window",
                    value("window"),
                    "band",
                    value("band"),
                    "reject",
                    value("reject")));
  }

  private WizardPage head() {
    return new WizardPage(
            typed,
            (continuous ? "Look at the averages, and go back if they are not clean. " : "")
                + "Now choose the head: leave the scan empty to use fsaverage. A T1 takes about"
                + " two minutes.")
        .option("head-model", "t1", "T1 scan or head model")
        .option("dipole-layer", "sensors", "Electrode positions")
        .option("lead-field", "read")
        .onNext(() -> buildHead() && leadField("normal"));
  }

  private boolean leadField(String orientation) {
    boolean done =
        step(
            "lead-field",
            "head",
            result("head-model"),
            "sensors",
            value("sensors").isBlank() ? result("epoch") : value("sensors"),
            "orientation",
            orientation,
            "read",
            value("read"));
    if (done) {
      if (orientation.equals("normal")) {
        made.remove("free");
      }
      made.put(orientation, result("lead-field"));
    }
    return done;
  }

  private boolean buildHead() {
    String scan = value("t1");
    Optional<Path> folder =
        Workspace.SHARED
            .find(scan)
            .or(() -> Optional.of(new File(scan)).filter(File::isDirectory).map(File::toPath))
            .filter(Manifest::existsIn);
    if (scan.isBlank()
        || folder.filter(path -> Manifest.read(path).kind().equals(HeadFiles.KIND)).isPresent()) {
      made.put("head-model", scan.isBlank() ? TemplateHead.FSAVERAGE : scan);
      return true;
    }
    if (!step("head-model", folder.isPresent() ? "labels" : "t1", scan)) {
      return false;
    }
    // Going back to change the electrodes must not cost another two minutes.
    typed.put("t1", result("head-model"));
    return true;
  }

  private WizardPage fmri() {
    return new WizardPage(
            typed,
            "Check that the sensors sit on the head. If you have an fMRI map of the same task, it"
                + " can steer the estimate; otherwise leave it empty.")
        .option("fmri-prior", "map", "fMRI map")
        .option("fmri-prior", "space")
        .option("fmri-prior", "threshold")
        .onNext(
            () -> {
              made.remove("fmri-prior");
              return value("map").isBlank()
                  || step(
                      "fmri-prior",
                      "head",
                      result("head-model"),
                      "map",
                      value("map"),
                      "space",
                      value("space"),
                      "threshold",
                      value("threshold"));
            });
  }

  private WizardPage method() {
    // Nothing slow is left in such a band, so it is for a rhythm.
    if (Text.split(value("band"), "[-–,]").stream()
        .limit(1)
        .anyMatch(low -> Text.parse(low).orElse(0) >= RHYTHM_HZ)) {
      typed.putIfAbsent("measure", "log-power");
    }
    List<String> conditions =
        continuous && !value("events").isBlank() ? Text.split(value("events"), ",") : names;
    return new WizardPage(
            typed,
            "Choose what to image. The conditions are "
                + Text.list(conditions)
                + ". For a rhythm, take log-power, and a condition versus rest or the baseline.")
        .choice(
            "method",
            "Method",
            METHOD_NAMES,
            "sLORETA suits most data. The minimum norms and hierarchical Bayes make the most of an"
                + " fMRI map; the beamformer and the cortical potential ignore it.")
        .option("linear-inverse", "condition")
        .option("linear-inverse", "versus")
        .option("linear-inverse", "measure")
        .option("linear-inverse", "time")
        .onNext(this::image);
  }

  private boolean image() {
    String method = METHODS.get(METHOD_NAMES.indexOf(value("method")));
    // The template's folds are not the person's, and a rhythm's power needs no sign.
    boolean free =
        value("measure").matches("log-power|power-difference")
            && TemplateHead.isName(result("head-model"))
            && !method.equals("dipole-layer");
    if (free && result("free").isEmpty() && !leadField("free")) {
      return false;
    }
    String field = result(free ? "free" : "normal");
    List<String> options = new ArrayList<>(List.of("data", result("epoch")));
    Stream.of("condition", "versus", "measure", "time")
        .forEach(key -> options.addAll(List.of(key, value(key))));
    options.addAll(
        switch (method) {
          case "dipole-layer" ->
              List.of(
                  "head",
                  result("head-model"),
                  "sensors",
                  value("sensors"),
                  "image",
                  "potential",
                  "read",
                  value("read"));
          case "beamformer" -> List.of("lead_field", field);
          case "bayesian-inverse" -> List.of("lead_field", field, "prior", result("fmri-prior"));
          default -> List.of("lead_field", field, "prior", result("fmri-prior"), "method", method);
        });
    String id =
        METHODS.indexOf(method) < METHODS.indexOf("bayesian-inverse") ? "linear-inverse" : method;
    boolean done = step(id, options.toArray(String[]::new));
    made.put("estimate", result(id));
    return done;
  }

  private WizardPage report() {
    return new WizardPage(
            typed,
            "The map is open. Go back to try another method or time, or finish with a report: one"
                + " page with the maps, the checks, a methods paragraph and the macro.")
        .onNext(() -> step("report", "input", result("estimate")));
  }

  private String result(String id) {
    return made.getOrDefault(id, "");
  }

  /**
   * Runs a command into a subfolder of its own name, or the next free one; options come as key,
   * value, key, value.
   */
  private boolean step(String id, String... pairs) {
    Map<String, String> options = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      options.put(pairs[i], pairs[i + 1]);
    }
    String output =
        value("folder").isBlank()
            ? ""
            : Stream.iterate(1, n -> n + 1)
                .map(n -> new File(value("folder"), id + (n == 1 ? "" : "-" + n)))
                .filter(file -> !file.exists())
                .findFirst()
                .orElseThrow()
                .getPath();
    options.put("output", output);
    Definition.of(id)
        .options()
        .forEach(option -> options.remove(option.key(), option.defaultText()));
    boolean done = Dispatch.runForUser(id, options);
    if (done) {
      made.put(id, output.isEmpty() ? id : output);
    }
    return done;
  }
}
