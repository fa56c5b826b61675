package sulcus.imagej.internal.dialog;

import ij.gui.GenericDialog;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import sulcus.command.Definition;
import sulcus.command.Option;
import sulcus.core.Text;

/**
 * A command's dialog. It takes its inputs from the window in front, and remembers settings, which
 * macros and the shell never do.
 */
public final class CommandDialog {
  private static final Map<String, Map<String, String>> REMEMBERED = new ConcurrentHashMap<>();

  /** With more options than this, short fields share their rows. */
  private static final int MOST_ROWS = 8;

  private static final int LINE = 90;

  private final Definition definition;
  private Map<String, String> previous;

  CommandDialog(Definition definition) {
    this.definition = definition;
    previous = new HashMap<>(REMEMBERED.getOrDefault(definition.id(), Map.of()));
    previous.putAll(Offer.filling(definition, FrontWindow.offers()));
  }

  /**
   * With options filled in by their macro keys, in place of what was remembered. The window in
   * front gives only the required inputs that are left.
   */
  public CommandDialog(Definition definition, Map<String, String> filled) {
    this.definition = definition;
    previous = Offer.filling(definition, FrontWindow.offers());
    definition.options().stream()
        .filter(option -> !option.required())
        .forEach(option -> previous.remove(option.key()));
    previous.putAll(filled);
  }

  /** The options that differ from their defaults, by macro key; empty if the user cancels. */
  public Optional<Map<String, String>> ask() {
    GenericDialog dialog = new GenericDialog(definition.label().replace("...", ""));
    boolean marked = definition.options().stream().anyMatch(Option::required);
    dialog.addMessage(
        wrapped(definition.description() + (marked ? " Fields with * are required." : "")));
    Form form = form();
    form.addTo(dialog);
    dialog.showDialog();
    if (dialog.wasCanceled()) {
      return Optional.empty();
    }
    // The macro line keeps the command's order, wherever the fields were.
    Map<String, String> values = form.values();
    Map<String, String> typed = new LinkedHashMap<>();
    for (Option option : definition.options()) {
      typed.put(option.key(), values.getOrDefault(option.key(), option.defaultText()));
      typed.remove(option.key(), option.defaultText());
    }
    previous = typed;
    REMEMBERED.put(definition.id(), Remembered.of(definition, typed));
    return Optional.of(typed);
  }

  private Form form() {
    Form form = new Form(definition.options().size() > MOST_ROWS);
    // Nothing that differs from its default is hidden.
    List<Option> rest =
        definition.options().stream()
            .filter(option -> !MainOptions.includes(definition, option))
            .filter(option -> value(option).equals(option.defaultText()))
            .toList();
    definition.options().stream()
        .filter(option -> !rest.contains(option))
        .forEach(option -> form.add(definition, option, value(option)));
    if (rest.size() > 1) {
      form.fold();
    }
    rest.forEach(option -> form.add(definition, option, value(option)));
    return form;
  }

  private String value(Option option) {
    return previous.getOrDefault(option.key(), option.defaultText());
  }

  /** Text broken into lines, since ImageJ's dialogs do not wrap. */
  public static String wrapped(String text) {
    return Text.wrap(text, LINE);
  }
}
