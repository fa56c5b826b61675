package sulcus.imagej.internal.ica;

import ij.gui.GenericDialog;
import java.awt.Checkbox;
import java.awt.Frame;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import sulcus.command.Option;
import sulcus.command.internal.recording.ComponentRequest;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.imagej.internal.dialog.PathField;
import sulcus.imagej.internal.dialog.Workspace;

/** The two questions of the components' window: what to fit on, and where to write. */
public final class ComponentDialogs {
  private static final List<String> SETTINGS =
      List.of(
          "band",
          "notch",
          "bad",
          "sensors",
          "artifacts",
          "eog",
          "ecg",
          "ica_size",
          "seed",
          "reference");

  private final GenericDialog dialog;
  private final Panel rows = new Panel(new GridBagLayout());
  private int count;

  private ComponentDialogs(String title, Frame owner, String message) {
    dialog = new GenericDialog(title, owner);
    dialog.addMessage(Text.wrap(message, 90));
  }

  /** The fields are not the dialog's own, which the macro recorder would take for a command's. */
  private TextField field(String key, String label, String text) {
    Option option = ComponentRequest.option(key);
    TextField field = new TextField(text, option.isInput() || option.isOutput() ? 44 : 18);
    field.setName(key);
    field.addKeyListener(dialog);
    GridBagConstraints place = new GridBagConstraints();
    place.gridy = count++;
    place.anchor = GridBagConstraints.WEST;
    place.insets = new Insets(2, 2, 2, 2);
    rows.add(new Label(label), place);
    rows.add(field, place);
    if (option.isInput() || option.isOutput()) {
      rows.add(PathField.buttons(option, field), place);
    }
    return field;
  }

  private boolean ask(Checkbox box, String name) {
    box.setName(name);
    Panel last = new Panel();
    last.add(box);
    dialog.addPanel(rows);
    dialog.addPanel(last);
    dialog.showDialog();
    return !dialog.wasCanceled();
  }

  /** Other runs or settings; empty if the user cancels. */
  public static Optional<ComponentRequest> settings(Frame owner, ComponentRequest now) {
    ComponentDialogs form =
        new ComponentDialogs(
            "Runs and Settings",
            owner,
            "The components are fitted once over all runs: pick several with Browse, or join them"
                + " with a semicolon. The other fields are those of Preprocess Recording, and may"
                + " be empty. A new fit starts again from its own suggestions.");
    TextField runs =
        form.field(
            "fit_on",
            "Runs",
            now.runs().stream().map(Path::toString).collect(Collectors.joining(";")));
    Map<String, TextField> fields = new HashMap<>();
    SETTINGS.forEach(
        key ->
            fields.put(
                key, form.field(key, ComponentRequest.option(key).label(), now.setting(key))));
    Checkbox markOnly =
        new Checkbox(
            "Mark bad electrodes without interpolating them",
            now.settings().containsKey("mark_only"));
    if (!form.ask(markOnly, "mark_only")) {
      return Optional.empty();
    }
    Map<String, String> settings = new HashMap<>(now.settings());
    fields.forEach(
        (key, field) -> {
          String text = field.getText().strip();
          settings.put(key, text.equals(ComponentRequest.option(key).defaultText()) ? "" : text);
        });
    settings.put("mark_only", markOnly.getState() ? "true" : "");
    settings.computeIfPresent(
        "sensors", (key, text) -> Workspace.SHARED.find(text).map(Path::toString).orElse(text));
    List<Path> chosen =
        Text.split(runs.getText(), ";").stream().map(ComponentDialogs::path).toList();
    return Optional.of(new ComponentRequest(chosen, settings, now.spans()));
  }

  private static Path path(String text) {
    try {
      return Workspace.SHARED.find(text).orElseGet(() -> Path.of(text));
    } catch (InvalidPathException e) {
      throw new InputException(
          "\"" + text + "\" in 'Runs' is not a valid path here: " + e.getReason() + ".", e);
    }
  }

  /** Where the cleaned runs go; the folder may be empty. */
  public record Output(String folder, boolean overwrite) {}

  /** Empty if the user cancels. */
  public static Optional<Output> output(
      Frame owner, ComponentRequest request, List<String> removed, String folder) {
    int runs = request.runs().size();
    ComponentDialogs form =
        new ComponentDialogs(
            "Remove Components",
            owner,
            "Preprocess Recording writes a copy of "
                + (runs == 1
                    ? request.runs().get(0).getFileName()
                    : "each of the " + runs + " runs")
                + (removed.isEmpty()
                    ? " with no component removed"
                    : " without " + Text.list(removed))
                + (runs == 1
                    ? ". Output is a new folder for it."
                    : ". Output is the folder that gets "
                        + request.resultName(0)
                        + " and the others.")
                + " Left empty, the results go into the open study.");
    TextField field = form.field("output", "Output", folder);
    Checkbox overwrite = new Checkbox("Overwrite earlier results there");
    return form.ask(overwrite, "overwrite")
        ? Optional.of(new Output(field.getText().strip(), overwrite.getState()))
        : Optional.empty();
  }
}
