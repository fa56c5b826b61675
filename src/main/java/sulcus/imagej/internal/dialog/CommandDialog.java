package sulcus.imagej.internal.dialog;

import ij.gui.GenericDialog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import sulcus.command.Definition;
import sulcus.core.Text;

/** A command's dialog. It remembers what was typed, which macros and the shell never do. */
public final class CommandDialog {
  private static final Map<String, Map<String, String>> REMEMBERED = new ConcurrentHashMap<>();

  /** More rows than this do not fit a small screen. */
  private static final int MOST_ROWS = 12;

  private static final int LINE = 90;

  private final Definition definition;
  private Map<String, String> previous;

  CommandDialog(Definition definition) {
    this(definition, REMEMBERED.getOrDefault(definition.id(), Map.of()));
  }

  /** With options filled in by their macro keys, in place of what was remembered. */
  public CommandDialog(Definition definition, Map<String, String> filled) {
    this.definition = definition;
    previous = filled;
  }

  /** The options that differ from their defaults, by macro key; empty if the user cancels. */
  public Optional<Map<String, String>> ask() {
    GenericDialog dialog = new GenericDialog(definition.label().replace("...", ""));
    dialog.addMessage(wrapped(definition.description()));
    Form form = new Form(definition.options().size() > MOST_ROWS);
    definition
        .options()
        .forEach(
            option ->
                form.add(
                    option,
                    option.label(),
                    previous.getOrDefault(option.key(), option.defaultText())));
    form.addTo(dialog);
    dialog.showDialog();
    if (dialog.wasCanceled()) {
      return Optional.empty();
    }
    Map<String, String> typed = form.values();
    definition.options().forEach(option -> typed.remove(option.key(), option.defaultText()));
    previous = typed;
    // An output and leave to replace it are not carried over to the next run.
    Map<String, String> kept = new HashMap<>(typed);
    kept.keySet().removeAll(List.of("output", "overwrite"));
    REMEMBERED.put(definition.id(), kept);
    return Optional.of(typed);
  }

  /** Text broken into lines, since ImageJ's dialogs do not wrap. */
  public static String wrapped(String text) {
    return Text.wrap(text, LINE);
  }
}
