package sulcus.imagej.internal.dialog;

import ij.IJ;
import ij.gui.GUI;
import ij.gui.GenericDialog;
import ij.gui.NonBlockingGenericDialog;
import java.awt.Color;
import java.awt.GridBagConstraints;
import java.awt.Insets;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.io.result.Manifest;

/** One page of the wizard, with the checks of the step before. It blocks no other window. */
final class WizardPage {
  /** Where the user goes from here. */
  enum Move {
    NEXT,
    BACK,
    AGAIN,
    CANCEL
  }

  private static final int MOST_WARNING_LINES = 4;

  final Form form = new Form(false);

  private final Map<String, String> typed;
  private final String message;
  private List<Path> checked = List.of();
  private boolean pictured;
  private boolean cornered;
  private BooleanSupplier action = () -> true;

  /** {@code typed} gives the fields their values, and gets them back. */
  WizardPage(Map<String, String> typed, String message) {
    this.typed = typed;
    this.message = message;
  }

  /** Fields of a plain command. */
  WizardPage options(String command, String... keys) {
    for (String key : keys) {
      option(command, key, key, find(command, key).label());
    }
    return this;
  }

  /** One under another name and label. */
  WizardPage option(String command, String key, String name, String label) {
    Option option = find(command, key);
    form.add(
        Definition.of(command),
        option,
        name,
        label,
        typed.getOrDefault(name, option.defaultText()));
    return this;
  }

  private static Option find(String command, String key) {
    return Definition.of(command).options().stream()
        .filter(option -> option.key().equals(key))
        .findFirst()
        .orElseThrow();
  }

  WizardPage tick(String key, String label, String help) {
    form.addSwitch(key, label, help, Boolean.parseBoolean(typed.get(key)));
    return this;
  }

  WizardPage choice(String key, String label, List<String> choices, String help) {
    form.addChoice(key, label, help, choices, typed.getOrDefault(key, choices.get(0)));
    return this;
  }

  /** The data whose events, conditions and channels the fields list. */
  WizardPage listing(String data, String read) {
    form.listFrom(Map.of("data", data, "read", read));
    return this;
  }

  /** Results whose warnings the page shows, and if {@code pictures} their check pictures. */
  WizardPage checking(boolean pictures, List<String> results) {
    checked = results.stream().flatMap(result -> Offer.path(result).stream()).toList();
    pictured = pictures;
    return this;
  }

  /** The page asks about another window, so it keeps out of the screen's middle. */
  WizardPage inCorner() {
    cornered = true;
    return this;
  }

  /** What Next does; if that fails or is cancelled, the page comes back. */
  WizardPage onNext(BooleanSupplier work) {
    action = work;
    return this;
  }

  Move show(String title, boolean canGoBack, boolean last) {
    NonBlockingGenericDialog dialog = new NonBlockingGenericDialog(title);
    if (pictured) {
      CheckPanel.of(checked)
          .ifPresent(
              panel -> dialog.addPanel(panel, GridBagConstraints.CENTER, new Insets(0, 0, 0, 0)));
    }
    addWarnings(dialog);
    dialog.addMessage(CommandDialog.wrapped(message));
    form.addTo(dialog);
    String next = last ? "Write the report" : "Next";
    if (canGoBack) {
      dialog.enableYesNoCancel(next, "Back");
    } else {
      dialog.setOKLabel(next);
    }
    dialog.setCancelLabel(last ? "Close" : "Cancel");
    if (cornered) {
      Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
      dialog.setLocation(screen.x, screen.y);
    }
    dialog.showDialog();
    if (dialog.wasCanceled()) {
      return Move.CANCEL;
    }
    typed.putAll(form.values());
    return !dialog.wasOKed() ? Move.BACK : action.getAsBoolean() ? Move.NEXT : Move.AGAIN;
  }

  /** With the dialog's labels in place of flags. */
  private static Stream<String> warnings(Manifest manifest) {
    return manifest.warnings().stream()
        .map(
            warning ->
                Definition.find(manifest.command())
                    .map(command -> new ImageJHost(command, true).respelled(warning))
                    .orElse(warning));
  }

  private void addWarnings(GenericDialog dialog) {
    List<String> lines =
        checked.stream()
            .flatMap(result -> InputKinds.manifest(result).stream())
            .flatMap(WizardPage::warnings)
            .distinct()
            .flatMap(warning -> CommandDialog.wrapped("Warning: " + warning).lines())
            .toList();
    if (!lines.isEmpty()) {
      dialog.addMessage(
          lines.stream().limit(MOST_WARNING_LINES).collect(Collectors.joining("\n"))
              + (lines.size() > MOST_WARNING_LINES ? " ... (the rest is with the result)" : ""),
          dialog.getFont(),
          new Color(0x9a3b00));
    }
  }
}
