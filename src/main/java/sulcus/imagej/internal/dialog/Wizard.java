package sulcus.imagej.internal.dialog;

import ij.IJ;
import ij.Macro;
import java.awt.GraphicsEnvironment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sulcus.command.Definition;
import sulcus.core.InputException;
import sulcus.core.Monitor;
import sulcus.core.Text;
import sulcus.core.UsageException;
import sulcus.io.result.HeadFiles;
import sulcus.io.result.Manifest;
import sulcus.io.result.TemplateHead;

/**
 * The guided path from a recording to a map. Each page asks a few things and runs plain commands,
 * which record their macro lines; the next page shows their checks.
 */
final class Wizard {
  static final String ID = "wizard";

  private static final String TITLE = "Source Imaging Wizard";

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

  /** So many of the first methods are those of {@code linear-inverse}. */
  private static final int LINEAR = 5;

  /** The fields that are emptied when the user goes back and takes another recording. */
  private static final List<String> OF_ONE_RECORDING =
      List.of(
          "bad",
          "events",
          "names",
          "t1",
          "sensors",
          "sensors_read",
          "map",
          "space",
          "threshold",
          "condition",
          "versus");

  /** What was typed, by the fields' names, so that a page comes back as it was left. */
  private final Map<String, String> typed = new HashMap<>();

  private final WizardSteps steps = new WizardSteps();
  private @Nullable StudyKind kind;
  private String recording = "";
  private String suggested = "";
  private boolean continuous;

  private WizardCleaning cleaning = new WizardCleaning(typed, steps, "", false);

  private Wizard() {}

  static void run() {
    if (Macro.getOptions() != null || GraphicsEnvironment.isHeadless()) {
      IJ.error(
          TITLE,
          "The wizard needs someone at the screen. In a macro, use the lines that it records.");
      return;
    }
    Wizard wizard = new Wizard();
    wizard.typed.putAll(Offer.filling(Definition.of("preprocess"), FrontWindow.offers()));
    List<Supplier<WizardPage>> pages =
        List.of(
            wizard::study,
            wizard::cleaning,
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
    wizard.steps.browse();
  }

  private String value(String key) {
    return typed.getOrDefault(key, "");
  }

  /** The reading options are for the user's own files, and not for results. */
  private String readFor(String data) {
    return Text.split(recording, ";").contains(data) || data.equals(recording) ? value("read") : "";
  }

  private WizardPage study() {
    WizardPage page =
        new WizardPage(
            typed,
            "Say what the study looks for, and choose a recording of EEG or MEG, or several runs of"
                + " one person. Trials and averages will do too. All results are kept in the"
                + " folder.");
    Map<String, String> kinds = new LinkedHashMap<>();
    Stream.of(StudyKind.values()).forEach(each -> kinds.put(Text.id(each), each.caption));
    Form form = page.form;
    form.addRadios(
        "study",
        "The study",
        "It sets the first values of the next pages.",
        kinds,
        typed.getOrDefault("study", "evoked"));
    form.addInput(
        "preprocess",
        "data",
        "Recording *",
        "The runs of one person, joined by semicolons. Required.",
        true,
        value("data"));
    if (value("folder").isBlank()) {
      typed.put("folder", suggestFolder(value("data")));
    }
    form.addFolder(
        "folder", "Folder for the results", "Each step writes a subfolder there.", value("folder"));
    form.text("data")
        .addTextListener(
            event -> {
              String data = form.text("data").getText().strip();
              if (!data.equals(recording) && form.text("folder").getText().equals(suggested)) {
                form.text("folder").setText(suggestFolder(data));
              }
            });
    return page.options("epoch", "read").onNext(() -> Dispatch.guarded("epoch", this::begin));
  }

  private String suggestFolder(String data) {
    suggested = WizardSteps.suggestedFolder(System.getProperty("user.home"), data);
    return suggested;
  }

  private void begin() {
    List<String> files = Text.split(value("data"), ";");
    if (files.isEmpty()) {
      throw new UsageException("Choose a recording with the Browse button.");
    }
    DataNames names = DataNames.read(typed, Monitor.SILENT);
    StudyKind chosen = Text.constant(StudyKind.class, value("study")).orElseThrow();
    if (names.channels().isEmpty()) {
      throw new InputException(files.get(0) + ": it holds no EEG or MEG. Choose a recording.");
    }
    if (!names.continuous() && files.size() > 1) {
      throw new InputException(
          files.get(0)
              + ": it is cut into trials already, so it cannot be joined with other runs. Choose it"
              + " alone.");
    }
    if (names.continuous() && names.events().isEmpty() && chosen != StudyKind.REST) {
      throw new InputException(
          files.get(0)
              + ": it has no events. Choose Rest, or cut its trials with Epoch and Average, which"
              + " takes a table of events.");
    }
    continuous = names.continuous();
    if (!String.join(";", files).equals(recording)) {
      typed.keySet().removeAll(OF_ONE_RECORDING);
      recording = String.join(";", files);
    }
    if (chosen != kind) {
      typed.keySet().removeAll(List.of("events", "condition", "versus", "time", "method"));
      typed.putAll(chosen.start());
      kind = chosen;
    }
    if (value("folder").isBlank()) {
      typed.put("folder", suggestFolder(recording));
    }
    steps.into(value("folder"));
  }

  private WizardPage cleaning() {
    cleaning = new WizardCleaning(typed, steps, recording, continuous);
    return cleaning.page();
  }

  private WizardPage trials() {
    List<String> runs = cleaning.runs();
    if (!continuous) {
      return new WizardPage(
              typed,
              cleaning.summary()
                  + "The data are cut into trials already"
                  + (kind == StudyKind.RHYTHM
                      ? ", and must be filtered to the rhythm's band."
                      : "."))
          .checking(false, runs);
    }
    String data = String.join(";", runs);
    boolean rest = kind == StudyKind.REST;
    String[] keys =
        rest
            ? new String[] {"every", "names", "band", "reject"}
            : new String[] {"events", "window", "band", "reject"};
    String advice =
        rest
            ? "Cut the recording into pieces of one length. To compare runs, name each, such as"
                + " open,closed."
            : "Tick the events to cut trials around; with none ticked, all are taken."
                + (kind == StudyKind.RHYTHM
                    ? " Take the event of rest too, and give the rhythm's band."
                    : "");
    return new WizardPage(typed, cleaning.summary() + advice)
        .checking(false, runs)
        .listing(data, readFor(data))
        .options("epoch", keys)
        .onNext(
            () -> {
              List<String> options = new ArrayList<>(List.of("data", data));
              Stream.of(keys).forEach(key -> options.addAll(List.of(key, value(key))));
              options.addAll(List.of("read", readFor(data)));
              return steps.run("epoch", options.toArray(String[]::new));
            });
  }

  private WizardPage head() {
    String check =
        !continuous || kind == StudyKind.REST
            ? ""
            : kind == StudyKind.EVOKED
                ? "The averages should be flat before 0; go back if they are not. "
                : "No channel should stand out in the averages; go back if one does. ";
    WizardPage page =
        new WizardPage(
                typed,
                check
                    + "Now choose the head: leave the scan empty to use fsaverage. A T1 takes under"
                    + " a minute.")
            .checking(true, List.of(steps.result("epoch")));
    page.form.addInput(
        ID,
        "t1",
        "T1 scan or head model",
        "A T1-weighted scan of the whole head, or a segment or head-model result. Empty for"
            + " fsaverage.",
        false,
        value("t1"));
    return page.option("dipole-layer", "sensors", "sensors", "Electrode positions")
        .option("lead-field", "read", "sensors_read", "Reading options")
        .onNext(
            () -> {
              steps.forget("normal", "free");
              return buildHead() && leadField(orientation());
            });
  }

  /** The template's folds are not the person's, and a rhythm's power needs no sign. */
  private String orientation() {
    return !value("measure").equals("amplitude") && TemplateHead.isName(steps.result("head-model"))
        ? "free"
        : "normal";
  }

  private boolean leadField(String orientation) {
    if (!steps.result(orientation).isEmpty()) {
      return true;
    }
    String sensors = value("sensors").isBlank() ? steps.result("epoch") : value("sensors");
    boolean done =
        steps.run(
            "lead-field",
            "head",
            steps.result("head-model"),
            "sensors",
            sensors,
            "orientation",
            orientation,
            "read",
            withPositions(readFor(sensors)));
    if (done) {
      steps.take(orientation, steps.result("lead-field"));
    }
    return done;
  }

  private String withPositions(String read) {
    return Stream.of(read, value("sensors_read"))
        .filter(text -> !text.isBlank())
        .distinct()
        .collect(Collectors.joining(","));
  }

  private boolean buildHead() {
    String scan = value("t1");
    Optional<String> result = Offer.path(scan).flatMap(InputKinds::manifest).map(Manifest::kind);
    if (scan.isBlank() || TemplateHead.isName(scan) || result.equals(Optional.of(HeadFiles.KIND))) {
      steps.take("head-model", scan.isBlank() ? TemplateHead.FSAVERAGE : scan);
      return true;
    }
    if (!steps.run("head-model", result.isPresent() ? "labels" : "t1", scan)) {
      return false;
    }
    // Going back to change the electrodes must not build the head again.
    typed.put("t1", steps.result("head-model"));
    return true;
  }

  private WizardPage fmri() {
    boolean rest = kind == StudyKind.REST;
    steps.forget("fmri-prior");
    WizardPage page =
        new WizardPage(
                typed,
                "Check that the sensors sit on the head, with left on the left."
                    + (rest
                        ? ""
                        : " If you have an fMRI map of the same task, it can steer the estimate;"
                            + " otherwise leave it empty."))
            .checking(true, List.of(steps.result("lead-field"), steps.result("head-model")));
    return rest
        ? page
        : page.option("fmri-prior", "map", "map", "fMRI map")
            .options("fmri-prior", "space", "threshold")
            .onNext(
                () ->
                    value("map").isBlank()
                        || steps.run(
                            "fmri-prior",
                            "head",
                            steps.result("head-model"),
                            "map",
                            value("map"),
                            "space",
                            value("space"),
                            "threshold",
                            value("threshold")));
  }

  private WizardPage method() {
    boolean rest = kind == StudyKind.REST;
    String advice =
        rest
            ? "Choose the condition, and the band whose power is mapped."
            : kind == StudyKind.RHYTHM
                ? "Choose a condition, and set it against rest or the baseline."
                : "Choose a condition, or two for their difference.";
    String data = steps.result("epoch");
    WizardPage page =
        new WizardPage(typed, advice)
            .checking(true, List.of(steps.result("fmri-prior")))
            .listing(data, readFor(data))
            .choice(
                "method",
                "Method",
                rest ? METHOD_NAMES.subList(0, LINEAR) : METHOD_NAMES,
                "sLORETA suits most data. The minimum norms and hierarchical Bayes make the most of"
                    + " an fMRI map; the beamformer and the cortical potential ignore it.")
            .options(rest ? "spectrum" : "linear-inverse", "condition", "versus");
    if (rest) {
      return page.option("open", "band", "map_band", "Band to map (Hz)")
          .onNext(() -> image() && spectrum());
    }
    if (kind == StudyKind.RHYTHM) {
      page.options("linear-inverse", "measure");
    }
    return page.options("linear-inverse", "time").onNext(this::image);
  }

  private boolean image() {
    int place = METHOD_NAMES.indexOf(value("method"));
    String method = METHODS.get(place);
    if (!method.equals("dipole-layer") && !leadField(orientation())) {
      return false;
    }
    String field = steps.result(orientation());
    String prior = steps.result("fmri-prior");
    String data = steps.result("epoch");
    List<String> options = new ArrayList<>(List.of("data", data));
    Stream.of("condition", "versus", "measure", "time")
        .forEach(key -> options.addAll(List.of(key, value(key))));
    options.addAll(
        switch (method) {
          case "dipole-layer" ->
              List.of(
                  "head",
                  steps.result("head-model"),
                  "sensors",
                  value("sensors"),
                  "image",
                  "potential");
          case "beamformer" -> List.of("lead_field", field);
          case "bayesian-inverse" -> List.of("lead_field", field, "prior", prior);
          default -> List.of("lead_field", field, "prior", prior, "method", method);
        });
    options.addAll(
        List.of(
            "read", method.equals("dipole-layer") ? withPositions(readFor(data)) : readFor(data)));
    String id = place < LINEAR ? "linear-inverse" : method;
    String[] pairs = options.toArray(String[]::new);
    // At rest it only gives the spectrum its filter.
    boolean done = kind == StudyKind.REST ? steps.run(id, pairs) : steps.show(id, pairs);
    steps.take("map", steps.result(id));
    return done;
  }

  /** Takes the trials through the estimate's filter, and opens the map of one band. */
  private boolean spectrum() {
    String data = steps.result("epoch");
    if (!steps.run(
        "spectrum",
        "data",
        data,
        "estimate",
        steps.result("map"),
        "condition",
        value("condition"),
        "versus",
        value("versus"),
        "read",
        readFor(data))) {
      return false;
    }
    steps.take("map", steps.result("spectrum"));
    return steps.show(
        "open", "input", steps.result("map"), "as", "viewer", "band", value("map_band"));
  }

  private WizardPage report() {
    return new WizardPage(
            typed,
            "The map is open, and all is kept in "
                + value("folder")
                + ". Go back to try another method or time, or finish with a report: one"
                + " page with the maps, the checks, a methods paragraph and the macro.")
        .checking(false, List.of(steps.result("map")))
        .inCorner()
        .onNext(() -> steps.show("report", "input", steps.result("map")));
  }
}
