package sulcus.imagej.internal.dialog;

import ij.gui.NonBlockingGenericDialog;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import sulcus.command.Definition;
import sulcus.command.Option;

/**
 * One page of the wizard. It blocks no other window, so that the pictures of the last step can be
 * looked at.
 */
final class WizardPage {
  /** Where the user goes from here. */
  enum Move {
    NEXT,
    BACK,
    AGAIN,
    CANCEL
  }

  private final Map<String, String> typed;
  private final String message;
  private final Form form = new Form(false);
  private BooleanSupplier action = () -> true;

  /** {@code typed} gives the fields their values, and gets them back. */
  WizardPage(Map<String, String> typed, String message) {
    this.typed = typed;
    this.message = message;
  }

  /** A field of a plain command. */
  WizardPage option(String command, String key) {
    return option(command, key, find(command, key).label());
  }

  WizardPage option(String command, String key, String label) {
    Option option = find(command, key);
    form.add(option, label, typed.getOrDefault(key, option.defaultText()));
    return this;
  }

  private static Option find(String command, String key) {
    return Definition.of(command).options().stream()
        .filter(option -> option.key().equals(key))
        .findFirst()
        .orElseThrow();
  }

  WizardPage folder(String key, String label, String help) {
    form.addFolder(key, label, help, typed.getOrDefault(key, ""));
    return this;
  }

  WizardPage choice(String key, String label, List<String> choices, String help) {
    form.addChoice(key, label, help, choices, typed.getOrDefault(key, choices.get(0)));
    return this;
  }

  /** What Next does; if that fails or is cancelled, the page comes back. */
  WizardPage onNext(BooleanSupplier work) {
    action = work;
    return this;
  }

  Move show(String title, boolean canGoBack, boolean last) {
    NonBlockingGenericDialog dialog = new NonBlockingGenericDialog(title);
    dialog.addMessage(CommandDialog.wrapped(message));
    form.addTo(dialog);
    String next = last ? "Write the report" : "Next";
    if (canGoBack) {
      dialog.enableYesNoCancel(next, "Back");
    } else {
      dialog.setOKLabel(next);
    }
    dialog.setCancelLabel(last ? "Close" : "Cancel");
    dialog.showDialog();
    if (dialog.wasCanceled()) {
      return Move.CANCEL;
    }
    typed.putAll(form.values());
    return !dialog.wasOKed() ? Move.BACK : action.getAsBoolean() ? Move.NEXT : Move.AGAIN;
  }
}
